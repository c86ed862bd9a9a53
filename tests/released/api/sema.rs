//! The released items of `gos_sema`.

use std::borrow::Cow;
use std::fmt::Debug;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use gos_sema::instance::Instance;
use gos_sema::model::Model;
use gos_sema::{
    Analysis, Assignment, Base, Binding, Budget, Code, DataKey, Diagnostic, Failure, Fault, FileId, Fix, Index,
    Interrupted, Label, Limits, LoadError, Loader, Owner, STACK_SIZE, Severity, Shape, SourceFile, Sources, Span,
    Symbol, SymbolId, SymbolKind, TextEdit, Type, bind, check, data_keys, default_data_files, evaluate_output,
    missing_data, standard_library,
};
use gos_syntax::{Parse, TextRange, TextSize};

use super::{AutoTraits, is};

fields!(Analysis { model: Model, index: Index, diagnostics: Vec<Diagnostic> });
implements!(Analysis: Debug + AutoTraits);
const _: fn(&Analysis) -> bool = Analysis::has_errors;
const _: fn(&Analysis) -> Option<&Diagnostic> = Analysis::first_hole;

all_fields!(Assignment { booleans: Vec<bool>, integers: Vec<i64> });
implements!(Assignment: Clone + Debug + Default + PartialEq + Eq + Hash + AutoTraits);
const _: fn(&Assignment, i64) -> bool = Assignment::boolean;
const _: fn(&Assignment, Base, i64) -> String = Assignment::text;

fn base_variants(it: Base) {
    match it {
        Base::Error | Base::Int | Base::Bool | Base::Text | Base::UnknownInt => {}
        Base::Formula(a) => is::<Shape>(a),
        Base::Entity(a) => is::<u32>(a),
    }
}
implements!(Base: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);

fields!(Binding { instance: Option<Instance>, diagnostics: Vec<Diagnostic> });
implements!(Binding: Debug + Default + AutoTraits);

fields!(Budget { limits: Limits });
implements!(Budget: Clone + Debug + Default + AutoTraits);
const _: fn(Budget, Option<Duration>) -> Budget = Budget::with_timeout;
const _: fn(&Budget) = Budget::cancel;
const _: fn(&Budget) -> bool = Budget::is_cancelled;
const _: fn(&Budget) -> Result<(), Interrupted> = Budget::poll;

fn code_variants(it: Code) {
    match it {
        Code::Syntax
        | Code::UnknownName
        | Code::DuplicateName
        | Code::Type
        | Code::Shape
        | Code::Index
        | Code::Arithmetic
        | Code::Data
        | Code::Include
        | Code::Limit
        | Code::Escape
        | Code::MixedAndOr
        | Code::Unused
        | Code::File
        | Code::Solver => {}
        _ => {}
    }
}
implements!(Code: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);
const _: fn(Code) -> &'static str = Code::name;

fields!(DataKey { name: String, range: TextRange, entity: Option<u32>, symbol: Option<SymbolId> });
implements!(DataKey: Debug + AutoTraits);

fields!(Diagnostic {
    severity: Severity,
    code: Code,
    message: String,
    span: Span,
    labels: Vec<Label>,
    notes: Vec<String>,
    fixes: Vec<Fix>,
});
implements!(Diagnostic: Clone + Debug + PartialEq + Eq + AutoTraits);
fn diagnostic_error(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(code, span, message)
}
const _: fn(&Diagnostic) -> bool = Diagnostic::is_error;
fn diagnostic_label(it: Diagnostic, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::label(it, span, message)
}
fn diagnostic_note(it: Diagnostic, note: impl Into<String>) -> Diagnostic {
    Diagnostic::note(it, note)
}

fn failure_variants(it: Failure) {
    match it {
        Failure::Interrupted => {}
        Failure::Errors(a) => is::<Vec<Diagnostic>>(a),
    }
}
implements!(Failure: Clone + Debug + PartialEq + Eq + From<Interrupted> + AutoTraits);

fn fault_variants(it: Fault) {
    match it {
        Fault::Overflow | Fault::ZeroDivisor | Fault::EmptyList | Fault::WideBounds => {}
        Fault::Index { index, length, subject } => is::<(i64, i64, Span)>((index, length, subject)),
        Fault::NegativeSize(a) => is::<i64>(a),
        Fault::NegativeRoot(a) => is::<i64>(a),
        Fault::Weight(a) => is::<i64>(a),
        Fault::Lengths { weights, literals } => is::<(usize, usize)>((weights, literals)),
        Fault::TooManyElements(a) => is::<u64>(a),
        Fault::TooManySteps(a) => is::<u64>(a),
        Fault::TooManyVariables(a) => is::<u64>(a),
        Fault::TooManyClauses(a) => is::<u64>(a),
        Fault::CallsTooDeep(a) => is::<usize>(a),
        _ => {}
    }
}
implements!(Fault: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
const _: fn(Fault) -> bool = Fault::is_fatal;
const _: fn(Fault, &Model, Span, &[String]) -> Diagnostic = Fault::diagnostic;

implements!(FileId: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + AutoTraits);
const _: FileId = FileId::MAIN;
const _: FileId = FileId::DATA;

fields!(Fix { title: String, edits: Vec<TextEdit> });
implements!(Fix: Clone + Debug + PartialEq + Eq + AutoTraits);

fields!(Index { references: Vec<(Span, SymbolId)>, types: Vec<(Span, Type)>, includes: Vec<(Span, FileId)> });
implements!(Index: Clone + Debug + Default + AutoTraits);

const _: Interrupted = Interrupted;
implements!(Interrupted: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);

fields!(Label { span: Span, message: String });
implements!(Label: Clone + Debug + PartialEq + Eq + AutoTraits);

fields!(Limits { elements: u64, variables: u64, clauses: u64 });
implements!(Limits: Clone + Copy + Debug + PartialEq + Eq + Default + AutoTraits);
const _: fn(Limits) -> u64 = Limits::idle_steps;

fields!(LoadError { reason: String, is_limit: bool });
implements!(LoadError: Clone + Debug + PartialEq + Eq + From<&'static str> + AutoTraits);
const _: fn() -> LoadError = LoadError::missing;
fn load_error_limit(reason: impl Into<String>) -> LoadError {
    LoadError::limit(reason)
}

struct OwnLoader;
impl Loader for OwnLoader {
    fn load(&self, _: &Path) -> Result<Arc<SourceFile>, LoadError> {
        unreachable!()
    }
}
const _: fn(&OwnLoader, &Path) -> Result<Arc<SourceFile>, LoadError> = OwnLoader::load;
const _: fn(&OwnLoader, &Path) -> PathBuf = OwnLoader::identity;
const _: &dyn Loader = &OwnLoader;
implements!(Vec<Arc<SourceFile>>: Loader);

fn owner_variants(it: Owner) {
    match it {
        Owner::Formal | Owner::Local | Owner::None => {}
        Owner::Viewpoint(a) => is::<u32>(a),
        Owner::Field { entity, position } => is::<(u32, u32)>((entity, position)),
    }
}
implements!(Owner: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);

const _: usize = STACK_SIZE;

fn severity_variants(it: Severity) {
    match it {
        Severity::Error | Severity::Warning => {}
        _ => {}
    }
}
implements!(Severity: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);
const _: fn(Severity) -> &'static str = Severity::name;

fn shape_variants(it: Shape) {
    match it {
        Shape::Literal | Shape::Conjunction | Shape::Clause | Shape::Cnf => {}
    }
}
implements!(Shape: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);
const _: fn(Shape, Shape) -> bool = Shape::fits;
const _: fn(Shape) -> &'static str = Shape::name;

implements!(SourceFile: Debug + AutoTraits);
const _: fn(&SourceFile) -> bool = SourceFile::is_built_in;
fn source_file_new(path: impl Into<PathBuf>, text: impl Into<String>) -> Arc<SourceFile> {
    SourceFile::new(path, text)
}
fn source_file_parsed(path: impl Into<PathBuf>, text: String, parse: Parse) -> Arc<SourceFile> {
    SourceFile::parsed(path, text, parse)
}
const _: fn(&SourceFile) -> &Path = SourceFile::path;
const _: fn(&SourceFile) -> Cow<'_, str> = SourceFile::name;
const _: fn(&SourceFile) -> &str = SourceFile::text;
const _: fn(&SourceFile) -> &Parse = SourceFile::parse;
const _: fn(&SourceFile) -> &[u32] = SourceFile::line_starts;
const _: fn(&SourceFile, TextSize) -> (usize, &str) = SourceFile::line_up_to;
const _: fn(&SourceFile, TextSize) -> (usize, usize) = SourceFile::line_column;

implements!(Sources: Clone + Debug + Default + std::ops::Index<FileId, Output = Arc<SourceFile>> + AutoTraits);
const _: fn(&Sources, Option<Arc<SourceFile>>) -> Sources = Sources::with_data;
const _: fn(&Sources) -> Option<&Arc<SourceFile>> = Sources::data;
fn sources_files(it: &Sources) -> impl Iterator<Item = (FileId, &Arc<SourceFile>)> {
    Sources::files(it)
}
const _: fn(&Sources, Span) -> &str = Sources::text;
const _: fn(&Sources, Span) -> String = Sources::excerpt;

all_fields!(Span { file: FileId, range: TextRange });
implements!(Span: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);
const _: Span = Span::START;
const _: fn(Span, Span) -> Span = Span::to;
const _: fn(Span, Span) -> bool = Span::contains;
const _: fn(Span) -> (FileId, TextSize) = Span::position;

fields!(Symbol {
    name: Box<str>,
    kind: SymbolKind,
    owner: Owner,
    ty: Type,
    span: Span,
    declaration: Span,
    scope: Option<Span>,
    outer: Option<SymbolId>,
});
implements!(Symbol: Clone + Debug + AutoTraits);

implements!(SymbolId: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + AutoTraits);
const _: fn(SymbolId) -> usize = SymbolId::index;

fn symbol_kind_variants(it: SymbolKind) {
    match it {
        SymbolKind::Param
        | SymbolKind::Variable
        | SymbolKind::Record
        | SymbolKind::Entity
        | SymbolKind::Predicate
        | SymbolKind::Loop => {}
    }
}
implements!(SymbolKind: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);

fields!(TextEdit { range: TextRange, text: String });
implements!(TextEdit: Clone + Debug + PartialEq + Eq + AutoTraits);
fn text_edit_replace(range: TextRange, text: impl Into<String>) -> TextEdit {
    TextEdit::replace(range, text)
}

all_fields!(Type { base: Base, rank: u32 });
implements!(Type: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);
const _: Type = Type::INT;
const _: Type = Type::BOOL;
const _: Type = Type::LITERAL;
const _: fn(Type) -> bool = Type::is_error;
const _: fn(Type) -> bool = Type::is_unknown;
const _: fn(Type) -> Type = Type::list;
const _: fn(Type) -> Option<Type> = Type::element;
const _: fn(Type) -> Option<Shape> = Type::shape;

const _: fn(&Analysis, Option<&SourceFile>, &Budget) -> Result<Binding, Interrupted> = bind;

const _: fn(Arc<SourceFile>, &dyn Loader) -> Analysis = check;

const _: fn(&Analysis, &str) -> Vec<DataKey> = data_keys;

const _: fn(&SourceFile) -> Vec<PathBuf> = default_data_files;

const _: fn(&Model, &Instance, &Assignment, &Budget) -> Result<String, Failure> = evaluate_output;

const _: fn(&Analysis, &str, &Budget) -> Option<Vec<TextEdit>> = missing_data;

const _: fn() -> &'static [Arc<SourceFile>] = standard_library;
