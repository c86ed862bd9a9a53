//! Statements, a line each, indented under their quantifiers and conditions.

use gos_sema::Span;
use gos_sema::model::{Constraint, Expr, ExprKind, Function, Relation, Statement, StatementKind};

use crate::Writer;
use crate::expressions::bare;
use crate::math::{Level, Math, enclose, finish};

/// Past this depth there is no room to indent, so braces show the blocks.
const DEEPEST_INDENT: usize = 6;
/// So many characters of LaTeX always fit on a line.
const ROOM: usize = 60;

impl Writer<'_> {
    pub(crate) fn prose(&mut self, span: Span, depth: usize) {
        for paragraph in self.comments.paragraphs(span) {
            self.line(&format!(r"\prose{{{}}}{{{paragraph}}}", depth.min(DEEPEST_INDENT)));
        }
    }

    pub(crate) fn formula(&mut self, depth: usize, is_numbered: bool, text: &str) {
        for (at, part) in finish(text, ROOM).into_iter().enumerate() {
            let number = if is_numbered && at == 0 { r"\numbered" } else { "" };
            self.line(&format!(r"\formula{{{}}}{{{number}}}{{{part}}}", depth.min(DEEPEST_INDENT) + at.min(1)));
        }
    }

    pub(crate) fn statements<'s>(&mut self, statements: impl IntoIterator<Item = &'s Statement>, depth: usize) {
        for statement in statements {
            self.prose(statement.span, depth);
            self.statement(&statement.kind, depth);
        }
    }

    fn statement(&mut self, statement: &StatementKind, depth: usize) {
        let text = match statement {
            StatementKind::Forall { generators, body } => {
                let header = format!(r"\forall\, {}", self.generators(generators));
                return self.block(&header, body, depth);
            }
            StatementKind::If(branches) => {
                for (at, branch) in branches.iter().enumerate() {
                    let word = if at == 0 { "if" } else { "otherwise, if" };
                    let condition = branch.condition.as_ref().map(|condition| self.expr(condition).at(Level::Arrow));
                    let header =
                        condition.map_or(r"\text{otherwise}".into(), |text| format!(r"\word{{{word}}} {text}"));
                    self.block(&header, &branch.body, depth);
                }
                return;
            }
            StatementKind::Require { constraint, encoding, weight } => {
                let mut text = self.constraint(constraint).text;
                if let Some(weight) = weight {
                    text += &format!(r"\qquad{}(\word{{soft, weight}} {})", self.gap(), self.expr(weight).text);
                }
                if let Some(encoding) = encoding {
                    let name = format!("{encoding:?}").to_lowercase();
                    text += &format!(r"\qquad{}\text{{({name} encoding)}}", self.gap());
                }
                text
            }
            StatementKind::Call { predicate, arguments } => {
                self.called.insert(*predicate);
                let name = &self.model.symbol(self.model.predicates[*predicate as usize].symbol).name;
                self.name_in(r"\mathsf", name) + &enclose("(", &self.separated(arguments, Self::expr), ")")
            }
            StatementKind::Objective { maximize, value } => {
                format!(r"\word{{{}}} {}", if *maximize { "maximize" } else { "minimize" }, self.number(value).text)
            }
        };
        self.formula(depth, true, &text);
    }

    fn block(&mut self, header: &str, body: &[Statement], depth: usize) {
        let has_braces = depth >= DEEPEST_INDENT;
        self.formula(depth, false, &format!(r"{header}\colon{}", if has_braces { r"\{" } else { "" }));
        self.line(r"\nopagebreak");
        self.statements(body, depth + 1);
        if body.is_empty() {
            self.formula(depth + 1, false, r"\mathrm{true}");
        }
        if has_braces {
            self.formula(depth, false, r"\}");
        }
    }

    fn constraint(&mut self, constraint: &Constraint) -> Math {
        let (sum, symbol, bound) = match constraint {
            Constraint::Formula(formula) => return self.expr(formula),
            Constraint::AllDifferent(list) => {
                return Level::Atom.of(format!(r"\operatorname{{alldifferent}}{}", self.expr(list).parenthesised()));
            }
            Constraint::Cardinality { relation, literals, bound } => {
                let symbol = match relation {
                    Relation::Exactly => "=",
                    Relation::AtMost => r"\le",
                    Relation::AtLeast => r"\ge",
                };
                (self.fold(Function::Sum, literals), symbol, bound.as_ref())
            }
            Constraint::PseudoBoolean { weights, literals, bound } => {
                (self.weighted_sum(weights, literals), r"\le", Some(bound))
            }
        };
        let bound = bound.map_or(Level::Atom.of("1"), |bound| self.expr(bound));
        self.relation(sum, symbol, bound)
    }

    fn weighted_sum(&mut self, weights: &Expr, literals: &Expr) -> Math {
        match (&weights.kind, &bare(literals).kind) {
            (ExprKind::List(weights), ExprKind::List(literals)) if weights.len() == literals.len() => {
                let term = |(weight, literal)| {
                    Level::Product.of(self.expr(weight).at(Level::Product) + r" \cdot " + &self.number(literal).text)
                };
                let terms = weights.iter().zip(literals).map(term).collect();
                self.sum(terms)
            }
            _ => {
                let product = self.indexed(weights) + &self.infix(r"\cdot") + &self.indexed(literals);
                Level::BigSum.of(format!(r"\sum_{{{}}} {product}", self.spare_index))
            }
        }
    }
}
