//! The kinds of name that an editor tells apart.

use gos_sema::{Role, Symbol, SymbolKind};
use gos_syntax::SyntaxKind;
use gos_syntax::ast::{self, AstNode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Param,
    Variable,
    Record,
    Entity,
    Enum,
    Member,
    Predicate,
    Function,
    Rule,
    /// Only in an outline.
    View,
    Loop,
    /// The name of one value, from `let` or `:=`.
    Let,
}

impl Category {
    pub(crate) fn of(symbol: &Symbol) -> Self {
        match (symbol.role, symbol.kind) {
            (Role::Enum(_), _) => Self::Enum,
            (Role::Member(..), _) => Self::Member,
            (Role::Function, _) => Self::Function,
            (Role::Rule, _) => Self::Rule,
            (Role::Name, _) => Self::Let,
            (_, SymbolKind::Param) => Self::Param,
            (_, SymbolKind::Variable) => Self::Variable,
            (_, SymbolKind::Record) => Self::Record,
            (_, SymbolKind::Entity) => Self::Entity,
            (_, SymbolKind::Predicate) => Self::Predicate,
            (_, SymbolKind::Loop) => Self::Loop,
        }
    }

    /// From the tree alone, which takes an enum for a record.
    pub(crate) fn declared_by(declaration: &ast::Declaration) -> Self {
        match declaration.first_token().map(|first| first.kind()) {
            Some(SyntaxKind::VarKw) => Self::Variable,
            Some(SyntaxKind::Ident) if declaration.type_name().is_some() => Self::Record,
            _ => Self::Param,
        }
    }
}
