//! Where a name is declared, and which file an `include` names.

use gos_sema::Span;
use gos_syntax::TextSize;

use crate::Snapshot;

pub fn definition(snapshot: &Snapshot, offset: TextSize) -> Option<Span> {
    if let Some((_, id)) = snapshot.symbol_at(offset) {
        return Some(snapshot.model().symbol(id).span);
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
        check("viewpoint: var i; constraints: forall(i in 0..1) { i$0 > ", expect!["m.bup 38..39"]);
        check(
            "viewpoint: predicates: include \"l.bup\"; constraints: $0p();\n--- l.bup\n p() {}",
            expect!["l.bup 1..2"],
        );
        check("viewpoint: predicates: include \"l.$0bup\"; constraints:\n--- l.bup\n p() {}", expect!["l.bup 0..0"]);
        check("viewpoint: var a; predicates: include \"l.bup\";\n--- l.bup\n p() { a$0; }", expect!["m.bup 15..16"]);
    }
}
