//! Calls, membership, powers, and the built-in constraints.

use gos_sema::model::{Expr, ExprKind, Function, Relation};
use gos_sema::{Operation, SymbolId};

use crate::Writer;
use crate::expressions::{WIDEST_SUBSCRIPT, bare};
use crate::math::{Level, Math, enclose};
use crate::sections::Note;

impl Writer<'_> {
    pub(crate) fn operation(&mut self, operation: Operation, operands: &[Expr]) -> Math {
        match (operation, operands) {
            (Operation::Function(id), _) => self.call(self.model.functions[id as usize].symbol, operands),
            (Operation::Predicate(id), _) => self.predicate_call(id, operands),
            (Operation::Set(operation), _) => self.set_operation(operation, operands),
            (Operation::Let(_), [subject, Expr { kind: ExprKind::Access(_, steps), .. }]) => {
                let subject = self.subscriptable(subject);
                self.steps(subject, steps, None)
            }
            (Operation::Membership, [value, list]) => self.membership(value, r"\in", list),
            (Operation::Power, [base, exponent]) => self.power(base, exponent),
            (Operation::Modulo, [dividend, divisor]) => self.modulo(dividend, divisor),
            (Operation::Position(_), [name]) => self.expr(name),
            (Operation::Cardinality(relation), [literals, bound @ ..]) => {
                self.cardinality(relation, literals, bound.first())
            }
            (Operation::PseudoBoolean, [weights, literals, bound]) => self.pseudo_boolean(weights, literals, bound),
            (Operation::AllDifferent, [list]) => self.all_different(list),
            (Operation::Assert, [condition, text]) => {
                let (condition, text) = (self.expr(condition).at(Level::Arrow), self.expr(text).text);
                let remark = self.remark(&format!(r"\word{{otherwise}} {text}"));
                Level::Conditional.of(format!(r"\word{{the data must have}} {condition}{remark}"))
            }
            (Operation::OpenSize, _) => Level::Atom.of(r"\text{any}"),
            _ => self.applied(&format!(r"\operatorname{{{operation:?}}}"), operands),
        }
    }

    pub(crate) fn predicate_call(&mut self, predicate: u32, arguments: &[Expr]) -> Math {
        let predicate = &self.model.predicates[predicate as usize];
        match predicate.rule {
            Some(_) => self.phrase(predicate.symbol, arguments),
            None => self.call(predicate.symbol, arguments),
        }
    }

    pub(crate) fn call(&mut self, callee: SymbolId, arguments: &[Expr]) -> Math {
        self.called.insert(callee);
        self.applied(&self.name_in(r"\mathsf", &self.model.symbol(callee).name), arguments)
    }

    fn applied(&mut self, name: &str, arguments: &[Expr]) -> Math {
        Level::Atom.of(name.to_owned() + &enclose("(", &self.separated(arguments, Self::expr), ")"))
    }

    /// In parentheses, unless it ends in a bracket. TeX refuses a second subscript.
    pub(crate) fn subscriptable(&mut self, expr: &Expr) -> String {
        let is_closed = matches!(bare(expr).kind, ExprKind::List(_) | ExprKind::Range(_) | ExprKind::Comprehension(_))
            || matches!(bare(expr).as_operation(), Some((Operation::Function(_), _)));
        let math = self.expr(expr);
        if is_closed { math.text } else { math.parenthesised() }
    }

    pub(crate) fn membership(&mut self, value: &Expr, symbol: &str, list: &Expr) -> Math {
        let value = self.expr(value);
        let set = Level::Atom.of(self.set(list));
        self.relation(value, symbol, set)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Math {
        if self.boxes >= 2 || self.width(exponent.span) > WIDEST_SUBSCRIPT {
            let [base, exponent] = [base, exponent].map(|operand| self.number(operand).at(Level::Arrow));
            return Level::Atom
                .of(format!(r"\operatorname{{pow}}{}", enclose("(", &(base + &self.comma() + &exponent), ")")));
        }
        let base = self.number(base).at(Level::Atom);
        Level::Prefix.of(format!("{base}^{{{}}}", self.boxed(|this| this.number(exponent).text)))
    }

    fn modulo(&mut self, dividend: &Expr, divisor: &Expr) -> Math {
        self.notes.insert(Note::Modulo);
        self.notes.extend(divisor.ty.is_unknown().then_some(Note::Undefined));
        let (left, right) = (self.number(dividend), self.number(divisor));
        Level::Quotient
            .of(left.after_operator(Level::Prefix) + &self.infix(r"\bmod") + &right.after_operator(Level::Prefix))
    }

    pub(crate) fn all_different(&mut self, list: &Expr) -> Math {
        Level::Atom.of(format!(r"\operatorname{{alldifferent}}{}", self.expr(list).parenthesised()))
    }

    pub(crate) fn cardinality(&mut self, relation: Relation, literals: &Expr, bound: Option<&Expr>) -> Math {
        let symbol = match relation {
            Relation::Exactly => "=",
            Relation::AtMost => r"\le",
            Relation::AtLeast => r"\ge",
        };
        let sum = self.fold(Function::Sum, literals);
        let bound = bound.map_or(Level::Atom.of("1"), |bound| self.expr(bound));
        self.relation(sum, symbol, bound)
    }

    pub(crate) fn pseudo_boolean(&mut self, weights: &Expr, literals: &Expr, bound: &Expr) -> Math {
        let (sum, bound) = (self.weighted_sum(weights, literals), self.expr(bound));
        self.relation(sum, r"\le", bound)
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
