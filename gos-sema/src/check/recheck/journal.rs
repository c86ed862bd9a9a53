//! What a check notes for the sake of the next one.

use gos_syntax::{SyntaxKind, SyntaxNode, TextRange};

use crate::Span;
use crate::check::Checker;

#[derive(Default)]
pub(in crate::check) struct Journal {
    /// How many diagnostics came from the includes and the syntax. They are the first.
    pub(in crate::check) reading_diagnostics: usize,
    pub(in crate::check) events: Vec<Event>,
    pub(super) top_level: Vec<TopLevel>,
    /// After the last of those.
    pub(in crate::check) end: Progress,
    /// Nothing was added after `end`, as a top-level `let` may do once its block is checked.
    pub(super) is_complete: bool,
}

/// Something by which a statement affects others, or is affected by them.
pub(in crate::check) enum Event {
    /// Whether it is reported depends on the lost names, and how on the symbols just before it.
    Unknown(Box<str>),
    /// A declaration among statements, whose name is lost from there on.
    Misplaced(String),
    Objective(Span),
    Weight(Span),
    /// Whether it is reported depends on the diagnostics just before it.
    RefusedCall,
}

/// A statement directly under `constraints:`.
pub(super) struct TopLevel {
    pub(super) range: TextRange,
    pub(super) is_let: bool,
    pub(super) before: Progress,
}

/// The length of each list that a statement adds to.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::check) struct Progress {
    pub(super) symbols: usize,
    pub(super) statements: usize,
    pub(super) functions: usize,
    pub(super) references: usize,
    pub(super) types: usize,
    pub(super) refinements: usize,
    /// Without those of reading.
    pub(super) diagnostics: usize,
    pub(super) calls: usize,
    pub(super) phrases: usize,
    pub(super) events: usize,
    pub(super) has_calls_in_formulas: bool,
}

impl Progress {
    /// What this becomes, when an earlier point moves from `old` to `new`.
    pub(super) fn moved(self, old: &Self, new: &Self) -> Self {
        Self {
            symbols: self.symbols - old.symbols + new.symbols,
            statements: self.statements - old.statements + new.statements,
            functions: self.functions - old.functions + new.functions,
            references: self.references - old.references + new.references,
            types: self.types - old.types + new.types,
            refinements: self.refinements - old.refinements + new.refinements,
            diagnostics: self.diagnostics - old.diagnostics + new.diagnostics,
            calls: self.calls - old.calls + new.calls,
            phrases: self.phrases - old.phrases + new.phrases,
            events: self.events - old.events + new.events,
            has_calls_in_formulas: self.has_calls_in_formulas,
        }
    }
}

impl Journal {
    /// `statement` is a position in `top_level`, or its length.
    pub(super) fn before(&self, statement: usize) -> Progress {
        self.top_level.get(statement).map_or(self.end, |statement| statement.before)
    }

    pub(super) fn events_of(&self, statement: usize) -> &[Event] {
        &self.events[self.before(statement).events..self.before(statement + 1).events]
    }
}

impl Checker {
    pub(in crate::check) fn note_top_level(&mut self, statement: &SyntaxNode) {
        let (range, is_let) = (statement.text_range(), statement.kind() == SyntaxKind::Let);
        self.journal.top_level.push(TopLevel { range, is_let, before: self.progress() });
    }

    pub(in crate::check) fn progress(&self) -> Progress {
        Progress {
            symbols: self.model.symbols.len(),
            statements: self.model.statements.len(),
            functions: self.model.functions.len(),
            references: self.index.references.len(),
            types: self.index.types.len(),
            refinements: self.index.refinements.len(),
            diagnostics: self.diagnostics.len() - self.journal.reading_diagnostics,
            calls: self.costs.calls.len(),
            phrases: self.phrases.len(),
            events: self.journal.events.len(),
            has_calls_in_formulas: self.calls.have_appeared,
        }
    }
}
