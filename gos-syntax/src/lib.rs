//! BUP text to a lossless syntax tree.
//!
//! Parsing never fails: any text gives a tree that prints back byte for byte, plus errors.

pub mod ast;
mod format;
mod grammar;
mod kind;
mod lexer;
mod parser;
mod reparse;
mod spelling;

pub use format::format;
pub use kind::{Bup, SECTIONS, SyntaxKind};
pub use lexer::one_line;
pub use reparse::Reparsed;
pub use rowan::{TextRange, TextSize};
pub use spelling::closest;

/// A node of the tree.
pub type SyntaxNode = rowan::SyntaxNode<Bup>;
/// A leaf of the tree.
pub type SyntaxToken = rowan::SyntaxToken<Bup>;
/// A node or a leaf.
pub type SyntaxElement = rowan::SyntaxElement<Bup>;

/// How deep brackets, blocks and prefix operators may nest. Every later pass recurses over the tree.
pub const MAX_NESTING: u32 = 200;

/// A parsed file. Cheap to clone, and safe to send between threads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    green: rowan::GreenNode,
    errors: Vec<SyntaxError>,
}

impl Parse {
    /// Parses a model or a library.
    pub fn new(text: &str) -> Self {
        let mut parser = parser::Parser::new(text, 0);
        grammar::source(&mut parser);
        let (green, errors) = parser.finish();
        Self { green, errors }
    }

    /// Parses one statement that stands apart from any file, and needs no `;`. It is unstable.
    #[doc(hidden)]
    pub fn assumption(text: &str) -> Self {
        let mut parser = parser::Parser::new(text, 0);
        grammar::assumption(&mut parser);
        let (green, errors) = parser.finish();
        Self { green, errors }
    }

    /// The typed root.
    pub fn tree(&self) -> ast::Source {
        ast::Source(self.syntax())
    }

    /// The untyped root.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// Every token in order, trivia included.
    pub fn tokens(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        self.syntax().descendants_with_tokens().filter_map(SyntaxElement::into_token)
    }

    /// The errors, in the order the parser met them.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Whether the parser met an error after the first token of `range` and no later than its end.
    pub fn is_broken(&self, range: TextRange) -> bool {
        let first = self.errors.partition_point(|error| error.origin <= range.start());
        self.errors.get(first).is_some_and(|error| error.origin <= range.end() && error.range.start() < range.end())
    }
}

/// A place where the text breaks the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// What to underline.
    pub range: TextRange,
    /// What is wrong.
    pub message: String,
    /// The text is grammatical as far as it was read, but nests past [`MAX_NESTING`].
    pub too_deep: bool,
    /// An edit that repairs it.
    pub repair: Option<Repair>,
    /// A repair that rearranges the text of `range`, where no fixed text will do.
    #[doc(hidden)]
    pub rewrite: Option<Rewrite>,
    /// The end of the last token read before the error, which tells a reparse whose error it is.
    origin: TextSize,
}

impl SyntaxError {
    /// Where the parser stood, which is what [`Parse::is_broken`] goes by. It is unstable.
    #[doc(hidden)]
    pub fn origin(&self) -> TextSize {
        self.origin
    }
}

/// An edit that repairs a syntax error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// What to replace; empty for an insertion.
    pub range: TextRange,
    /// What to put there.
    pub text: &'static str,
}

/// What the range of a syntax error should read. It is unstable.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rewrite {
    pub title: &'static str,
    pub text: String,
}
