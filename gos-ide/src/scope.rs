//! The names that a place can see. They are read off the tree, since the checker gives up on types in broken code.

use std::collections::HashSet;

use gos_sema::model::{Declaration, Model};
use gos_sema::{Base, SymbolId, SymbolKind, Type};
use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxKind, SyntaxNode};

/// How many loops over loop names a type is followed through.
const LONGEST_CHAIN: u32 = 20;

pub(crate) enum Visible {
    Loop(ast::Generator),
    /// A formal or a local.
    Own(ast::Declaration),
    /// A field, or a name of the viewpoint.
    Member(SymbolId),
}

/// Innermost first, without those that are hidden. The tree may differ from the model's from `node` on.
pub(crate) fn visible(model: &Model, node: &SyntaxNode) -> Vec<(String, Visible)> {
    let place = node.text_range();
    let is_before = |other: &SyntaxNode| other.text_range().end() <= place.start();
    let name = |name: Option<ast::Name>| name.map(|name| name.syntax().to_string());
    let member =
        |declared: &Declaration| (model.symbol(declared.symbol).name.to_string(), Visible::Member(declared.symbol));
    let earlier =
        |list: &SyntaxNode| list.children().filter_map(ast::Declaration::cast).filter(|d| is_before(d.syntax()));
    let (mut names, mut declared, mut sees_variables) = (Vec::new(), usize::MAX, true);
    for outer in node.ancestors() {
        let start = names.len();
        match outer.kind() {
            SyntaxKind::Forall | SyntaxKind::Comprehension => {
                let generators: Vec<_> = outer.children().filter_map(ast::Generator::cast).collect();
                let in_element = generators.first().is_some_and(|first| place.end() <= first.range().start());
                let seen = generators.into_iter().filter(|generator| in_element || is_before(generator.syntax()));
                names.extend(seen.filter_map(|generator| Some((name(generator.name())?, Visible::Loop(generator)))));
            }
            SyntaxKind::Predicate => {
                let own = outer.children().flat_map(|list| earlier(&list).collect::<Vec<_>>());
                names.extend(own.filter_map(|own| Some((name(own.name())?, Visible::Own(own)))));
            }
            SyntaxKind::Entity => {
                let starts_here = |id| model.symbol(id).declaration.range.start() == outer.text_range().start();
                let fields = model.entities.iter().filter(|entity| starts_here(entity.symbol)).flat_map(|e| &e.fields);
                names.extend(fields.take(earlier(&outer).count()).map(member));
                sees_variables = false;
            }
            SyntaxKind::ViewpointSection => declared = earlier(&outer).count(),
            _ => {}
        }
        names[start..].reverse();
    }
    let is_seen = |one: &&Declaration| sees_variables || model.symbol(one.symbol).kind != SymbolKind::Variable;
    names.extend(model.viewpoint.iter().take(declared).filter(is_seen).map(member));
    let mut taken = HashSet::new();
    names.retain(|(name, _)| !name.is_empty() && taken.insert(name.clone()));
    names
}

/// The fields that may stand at `field`.
pub(crate) fn fields<'a>(model: &'a Model, field: &SyntaxNode) -> &'a [Declaration] {
    let access = field.parent().and_then(ast::Access::cast);
    let subject = access.and_then(|access| {
        let steps = access.steps().take_while(|step| step.syntax() != field).count();
        after_steps(model, &access, steps, LONGEST_CHAIN)
    });
    match subject {
        Some(Type { base: Base::Entity(entity), rank: 0 }) => &model.entities[entity as usize].fields,
        _ => &[],
    }
}

fn after_steps(model: &Model, access: &ast::Access, steps: usize, fuel: u32) -> Option<Type> {
    let root = access.first_token()?;
    let mut ty = match visible(model, access.syntax()).into_iter().find(|(name, _)| name == root.text())?.1 {
        Visible::Member(id) => model.symbol(id).ty,
        Visible::Loop(generator) => type_of(model, generator.list()?, fuel.checked_sub(1)?)?.element()?,
        Visible::Own(declaration) => {
            let name = declaration.type_name()?.syntax().to_string();
            let entity = model.entities.iter().map(|entity| model.symbol(entity.symbol)).find(|e| *e.name == name)?;
            Type { rank: declaration.sizes().count() as u32, ..entity.ty }
        }
    };
    for step in access.steps().take(steps) {
        ty = match (step, ty.base) {
            (ast::Step::Index(_), _) => ty.element()?,
            (ast::Step::Field(field), Base::Entity(entity)) => {
                let (name, fields) = (field.token(SyntaxKind::Ident)?, &model.entities[entity as usize].fields);
                fields.iter().find(|field| *model.symbol(field.symbol).name == *name.text())?.ty
            }
            _ => return None,
        };
    }
    Some(ty)
}

/// Only for what can hold records.
fn type_of(model: &Model, expr: ast::Expr, fuel: u32) -> Option<Type> {
    match expr.unparenthesized() {
        ast::Expr::Access(access) => {
            let is_each =
                |step| matches!(step, ast::Step::Index(index) if index.token(SyntaxKind::Underscore).is_some());
            after_steps(model, &access, usize::MAX, fuel)
                .map(|ty| if access.steps().any(is_each) { ty.list() } else { ty })
        }
        ast::Expr::List(list) => type_of(model, list.elements().next()?, fuel).map(Type::list),
        ast::Expr::Comprehension(list) => type_of(model, list.element()?, fuel).map(Type::list),
        ast::Expr::Choice(choice) => type_of(model, choice.parts().nth(1)?, fuel),
        _ => None,
    }
}
