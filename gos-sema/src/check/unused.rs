//! Warnings for declarations that nothing uses.

use super::Checker;
use crate::{Code, Diagnostic, FileId, Owner, Role, SymbolKind};

impl Checker {
    pub(super) fn warn_of_unused(&mut self) {
        // A use may hide in text that has errors.
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        let mut used = vec![false; self.model.symbols.len()];
        for &(span, id) in &self.index.references {
            used[id.index()] |= !self.model.symbol(id).declaration.contains(span);
            if let Role::Member(of, _) = self.model.symbol(id).role {
                used[self.model.enums[of.index()].symbol.index()] = true;
            }
        }
        for (symbol, _) in self.model.symbols.iter().zip(used).filter(|(_, used)| !used) {
            let is_exempt = match (symbol.kind, symbol.owner) {
                _ if matches!(symbol.role, Role::Member(..) | Role::Hidden) => true,
                (SymbolKind::Loop, _) => symbol.role != Role::Name,
                (SymbolKind::Entity | SymbolKind::Param, Owner::None | Owner::Viewpoint(_)) => self.model.is_library,
                (_, Owner::Field { .. }) if self.model.is_library => true,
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
