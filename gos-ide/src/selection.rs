//! What a selection grows to.

use gos_syntax::{TextRange, TextSize};

use crate::Snapshot;

/// Innermost first, and never none.
pub fn selection_ranges(snapshot: &Snapshot, offset: TextSize) -> Vec<TextRange> {
    let Some(token) = snapshot.token_at(offset) else { return vec![TextRange::empty(offset)] };
    let own = (token.kind() != gos_syntax::SyntaxKind::Whitespace).then(|| token.text_range());
    let mut ranges: Vec<_> = own.into_iter().chain(token.parent_ancestors().map(|node| node.text_range())).collect();
    ranges.dedup();
    ranges
}

#[test]
fn a_selection_grows_along_the_tree() {
    let crate::fixture::Fixture { snapshot, cursor, .. } =
        crate::fixture::Fixture::new("viewpoint: constraints: a | x[i$0 + 1] & ");
    let texts = selection_ranges(&snapshot, cursor).into_iter().map(|range| &snapshot.source().text()[range]);
    expect_test::expect![[r#"
        i
        i + 1
        [i + 1]
        x[i + 1]
        x[i + 1] & 
        a | x[i + 1] & 
        constraints: a | x[i + 1] & 
        viewpoint: constraints: a | x[i + 1] & "#]]
    .assert_eq(&Vec::from_iter(texts).join("\n"));
}
