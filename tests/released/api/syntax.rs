//! The released items of `gos_syntax`.

use std::fmt::Debug;
use std::hash::Hash;

use gos_syntax::ast::Source;
use gos_syntax::{
    Bup, MAX_NESTING, Parse, Repair, Reparsed, SECTIONS, SyntaxElement, SyntaxError, SyntaxKind, SyntaxNode,
    SyntaxToken, TextRange, TextSize, closest, format, one_line,
};

use super::{AutoTraits, is};

fn bup_variants(it: Bup) {
    match it {}
}
implements!(Bup: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + rowan::Language<Kind = SyntaxKind> + AutoTraits);

const _: u32 = MAX_NESTING;

implements!(Parse: Clone + Debug + PartialEq + Eq + AutoTraits);
const _: fn(&Parse, TextRange, &str) -> (Parse, Reparsed) = Parse::edit;
const _: fn(&str) -> Parse = Parse::new;
const _: fn(&Parse) -> Source = Parse::tree;
const _: fn(&Parse) -> SyntaxNode = Parse::syntax;
fn parse_tokens(it: &Parse) -> impl Iterator<Item = SyntaxToken> + use<> {
    Parse::tokens(it)
}
const _: fn(&Parse) -> &[SyntaxError] = Parse::errors;
const _: fn(&Parse, TextRange) -> bool = Parse::is_broken;

fields!(Repair { range: TextRange, text: &'static str });
implements!(Repair: Clone + Debug + PartialEq + Eq + AutoTraits);

fn reparsed_variants(it: Reparsed) {
    match it {
        Reparsed::Token | Reparsed::File => {}
        Reparsed::Items(a) => is::<u32>(a),
        _ => {}
    }
}
implements!(Reparsed: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);

const _: [(&str, SyntaxKind); 5] = SECTIONS;

const _: fn(SyntaxElement) -> rowan::SyntaxElement<Bup> = |same| same;

fields!(SyntaxError { range: TextRange, message: String, too_deep: bool, repair: Option<Repair> });
implements!(SyntaxError: Clone + Debug + PartialEq + Eq + AutoTraits);

fn syntax_kind_variants(it: SyntaxKind) {
    match it {
        SyntaxKind::EntitiesKw
        | SyntaxKind::ViewpointKw
        | SyntaxKind::ConstraintsKw
        | SyntaxKind::OutputKw
        | SyntaxKind::VarKw
        | SyntaxKind::ParamKw
        | SyntaxKind::BoolKw
        | SyntaxKind::IntKw
        | SyntaxKind::ForallKw
        | SyntaxKind::IfKw
        | SyntaxKind::ElseKw
        | SyntaxKind::InKw
        | SyntaxKind::WhereKw
        | SyntaxKind::TrueKw
        | SyntaxKind::FalseKw
        | SyntaxKind::NotKw
        | SyntaxKind::AndKw
        | SyntaxKind::OrKw
        | SyntaxKind::EoKw
        | SyntaxKind::AmoKw
        | SyntaxKind::AloKw
        | SyntaxKind::EkKw
        | SyntaxKind::AmkKw
        | SyntaxKind::AlkKw
        | SyntaxKind::LengthKw
        | SyntaxKind::SumKw
        | SyntaxKind::MinKw
        | SyntaxKind::MaxKw
        | SyntaxKind::LParen
        | SyntaxKind::RParen
        | SyntaxKind::LBracket
        | SyntaxKind::RBracket
        | SyntaxKind::LBrace
        | SyntaxKind::RBrace
        | SyntaxKind::Semicolon
        | SyntaxKind::Comma
        | SyntaxKind::Colon
        | SyntaxKind::ColonColon
        | SyntaxKind::ColonEq
        | SyntaxKind::Dot
        | SyntaxKind::DotDot
        | SyntaxKind::Question
        | SyntaxKind::At
        | SyntaxKind::Underscore
        | SyntaxKind::Bang
        | SyntaxKind::Plus
        | SyntaxKind::PlusPlus
        | SyntaxKind::Minus
        | SyntaxKind::Star
        | SyntaxKind::Slash
        | SyntaxKind::Percent
        | SyntaxKind::Lt
        | SyntaxKind::Le
        | SyntaxKind::Gt
        | SyntaxKind::Ge
        | SyntaxKind::EqEq
        | SyntaxKind::NotEq
        | SyntaxKind::Amp
        | SyntaxKind::Pipe
        | SyntaxKind::Implies
        | SyntaxKind::ImpliedBy
        | SyntaxKind::Iff
        | SyntaxKind::Eq
        | SyntaxKind::FatArrow
        | SyntaxKind::FatIff
        | SyntaxKind::PipePipe
        | SyntaxKind::AmpAmp
        | SyntaxKind::Whitespace
        | SyntaxKind::LineComment
        | SyntaxKind::BlockComment
        | SyntaxKind::HashComment
        | SyntaxKind::Int
        | SyntaxKind::Fraction
        | SyntaxKind::String
        | SyntaxKind::Ident
        | SyntaxKind::UnclosedComment
        | SyntaxKind::UnclosedString
        | SyntaxKind::Stray
        | SyntaxKind::Eof
        | SyntaxKind::Source
        | SyntaxKind::Library
        | SyntaxKind::EntitiesSection
        | SyntaxKind::ViewpointSection
        | SyntaxKind::PredicatesSection
        | SyntaxKind::ConstraintsSection
        | SyntaxKind::OutputSection
        | SyntaxKind::Entity
        | SyntaxKind::Declaration
        | SyntaxKind::TypeName
        | SyntaxKind::Name
        | SyntaxKind::Size
        | SyntaxKind::Definition
        | SyntaxKind::Domain
        | SyntaxKind::Include
        | SyntaxKind::Predicate
        | SyntaxKind::Formals
        | SyntaxKind::Block
        | SyntaxKind::Forall
        | SyntaxKind::If
        | SyntaxKind::Branch
        | SyntaxKind::Constraint
        | SyntaxKind::Annotation
        | SyntaxKind::Weight
        | SyntaxKind::Objective
        | SyntaxKind::Print
        | SyntaxKind::Literal
        | SyntaxKind::Access
        | SyntaxKind::Field
        | SyntaxKind::Index
        | SyntaxKind::Paren
        | SyntaxKind::List
        | SyntaxKind::Comprehension
        | SyntaxKind::Generator
        | SyntaxKind::Where
        | SyntaxKind::Call
        | SyntaxKind::Prefix
        | SyntaxKind::Chain
        | SyntaxKind::Choice
        | SyntaxKind::Error => {}
        _ => {}
    }
}
implements!(SyntaxKind: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Into<rowan::SyntaxKind> + AutoTraits);
const _: fn(SyntaxKind) -> Option<&'static str> = SyntaxKind::spelling;
const _: fn(SyntaxKind) -> bool = SyntaxKind::is_trivia;
const _: fn(SyntaxKind) -> bool = SyntaxKind::is_comment;
const _: fn(SyntaxKind) -> bool = SyntaxKind::is_keyword;
const _: fn(SyntaxKind) -> bool = SyntaxKind::is_cardinality;
const _: fn(&str) -> Option<SyntaxKind> = SyntaxKind::of_token;

const _: fn(SyntaxNode) -> rowan::SyntaxNode<Bup> = |same| same;

const _: fn(SyntaxToken) -> rowan::SyntaxToken<Bup> = |same| same;

const _: fn(TextRange) -> rowan::TextRange = |same| same;

const _: fn(TextSize) -> rowan::TextSize = |same| same;

fn calls_closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    closest(word, candidates)
}

const _: fn(&Parse) -> Option<String> = format;

const _: fn(&str) -> String = one_line;
