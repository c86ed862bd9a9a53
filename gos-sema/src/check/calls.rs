//! Predicates: their definitions, and the choice among overloads.

use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxToken, closest};

use super::{Checker, Context};
use crate::library::{is_added, library_with};
use crate::model::{Declaration, Expr, Predicate, StatementKind};
use crate::{Base, Code, Diagnostic, FileId, Owner, Shape, Span, SymbolId, SymbolKind, Type};

impl Checker {
    pub(super) fn declare_predicates(&mut self, nodes: Vec<(FileId, ast::Predicate)>) -> Vec<(FileId, ast::Predicate)> {
        for (file, node) in &nodes {
            self.enter_file(*file);
            let symbol = self.new_symbol(node.name(), node.range(), SymbolKind::Predicate, Type::ERROR);
            let list = node.formals();
            let formals = list.iter().flat_map(ast::Formals::declarations);
            let mut formals: Vec<_> = formals.map(|formal| self.signature(&formal, Owner::Formal)).collect();
            if list.is_some_and(|list| self.parse.is_broken(list.range())) {
                // Nobody knows what it takes, so a formal in error makes it take anything.
                formals.iter_mut().take(1).for_each(|formal| formal.ty = Type::ERROR);
                self.lost_names.insert(self.model.symbol(symbol).name.to_string());
            }
            let name = self.model.symbol(symbol).name.clone();
            let same_formals = |other: &&Predicate| {
                let types = formals.iter().map(|formal| formal.ty);
                !types.clone().any(Type::is_error) && types.eq(other.formals.iter().map(|formal| formal.ty))
            };
            let is_rival = |other: &&Predicate| self.is_added(other.symbol) == self.is_added(symbol);
            let twin = self.overloads_of(&name).map(|(_, other)| other).filter(is_rival).find(same_formals);
            match twin {
                Some(twin) => self.report_duplicate(symbol, twin.symbol),
                None => self.overloads.entry(name).or_default().push(self.model.predicates.len() as u32),
            }
            self.model.predicates.push(Predicate {
                symbol,
                formals,
                locals: Vec::new(),
                body: Vec::new(),
                slots: 0..0,
            });
        }
        self.enter_file(FileId::MAIN);
        nodes
    }

    fn overloads_of(&self, name: &str) -> impl Iterator<Item = (u32, &Predicate)> {
        self.overloads.get(name).into_iter().flatten().map(|&id| (id, &self.model.predicates[id as usize]))
    }

    fn is_added(&self, predicate: SymbolId) -> bool {
        let symbol = self.model.symbol(predicate);
        is_added(&self.model.sources[symbol.span.file], &symbol.name)
    }

    pub(super) fn check_predicates(&mut self, nodes: &[(FileId, ast::Predicate)]) {
        self.context = Context::Predicate;
        for (at, (file, node)) in nodes.iter().enumerate() {
            self.enter_file(*file);
            let first_slot = self.model.symbols.len();
            let visible = node.body().map_or(node.range(), |body| body.range());
            let (locals, body) = self.in_scope(|this, mark| {
                for formal in 0..this.model.predicates[at].formals.len() {
                    this.declare_slot(this.model.predicates[at].formals[formal].symbol, mark, visible);
                }
                let mut statements = node.body().into_iter().flat_map(|body| body.statements()).peekable();
                let mut locals = Vec::new();
                while let Some(ast::Statement::Declaration(local)) =
                    statements.next_if(|statement| matches!(statement, ast::Statement::Declaration(_)))
                {
                    let declaration = this.local(&local);
                    this.declare_slot(
                        declaration.symbol,
                        mark,
                        gos_syntax::TextRange::new(local.range().end(), visible.end()),
                    );
                    locals.push(declaration);
                }
                (locals, this.statements(statements))
            });
            let slots = first_slot..self.model.symbols.len();
            let predicate = &mut self.model.predicates[at];
            (predicate.locals, predicate.body, predicate.slots) = (locals, body, slots);
        }
        self.enter_file(FileId::MAIN);
    }

    fn local(&mut self, node: &ast::Declaration) -> Declaration {
        let signature = self.signature(node, Owner::Local);
        if self.model.symbol(signature.symbol).kind != SymbolKind::Variable {
            let error = Diagnostic::error(Code::Syntax, self.span(node.range()), "a predicate's locals are variables");
            self.report(error.note("to name a known value, loop over it once: `forall(k in [n + 1]) { … };`"));
        }
        self.complete(node, signature.symbol, signature.ty)
    }

    pub(super) fn call(&mut self, name: &SyntaxToken, arguments: Vec<Expr>, span: Span) -> Option<StatementKind> {
        let text = name.text();
        let Some((_, first)) = self.overloads_of(text).next() else {
            let error = Diagnostic::error(
                Code::UnknownName,
                self.span(name.text_range()),
                format!("there is no predicate `{text}`"),
            );
            let built_in = ["EO", "AMO", "ALO", "EK", "AMK", "ALK", "PB", "all_different"];
            let defined = self.model.predicates.iter().map(|predicate| predicate.symbol);
            let meant = self.similar(text, defined).or_else(|| closest(text, built_in));
            let error = match library_with(text) {
                Some(file) => error.note(format!(
                    "it is in the standard library: add `include \"{}\";` under `predicates:`",
                    file.path().display()
                )),
                None => error.suggest(meant),
            };
            if !self.names.incomplete {
                self.report_unknown(text, error);
            }
            return None;
        };
        let first = first.symbol;
        // The library means its own additions, and anyone else means them only where nothing else fits.
        let means_added = is_added(&self.model.sources[span.file], text);
        let rank = |other: &Predicate| {
            Some((self.is_added(other.symbol) != means_added, conversions(&other.formals, &arguments)?))
        };
        let mut fitting: Vec<_> = self.overloads_of(text).filter_map(|(id, other)| Some((rank(other)?, id))).collect();
        fitting.sort_unstable();
        let in_doubt = arguments.iter().any(|argument| argument.ty.is_error())
            || self.lost_names.contains(text)
            || self.overloads_of(text).any(|(_, other)| other.formals.iter().any(|formal| formal.ty.is_error()));
        let chosen = fitting.first().map_or(first, |&(_, id)| self.model.predicates[id as usize].symbol);
        self.refer(name, chosen);
        let problem = match fitting[..] {
            _ if in_doubt => return None,
            [] => "no",
            [(best, _), (second, _), ..] if best == second => "more than one",
            [(_, predicate), ..] => return Some(StatementKind::Call { predicate, arguments }),
        };
        let given: Vec<_> = arguments.iter().map(|argument| self.model.type_name(argument.ty)).collect();
        let mut error = Diagnostic::error(Code::Type, span, format!("{problem} `{text}` takes ({})", given.join(", ")));
        for (_, candidate) in self.overloads_of(text) {
            let formals = candidate.formals.iter().map(|formal| self.model.symbol(formal.symbol).declaration);
            let formals: Vec<_> = formals.map(|formal| self.model.sources.excerpt(formal)).collect();
            error = error.note(format!("candidate: {text}({})", formals.join(", ")));
        }
        self.report(error);
        None
    }
}

/// How many known arguments would be passed as unknowns, if the arguments fit at all.
fn conversions(formals: &[Declaration], arguments: &[Expr]) -> Option<u32> {
    if formals.len() != arguments.len() {
        return None;
    }
    let cost = |(formal, argument): (&Declaration, &Expr)| match (formal.ty.base, argument.ty.base) {
        (Base::Error, _) | (_, Base::Error) => Some(0),
        _ if formal.ty.rank != argument.ty.rank => None,
        (Base::Formula(Shape::Literal), Base::Bool) | (Base::UnknownInt, Base::Int) => Some(1),
        (wanted, given) => (wanted == given).then_some(0),
    };
    formals.iter().zip(arguments).map(cost).sum()
}
