//! The clauses that a formula becomes, written in the user's names.

use gos_sema::model::{Connective, Expr, ExprKind, Model};
use gos_sema::{Base, Shape};

use crate::shorten;

/// How many clauses, and how many literals of one, are spelt out.
const MOST: usize = 12;

/// Some text that holds once for each round of some loops.
#[derive(Clone)]
struct Repeated {
    text: String,
    loops: Vec<Loop>,
}

#[derive(Clone)]
struct Loop {
    /// As in `i in 0..n, j in 0..i where i != j`.
    heading: String,
    /// The name and the list, if there is one generator and no filter.
    plain: Option<(String, String)>,
}

impl Loop {
    fn plain(name: &str, list: String) -> Self {
        Self { heading: format!("{name} in {list}"), plain: Some((name.to_owned(), list)) }
    }
}

fn headings(loops: &[Loop]) -> String {
    Vec::from_iter(loops.iter().map(|each| each.heading.as_str())).join(", ")
}

impl Repeated {
    fn within(mut self, outer: Loop) -> Self {
        self.loops.insert(0, outer);
        self
    }
}

/// One line for each clause.
pub(crate) fn clause_form(model: &Model, formula: &Expr) -> String {
    let clauses = Writer { model }.clauses(formula, &[]);
    let line = |Repeated { text, loops }: &Repeated| match loops.is_empty() {
        true => text.clone(),
        false => format!("{text}  // for each {}", headings(loops)),
    };
    clauses.iter().take(MOST).map(line).chain((clauses.len() > MOST).then(|| "…".into())).collect::<Vec<_>>().join("\n")
}

fn shape(expr: &Expr) -> Shape {
    if let Base::Formula(shape) = expr.ty.base { shape } else { Shape::Literal }
}

fn clause(literals: &[Repeated]) -> String {
    let literal = |Repeated { text, loops }: &Repeated| match &loops[..] {
        [] => text.clone(),
        [Loop { plain: Some((name, list)), .. }] if name == text => format!("||({list})"),
        _ => format!("||([{text} | {}])", headings(loops)),
    };
    literals
        .iter()
        .take(MOST)
        .map(literal)
        .chain((literals.len() > MOST).then(|| "…".into()))
        .collect::<Vec<_>>()
        .join(" | ")
}

/// A clause for each of `units`, with the `others`.
fn each_with(others: &[Repeated], units: Vec<Repeated>) -> Vec<Repeated> {
    let with = |Repeated { text, loops }| Repeated {
        text: clause(&[others, &[Repeated { text, loops: Vec::new() }]].concat()),
        loops,
    };
    units.into_iter().take(MOST + 1).map(with).collect()
}

struct Writer<'a> {
    model: &'a Model,
}

impl Writer<'_> {
    fn text(&self, expr: &Expr) -> String {
        shorten(&gos_syntax::one_line(self.model.sources.text(expr.span)), 80)
    }

    fn clauses(&self, expr: &Expr, prefix: &[Repeated]) -> Vec<Repeated> {
        let with = |more: Vec<Repeated>| [prefix, &more].concat();
        match &expr.kind {
            _ if shape(expr).fits(Shape::Clause) => {
                vec![Repeated { text: clause(&with(self.literals(expr, false))), loops: Vec::new() }]
            }
            ExprKind::Junction { connective: Connective::And, operands, .. } => {
                operands.iter().take(MOST + 1).flat_map(|operand| self.clauses(operand, prefix)).collect()
            }
            ExprKind::Junction { operands, .. } => {
                let (clauses, wide): (Vec<_>, Vec<_>) =
                    operands.iter().partition(|operand| shape(operand).fits(Shape::Clause));
                self.clauses(
                    wide[0],
                    &with(clauses.into_iter().flat_map(|clause| self.literals(clause, false)).collect()),
                )
            }
            ExprKind::Implies(sides) => self.clauses(&sides[1], &with(self.literals(&sides[0], true))),
            ExprKind::Iff(sides) => {
                let [literal, other] =
                    if shape(&sides[0]) == Shape::Literal { [0, 1] } else { [1, 0] }.map(|side| &sides[side]);
                let flips = shape(other) == Shape::Conjunction;
                let long = with([self.literals(literal, !flips), self.literals(other, flips)].concat());
                let short = each_with(&with(self.literals(literal, flips)), self.literals(other, !flips));
                [Repeated { text: clause(&long), loops: Vec::new() }].into_iter().chain(short).collect()
            }
            ExprKind::Apply(_, list) if shape(expr) == Shape::Cnf => {
                self.elements(list, false, |element| self.clauses(element, prefix))
            }
            _ => each_with(prefix, self.literals(expr, false)),
        }
    }

    /// Those of a clause or a conjunction.
    fn literals(&self, expr: &Expr, negated: bool) -> Vec<Repeated> {
        let text = match &expr.kind {
            ExprKind::Not(operand) => return self.literals(operand, !negated),
            _ if !expr.ty.is_unknown() => self.text(expr),
            ExprKind::Junction { operands, .. } => {
                return operands.iter().take(MOST + 1).flat_map(|operand| self.literals(operand, negated)).collect();
            }
            ExprKind::Implies(sides) => {
                return [self.literals(&sides[0], !negated), self.literals(&sides[1], negated)].concat();
            }
            ExprKind::Apply(_, list) => return self.elements(list, negated, |element| self.literals(element, negated)),
            ExprKind::Reify(_) => format!("helper({})", self.text(expr)),
            _ => self.text(expr),
        };
        let is_whole =
            matches!(expr.kind, ExprKind::Access(..) | ExprKind::Bool(_) | ExprKind::Reify(_)) || is_bracketed(&text);
        let text = if is_whole { text } else { format!("({text})") };
        vec![Repeated { text: if negated { format!("!{text}") } else { text }, loops: Vec::new() }]
    }

    fn elements(&self, list: &Expr, negated: bool, write: impl Fn(&Expr) -> Vec<Repeated>) -> Vec<Repeated> {
        match &list.kind {
            ExprKind::List(elements) => elements.iter().take(MOST + 1).flat_map(write).collect(),
            ExprKind::Comprehension(comprehension) => {
                let generator = |generator: &gos_sema::model::Generator| {
                    format!("{} in {}", self.model.symbol(generator.name).name, self.text(&generator.list))
                };
                let generators: Vec<_> = comprehension.generators.iter().map(generator).collect();
                let filter = comprehension.filter.as_ref().map(|filter| format!(" where {}", self.text(filter)));
                let outer = match (&comprehension.generators[..], filter) {
                    ([only], None) => Loop::plain(&self.model.symbol(only.name).name, self.text(&only.list)),
                    (_, filter) => Loop { heading: generators.join(", ") + &filter.unwrap_or_default(), plain: None },
                };
                write(&comprehension.element).into_iter().map(|written| written.within(outer.clone())).collect()
            }
            _ => {
                let name = if matches!(list.kind, ExprKind::Reify(_)) { "helper(e)" } else { "e" };
                vec![Repeated {
                    text: format!("{}{name}", if negated { "!" } else { "" }),
                    loops: vec![Loop::plain("e", self.text(list))],
                }]
            }
        }
    }
}

/// Whether the first character is a parenthesis that the last one closes.
fn is_bracketed(text: &str) -> bool {
    let mut depth = 0;
    let closed_at = text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    });
    text.starts_with('(') && closed_at == Some(text.len() - 1)
}
