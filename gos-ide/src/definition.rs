//! Where a name is declared, and which file an `include` names.

use gos_sema::Span;
use gos_syntax::TextSize;

use crate::Snapshot;
use crate::members::{listed, quoted_at};

pub fn definition(snapshot: &Snapshot, offset: TextSize) -> Option<Span> {
    if let Some((_, id)) = snapshot.symbol_at(offset) {
        return Some(snapshot.model().symbol(id).span);
    }
    if let Some(quoted) = quoted_at(snapshot, offset) {
        return listed(snapshot.model(), quoted.of, &quoted.name).map(|id| snapshot.model().symbol(id).span);
    }
    let is_here = |span: Span| span.file == snapshot.file && span.range.contains_inclusive(offset);
    let &(_, file) = snapshot.analysis.index.includes.iter().find(|&&(span, _)| is_here(span))?;
    Some(Span { file, ..Span::START })
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::fixture::Fixture;

    fn check(text: &str, expected: Expect) {
        let Fixture { snapshot, cursor, .. } = Fixture::new(text);
        let span = super::definition(&snapshot, cursor).unwrap();
        expected.assert_eq(&format!("{} {:?}", snapshot.model().sources[span.file].path().display(), span.range));
    }

    #[test]
    fn definitions() {
        check("viewpoint: enum S := [off, on]; var S s; constraints: s == o$0n;", expect!["m.bup 27..29"]);
        check("viewpoint: enum S := [off, on]; var S s; constraints: s == S[\"o$0n\"];", expect!["m.bup 27..29"]);
        check("viewpoint: enum S; var S$0 s; constraints:", expect!["m.bup 16..17"]);
        check(
            "viewpoint: predicates: f(var int a) := a; constraints: let k := f$0(1); k > 0;",
            expect!["m.bup 23..24"],
        );
        check("viewpoint: constraints: let k := 1; true :: \"at \" ++ k$0;", expect!["m.bup 28..29"]);
        check("viewpoint: var i; constraints: forall(i in 0..1) { i$0 > ", expect!["m.bup 38..39"]);
        check(
            "viewpoint: predicates: include \"l.bup\"; constraints: $0p();\n--- l.bup\n p() {}",
            expect!["l.bup 1..2"],
        );
        check("viewpoint: predicates: include \"l.$0bup\"; constraints:\n--- l.bup\n p() {}", expect!["l.bup 0..0"]);
        check("viewpoint: var a; predicates: include \"l.bup\";\n--- l.bup\n p() { a$0; }", expect!["m.bup 15..16"]);
    }
}
