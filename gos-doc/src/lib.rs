//! A checked model as a LaTeX document, in ordinary mathematical notation, and the views of a solution as pictures.

mod comments;
mod expressions;
mod lists;
mod math;
mod operations;
#[doc(hidden)]
pub mod page;
mod quotations;
mod rules;
mod sections;
mod sets;
mod statements;
mod tables;
mod text;
#[doc(hidden)]
pub mod views;

use std::collections::BTreeSet;

use gos_sema::model::Model;
use gos_sema::{Analysis, SymbolId};

/// A standalone document for a model or a library, or nothing if it has an [`Analysis::first_hole`].
///
/// It recurses over the model, so run it on a thread with [`gos_sema::STACK_SIZE`] bytes of stack.
pub fn latex(analysis: &Analysis) -> Option<String> {
    analysis.first_hole().is_none().then(|| Writer::new(&analysis.model).document())
}

struct Writer<'a> {
    model: &'a Model,
    comments: comments::Comments,
    out: String,
    /// An index that is none of the model's names.
    spare_index: &'static str,
    /// How many subscripts and other unbreakable boxes enclose the expression.
    boxes: u32,
    /// How many expressions enclose it.
    depth: u32,
    /// The predicates and functions that the text so far calls.
    called: BTreeSet<SymbolId>,
    /// The notation that the text so far needs explained.
    notes: BTreeSet<sections::Note>,
}

impl<'a> Writer<'a> {
    fn new(model: &'a Model) -> Self {
        let is_free = |name: &&str| model.symbols.iter().all(|symbol| *symbol.name != **name);
        let spare_index = ["k", "j", "i", "h", "t", "u"].into_iter().find(is_free).unwrap_or(r"\kappa ");
        let (out, boxes, depth, called, notes) = Default::default();
        Self { model, comments: comments::Comments::new(&model.sources), out, spare_index, boxes, depth, called, notes }
    }

    fn line(&mut self, text: &str) {
        self.out.extend([text, "\n"]);
    }
}
