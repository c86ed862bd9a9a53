//! Hover: on a name, an operator or a keyword.

use gos_sema::model::{Constraint, Expr, StatementKind};
use gos_sema::{Base, Owner, Shape, Span, SymbolId, SymbolKind, Type};
use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

use crate::clause_form::clause_form;
use crate::keywords::{ANNOTATIONS, KEYWORDS};
use crate::markup::Markup;
use crate::values::{Layout, owner_name};
use crate::{Snapshot, inner_statements, top_statements};

pub fn hover(snapshot: &Snapshot, offset: TextSize) -> Option<(TextRange, Markup)> {
    if let Some((span, id)) = snapshot.symbol_at(offset) {
        return Some((span.range, name(snapshot, id)));
    }
    let token = snapshot.token_at(offset).filter(|token| !token.kind().is_trivia())?;
    let mut markup = Markup::default();
    keyword(&token, &mut markup);
    let range = operator(snapshot, &token, &mut markup).unwrap_or(token.text_range());
    (markup != Markup::default()).then_some((range, markup))
}

fn name(snapshot: &Snapshot, id: SymbolId) -> Markup {
    let (model, mut markup) = (snapshot.model(), Markup::default());
    let symbol = model.symbol(id);
    markup.bup(match symbol.ty.base {
        Base::Entity(entity) if symbol.kind == SymbolKind::Entity => {
            let fields = model.entities[entity as usize].fields.iter().take(20);
            let fields: String = fields.map(|field| format!("    {};\n", snapshot.signature(field.symbol))).collect();
            format!("{} {{\n{fields}}}", symbol.name)
        }
        _ => snapshot.signature(id),
    });
    if let Some(documentation) = snapshot.documentation(id) {
        markup.prose(documentation);
    }

    let mut facts = Vec::new();
    if !symbol.ty.is_error() && symbol.kind != SymbolKind::Entity {
        facts.push(model.type_name(symbol.ty));
    }
    facts.extend(owner_name(model, id).map(|entity| format!("field of `{entity}`")));
    facts.extend((symbol.owner == Owner::Local).then(|| "new for each call".into()));
    let grounded =
        snapshot.grounded.as_ref().and_then(|grounded| Some((grounded, Layout::of(model, id, &grounded.job)?)));
    if let Some((grounded, layout)) = &grounded {
        facts.extend(layout.size().map(|size| format!("size {size}")).into_iter().chain(layout.variables()));
        facts.extend(
            Some(layout.domains())
                .filter(|domains| !domains.is_empty())
                .map(|domains| format!("domain `{}`", domains.join("`, `"))),
        );
        let encodings = grounded.report.measures.iter().flat_map(|measures| &measures.encodings);
        let encodings: Vec<_> =
            encodings.filter(|(symbol, _)| *symbol == layout.declaration.symbol).map(|&(_, name)| name).collect();
        facts.extend((!encodings.is_empty()).then(|| format!("{} encoding", encodings.join(" and "))));
    }
    if !facts.is_empty() {
        markup.prose(facts.join(" · "));
    }
    if let Some(lines) = grounded.as_ref().and_then(|(grounded, layout)| layout.narrowed_lines(&grounded.report)) {
        markup.prose("Narrowed by the constraints:");
        markup.bup(lines);
    }
    if let Some(values) = grounded.and_then(|(_, layout)| layout.params()) {
        markup.bup(values);
    }
    if let Some(solved) = &snapshot.solved
        && let Some(solution) = &solved.solution
        && let Some(values) =
            Layout::of(model, id, &solved.job).and_then(|layout| layout.solution(&solution.assignment))
    {
        markup.prose("In the solution:");
        markup.table(values);
    }
    markup
}

fn keyword(token: &SyntaxToken, markup: &mut Markup) {
    use SyntaxKind::*;
    let parent = token.parent().map(|parent| parent.kind());
    if let (Some(Annotation), Some((name, meaning))) =
        (parent, ANNOTATIONS.iter().find(|(name, _)| *name == token.text()))
    {
        markup.bup(format!(":: {name}"));
        return markup.prose(*meaning);
    }
    // The newer words are keywords only where they have that role.
    let has_role = token.kind() != Ident || matches!(parent, Some(Call | Objective | Include | PredicatesSection));
    if let Some((_, usage, meaning)) = KEYWORDS.iter().find(|(word, ..)| has_role && *word == token.text()) {
        markup.bup(*usage);
        markup.prose(*meaning);
    }
}

/// Describes the expression that `token` belongs to, and returns its range.
fn operator(snapshot: &Snapshot, token: &SyntaxToken, markup: &mut Markup) -> Option<TextRange> {
    let (model, place) = (snapshot.model(), snapshot.span(token.text_range()));
    let node = token.parent_ancestors().take(2).find_map(ast::Expr::cast)?;
    let formula = formula_at(snapshot, place).filter(|expr| expr.ty.is_unknown() && expr.ty.shape().is_some());
    let typed = snapshot.analysis.index.types.iter().rfind(|(span, _)| *span == snapshot.span(node.range())).copied();
    let formula = formula.filter(|expr| typed.is_none_or(|(_, ty)| ty.shape().is_some()) && expr.ty != Type::LITERAL);
    let (span, ty) = formula.map(|expr| (expr.span, expr.ty)).or(typed).filter(|(_, ty)| !ty.is_error())?;
    let name = model.type_name(ty);
    markup.prose(match ty.shape().filter(|_| ty.is_unknown()) {
        Some(Shape::Literal) => "Shape: literal".into(),
        Some(Shape::Conjunction) => "Shape: conjunction, literals joined by `&`".into(),
        Some(Shape::Clause) => "Shape: clause, literals joined by `|`".into(),
        Some(Shape::Cnf) => "Shape: CNF, clauses joined by `&`".into(),
        None => format!("Type: {name}"),
    });
    if let Some(formula) = formula {
        markup.prose("As clauses:");
        markup.bup(clause_form(model, formula));
    }
    Some(span.range)
}

/// The innermost expression of a constraint that holds `place`.
fn formula_at(snapshot: &Snapshot, place: Span) -> Option<&Expr> {
    let outermost = top_statements(snapshot.model()).find(|statement| statement.span.contains(place));
    let inward = std::iter::successors(outermost, |outer| {
        inner_statements(outer).into_iter().find(|inner| inner.span.contains(place))
    });
    let StatementKind::Require { constraint, .. } = &inward.last()?.kind else { return None };
    let (Constraint::Formula(expr) | Constraint::Cardinality { literals: expr, .. }) = constraint else { return None };
    let outermost = Some(expr).filter(|expr| expr.span.contains(place));
    std::iter::successors(outermost, |expr| expr.children().into_iter().find(|child| child.span.contains(place))).last()
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::fixture::Fixture;

    fn show(fixture: Fixture, expected: Expect) {
        let hover = super::hover(&fixture.snapshot, fixture.cursor);
        expected.assert_eq(&hover.map_or("nothing".into(), |(_, markup)| markup.plain().replace("\n\n", "\n")));
    }

    fn check(text: &str, expected: Expect) {
        show(Fixture::new(text), expected);
    }

    fn formula(statement: &str, expected: Expect) {
        check(
            &format!("viewpoint: var a; var b; var c; var x[3]; var int n in 0..5;\nconstraints: {statement}"),
            expected,
        );
    }

    const TEAMS: &str = "entities: Team { param int size; var works[size]; };\nviewpoint: Team teams[2];\nconstraints:";
    const SIZES: &str = "\n--- m.json\n{\"teams\": [{\"size\": 1}, {\"size\": 3}]}";

    #[test]
    fn names() {
        check(
            "viewpoint:\n/// The weights.\nparam int w$0[2][20] := [i | i in 1..40];\nconstraints:",
            expect![[r#"
            param int w[2][20] := [i | i in 1..40]
            The weights.
            list of lists of ints · size 2 × 20
            w = [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, …], …]"#]],
        );
        check(
            "viewpoint: param int n; var x[n][n]; // the board\nconstraints: x$0[0][0];\n--- m.json\n{\"n\": 3}",
            expect![[r#"
            var x[n][n]
            the board
            list of lists of literals · size 3 × 3 · 9 variables"#]],
        );
        check(
            "viewpoint: var x[2][2];\nconstraints: forall(row in x) { EO(r$0ow); };",
            expect![[r#"
            row in x
            list of literals"#]],
        );
        check(
            &format!("{TEAMS} teams[0].si$0ze > 0;{SIZES}"),
            expect![[r#"
            param int size
            int · field of `Team`
            teams[0].size = 1
            teams[1].size = 3"#]],
        );
        check(
            &format!("{TEAMS} EO(teams[0].wo$0rks);{SIZES}"),
            expect![[r#"
            var works[size]
            list of literals · field of `Team` · size 1..3 · 4 variables"#]],
        );
        check(
            "entities: Pair { var a; var b; };\nviewpoint: Pa$0ir p;\nconstraints:",
            expect![[r#"
            Pair {
                var a;
                var b;
            }"#]],
        );
        check(
            "viewpoint: predicates: include \"l.bup\"; constraints: o$0n(true);\n--- l.bup\n/// Sets it.\non(var a) { a; }",
            expect![[r#"
            on(var a)
            Sets it."#]],
        );
        check(
            "viewpoint: var int q$0[3] in 1..8; constraints: all_different(q); q[0] < q[1];",
            expect![[r#"
                var int q[3] in 1..8
                list of unknown ints · size 3 · 3 variables · domain `1..8` · direct and order encoding
                Narrowed by the constraints:
                q[0] in 1..7
                q[1] in 2..8"#]],
        );
    }

    #[test]
    fn broken_code_keeps_the_sizes_of_unchanged_declarations() {
        let earlier = "viewpoint: var x[2 + 2]; var y[3]; constraints:";
        show(
            Fixture::new("viewpoint: var a; var x[2 + 2]; constraints: x$0[0] | ").edited_from(earlier),
            expect![[r#"
            var x[2 + 2]
            list of literals · size 4 · 4 variables"#]],
        );
        show(
            Fixture::new("viewpoint: var y$0[4]; constraints: (").edited_from(earlier),
            expect![[r#"
            var y[4]
            list of literals"#]],
        );
    }

    #[test]
    fn operators() {
        formula(
            "a & b -$0> c | x[0];",
            expect![[r#"
            Shape: clause, literals joined by `|`
            As clauses:
            !a | !b | c | x[0]"#]],
        );
        formula(
            "a <$0-> b & !c;",
            expect![[r#"
            Shape: CNF, clauses joined by `&`
            As clauses:
            a | !b | c
            !a | b
            !a | !c"#]],
        );
        formula(
            "||(x) <$0-> a;",
            expect![[r#"
            Shape: CNF, clauses joined by `&`
            As clauses:
            !a | ||(x)
            a | !e  // for each e in x"#]],
        );
        formula(
            "a $0| b & c | !x[1];",
            expect![[r#"
            Shape: CNF, clauses joined by `&`
            As clauses:
            a | !x[1] | b
            a | !x[1] | c"#]],
        );
        formula(
            "&$0&([x[i] -> a | i in 0..2 where i != 1]);",
            expect![[r#"
            &&(formulas)
            All of a list hold. That is true of an empty list.
            Shape: CNF, clauses joined by `&`
            As clauses:
            !x[i] | a  // for each i in 0..2 where i != 1"#]],
        );
        formula(
            "$0!(a | b);",
            expect![[r#"
            Shape: conjunction, literals joined by `&`
            As clauses:
            !a
            !b"#]],
        );
        formula(
            "n > 2 -$0> a;",
            expect![[r#"
            Shape: clause, literals joined by `|`
            As clauses:
            !(n > 2) | a"#]],
        );
        formula(
            "a & b $0| b & c :: reify;",
            expect![[r#"
            Shape: clause, literals joined by `|`
            As clauses:
            helper(a & b) | helper(b & c)"#]],
        );
        formula("x[1 $0+ 1];", expect!["Type: int"]);
        formula("(a $0| b) & ;", expect!["Shape: clause, literals joined by `|`"]);
    }

    #[test]
    fn keywords() {
        formula(
            "E$0K(x, 2);",
            expect![[r#"
            EK(literals, k)
            Exactly k of the literals are true."#]],
        );
        formula(
            "AMO(x) :: lad$0der;",
            expect![[r#"
            :: ladder
            At most one: a chain of helpers, linear in the length."#]],
        );
        formula("a; // EO$0", expect!["nothing"]);
        formula("ab$0s;", expect!["nothing"]);
    }

    #[test]
    fn values_after_a_solve() {
        let solved = |text: &str| Fixture::new(text).solved();
        show(
            solved("viewpoint: var x$0[2][3]; constraints: forall(i in 0..1, j in 0..2) { x[i][j] <-> i == j; };"),
            expect![[r#"
            var x[2][3]
            list of lists of literals · size 2 × 3 · 6 variables
            In the solution:
            x =
            1 0 0
            0 1 0"#]],
        );
        show(
            solved("viewpoint: var x$0[2][2][2]; constraints: forall(m in x, r in m) { r[1]; !r[0]; };"),
            expect![[r#"
            var x[2][2][2]
            list of lists of lists of literals · size 2 × 2 × 2 · 8 variables
            In the solution:
            x is true in 4 cells
            [0][0][1]  [0][1][1]  [1][0][1]  [1][1][1]"#]],
        );
        show(
            solved("viewpoint: var int n in 0..99; constraints: n$0 * n == 49;"),
            expect![[r#"
                var int n in 0..99
                unknown int · domain `0..99`
                Narrowed by the constraints:
                n in [7]
                In the solution:
                n = 7"#]],
        );
        show(
            solved(&format!("{TEAMS} forall(t in teams) {{ &&(t.wor$0ks); }};{SIZES}")),
            expect![[r#"
            var works[size]
            list of literals · field of `Team` · size 1..3 · 4 variables
            In the solution:
            teams[0].works = 1
            teams[1].works = 1 1 1"#]],
        );
    }
}
