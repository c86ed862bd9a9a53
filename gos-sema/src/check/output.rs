//! The `output` section.

use gos_syntax::SyntaxKind;
use gos_syntax::ast::{self, AstNode};

use super::{Checker, Context};
use crate::model::Expr;
use crate::{Operation, Type};

impl Checker {
    pub(super) fn check_output(&mut self, tree: &ast::Source) {
        self.context = Context::Output;
        let sections = tree.syntax().children().filter(|section| section.kind() == SyntaxKind::OutputSection);
        let mut printed = Vec::new();
        self.in_scope(|this, mark| {
            for node in sections.flat_map(|section| section.children()) {
                if let Some(naming) = ast::Let::cast(node.clone()) {
                    let (name, value) = this.naming(&naming, mark);
                    let span = this.span(naming.range());
                    printed.push(Expr::of_operation(Operation::Let(name), vec![value], Type::TEXT, span));
                } else if let Some(view) = ast::View::cast(node.clone()) {
                    this.check_view(&view);
                } else if let Some(print) = ast::Print::cast(node) {
                    printed.push(this.unless_broken(print.range(), |this| {
                        let value = this.expr_or_missing(print.expr(), print.range());
                        this.printable(value)
                    }));
                }
            }
        });
        self.model.output = tree.has_output().then_some(printed);
    }
}
