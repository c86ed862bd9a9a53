//! Statements as they are written. In the model, a `let` holds the rest of its block.

use gos_sema::model::{Expr, Model, Statement, StatementKind};

/// The statements that are in no other.
pub(crate) fn top_statements(model: &Model) -> impl Iterator<Item = &Statement> {
    let entities = model.entities.iter().map(|entity| &entity.constraints);
    let rules = model.predicates.iter().filter_map(|predicate| predicate.rule.as_ref()).flat_map(|rule| rule.blocks());
    let bodies = model.predicates.iter().map(|predicate| &predicate.body).chain(rules);
    let blocks = entities.chain(bodies).chain([&model.constraints]);
    blocks.flat_map(|block| as_written(model, block))
}

pub(crate) fn inner_statements<'a>(model: &Model, statement: &'a Statement) -> Vec<&'a Statement> {
    match &statement.kind {
        StatementKind::Forall { body, .. } if named_value(model, statement).is_none() => as_written(model, body),
        StatementKind::If(branches) => branches.iter().flat_map(|branch| as_written(model, &branch.body)).collect(),
        _ => Vec::new(),
    }
}

/// The value of a `let`.
pub(crate) fn named_value<'a>(model: &Model, statement: &'a Statement) -> Option<&'a Expr> {
    let StatementKind::Forall { generators, .. } = &statement.kind else { return None };
    let only = generators.first().filter(|first| model.symbol(first.name).declaration == statement.span)?;
    only.list.children().pop()
}

fn as_written<'a>(model: &Model, mut block: &'a [Statement]) -> Vec<&'a Statement> {
    let mut statements = Vec::from_iter(block);
    while let Some(last) = block.last().filter(|last| named_value(model, last).is_some())
        && let StatementKind::Forall { body, .. } = &last.kind
    {
        statements.extend(body);
        block = body;
    }
    statements
}

/// The statements around a place, outermost first.
pub(crate) fn statements_around(model: &Model, place: gos_sema::Span) -> impl Iterator<Item = &Statement> {
    let outermost = top_statements(model).find(|statement| statement.span.contains(place));
    std::iter::successors(outermost, move |outer| {
        inner_statements(model, outer).into_iter().find(|inner| inner.span.contains(place))
    })
}
