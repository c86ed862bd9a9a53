//! Warnings for declarations that nothing uses.

use super::Checker;
use crate::{Code, Diagnostic, FileId, Owner, SymbolKind};

impl Checker {
    pub(super) fn warn_of_unused(&mut self) {
        // A use may hide in text that has errors.
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        let mut used = vec![false; self.model.symbols.len()];
        for &(span, id) in &self.index.references {
            used[id.index()] |= !self.model.symbol(id).declaration.contains(span);
        }
        for (symbol, _) in self.model.symbols.iter().zip(used).filter(|(_, used)| !used) {
            let is_exempt = match (symbol.kind, symbol.owner) {
                (SymbolKind::Loop, _) => true,
                (SymbolKind::Predicate, _) => self.model.is_library,
                // Its entity's constraints apply to it, named or not.
                (SymbolKind::Record, Owner::Viewpoint(_) | Owner::Field { .. }) => {
                    self.model.entities.iter().any(|entity| !entity.constraints.is_empty())
                }
                _ => false,
            };
            if !is_exempt && symbol.span.file == FileId::MAIN && !symbol.name.starts_with('_') {
                self.diagnostics.push(Diagnostic::warning(
                    Code::Unused,
                    symbol.span,
                    format!("`{}` is never used", symbol.name),
                ));
            }
        }
    }
}
