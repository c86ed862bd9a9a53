//! The layout of grammar rules.

use super::printer::Gap;
use super::writer::Writer;
use crate::SyntaxKind::*;
use crate::SyntaxNode;

impl Writer<'_> {
    /// On one line if it fits, and else with a line for each alternative.
    pub(super) fn rule(&mut self, node: &SyntaxNode) {
        self.token();
        self.gap(Gap::Space);
        let (alternatives, head): (Vec<_>, Vec<_>) = node.children().partition(|child| child.kind() == Alternative);
        for part in &head {
            self.node(part);
        }
        self.gap(Gap::Space);
        self.token();
        self.hanging(|w| {
            for (at, alternative) in alternatives.iter().enumerate() {
                if at > 0 {
                    w.wrap(Gap::Space);
                    w.token();
                    w.gap(Gap::Space);
                }
                w.alternative(alternative);
            }
        });
        self.token();
    }

    fn alternative(&mut self, node: &SyntaxNode) {
        for (at, part) in node.children().enumerate() {
            if at > 0 {
                self.gap(Gap::Space);
            }
            match part.kind() {
                Block => self.short_block(&part),
                Symbols => self.bracketed(|w| w.one_per_line(part.children())),
                _ => {
                    self.token();
                    if part.last_token().is_some_and(|last| last.kind() == RParen) {
                        self.bracketed(|w| w.one_per_line(part.children()));
                    }
                }
            }
        }
    }

    /// The constraints of an alternative are mostly an equation or two, which read best beside its symbols.
    fn short_block(&mut self, node: &SyntaxNode) {
        let has_comment = node.descendants_with_tokens().any(|element| element.kind().is_comment());
        if has_comment || node.first_child().is_none() {
            return self.node(node);
        }
        self.comments();
        self.group(|w| {
            w.token();
            w.indented(|w| {
                for statement in node.children() {
                    w.wrapped(&statement);
                }
            });
            w.wrap(Gap::Space);
            w.token();
        });
    }
}
