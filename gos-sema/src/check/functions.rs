//! The built-in functions.

use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxToken, closest};

use super::Checker;
use super::arithmetic::number;
use super::statements::is_built_in_constraint;
use crate::model::{Connective, Expr, ExprKind, Function};
use crate::{Base, Code, Diagnostic, Span, Type};

const FUNCTIONS: [(&str, Function); 11] = [
    ("length", Function::Length),
    ("sizeof", Function::Length),
    ("sum", Function::Sum),
    ("min", Function::Min),
    ("max", Function::Max),
    ("&&", Function::Fold(Connective::And)),
    ("land", Function::Fold(Connective::And)),
    ("||", Function::Fold(Connective::Or)),
    ("lor", Function::Fold(Connective::Or)),
    ("abs", Function::Abs),
    ("sqrt", Function::Sqrt),
];

pub(super) fn is_function(name: &str) -> bool {
    FUNCTIONS.iter().any(|&(known, _)| known == name)
}

impl Checker {
    pub(super) fn function(&mut self, node: &ast::Call, span: Span) -> Expr {
        let mut arguments: Vec<_> = node.arguments().map(|argument| self.expr(argument)).collect();
        let Some(name) = node.first_token() else { return Expr::error(span) };
        let Some(&(_, function)) = FUNCTIONS.iter().find(|(known, _)| *known == name.text()) else {
            return self.not_a_function(&name, span);
        };
        let takes_pair = matches!(function, Function::Min | Function::Max);
        if takes_pair && arguments.len() == 2 {
            let role = format!("an argument of `{name}`");
            let pair = self.require_each(arguments, |this, argument| this.require_number(argument, &role));
            let ty = number(&pair);
            let list = Expr::new(ExprKind::List(pair), ty.list(), span);
            return Expr::new(ExprKind::Apply(function, Box::new(list)), ty, span);
        }
        let (Some(argument), true) = (arguments.pop(), arguments.is_empty()) else {
            let wanted = match function {
                _ if takes_pair => "a list or two ints",
                Function::Abs | Function::Sqrt => "one int",
                _ => "one list, such as `[a, b, c]`",
            };
            return self.fail(Diagnostic::error(Code::Syntax, span, format!("`{name}` takes {wanted}")));
        };
        self.apply(&name, function, argument, span)
    }

    fn apply(&mut self, name: &SyntaxToken, function: Function, argument: Expr, span: Span) -> Expr {
        if argument.ty.is_error() {
            return Expr::error(span);
        }
        let role = format!("the argument of `{name}`");
        let element = argument.ty.element().unwrap_or(Type::ERROR);
        let argument = match function {
            Function::Length => self.require_list(argument, &format!("`{name}` measures")),
            Function::Abs => self.require_number(argument, &role),
            Function::Sqrt => self.require(argument, Type::INT, &role),
            Function::Fold(connective) => {
                let is_word = matches!(name.text(), "land" | "lor");
                if element.shape().is_none() {
                    let wanted = if is_word { "a flat list of known bools" } else { "a flat list of formulas" };
                    return self.fail(self.mismatch(&argument, wanted, &role));
                }
                if is_word && element.is_unknown() {
                    let meant = if connective == Connective::And { "&&" } else { "||" };
                    let message = format!("`{name}` is for known bools; in a formula, write `{meant}`");
                    return self
                        .fail(Diagnostic::error(Code::Type, span, message).replacement(name.text_range(), meant));
                }
                return self.fold(connective, argument, span);
            }
            _ if element.rank == 0
                && matches!(element.base, Base::Int | Base::UnknownInt | Base::Bool | Base::Formula(_)) =>
            {
                self.narrow_to_literal(argument, "only a list of literals counts as 0s and 1s")
            }
            _ => self.fail(self.mismatch(&argument, "a flat list of ints", &role)),
        };
        let ty = if function == Function::Length { Type::INT } else { number([&argument]) };
        Expr::new(ExprKind::Apply(function, Box::new(argument)), ty, span)
    }

    fn not_a_function(&mut self, name: &SyntaxToken, span: Span) -> Expr {
        let predicate = self.overloads.get(name.text()).map(|ids| self.model.predicates[ids[0] as usize].symbol);
        if let Some(predicate) = predicate {
            self.refer(name, predicate);
        }
        if predicate.is_some() || is_built_in_constraint(name) {
            let message = format!("`{name}(…)` is a statement of its own, and cannot be part of an expression");
            let error = Diagnostic::error(Code::Syntax, span, message);
            let advice = "a count inside a formula is a comparison, as in `a -> sum(xs) <= 1`";
            return self.fail(if name.kind().is_cardinality() { error.note(advice) } else { error });
        }
        let error = Diagnostic::error(
            Code::UnknownName,
            self.span(name.text_range()),
            format!("there is no function `{name}`"),
        );
        self.fail(match self.lookup(name.text()) {
            Some(_) => error.note(format!("an array's indices go in square brackets: `{name}[i]`")),
            None => error.suggest(closest(name.text(), FUNCTIONS.map(|(known, _)| known))),
        })
    }
}
