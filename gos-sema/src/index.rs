//! What the checker learnt about each place in the text. It is filled in for broken code too.

use crate::{EnumId, Refinement, Span, Type};

/// Names a declared thing. For a loop name, a formal or a local, it is also the slot that holds the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(pub(crate) u32);

impl SymbolId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Param,
    Variable,
    /// A record, or an array of them, whose type is an entity.
    Record,
    Entity,
    Predicate,
    Loop,
}

/// Where a symbol is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// The viewpoint, at this position.
    Viewpoint(u32),
    Field {
        entity: u32,
        position: u32,
    },
    Formal,
    Local,
    /// An entity, a predicate or a loop name.
    None,
}

/// What a symbol is, where its [`SymbolKind`] does not tell. It is unstable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Plain,
    /// A param: the list of its members.
    Enum(EnumId),
    /// A param: its position.
    Member(EnumId, u32),
    /// A predicate with a value.
    Function,
    /// A predicate that a grammar rule defines.
    Rule,
    /// The name of a loop over one value, written with `let` or `:=`.
    Name,
    /// The checker made it up, or copied it with a function. It has no place in the text.
    Hidden,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol {
    pub name: Box<str>,
    pub kind: SymbolKind,
    pub owner: Owner,
    pub ty: Type,
    /// The name where it is introduced.
    pub span: Span,
    /// The whole declaration.
    pub declaration: Span,
    /// For a name with a slot, the text that can see it.
    pub scope: Option<Span>,
    /// For a name with a slot, the one declared before it that is still in scope.
    pub outer: Option<SymbolId>,
    #[doc(hidden)]
    pub role: Role,
    #[doc(hidden)]
    pub refinement: Refinement,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Index {
    /// Each use of a name.
    pub references: Vec<(Span, SymbolId)>,
    /// The type of each expression, and of each prefix of an access such as `teams[0]`. Inner ones come first.
    pub types: Vec<(Span, Type)>,
    /// Those of the same expressions that have one.
    #[doc(hidden)]
    pub refinements: Vec<(Span, Refinement)>,
    /// The string of each `include`, and the file that it names.
    pub includes: Vec<(Span, crate::FileId)>,
}
