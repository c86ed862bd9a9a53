//! Top-level keys that are set apart from the data file, by `-D name=JSON`. It is unstable.
//!
//! They are spliced into the file's text, so the data is read as ever. Its diagnostics are then moved back to where
//! each piece was written.

use std::ops::Range;
use std::sync::Arc;

use gos_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;
use serde_json::value::RawValue;

use crate::{Diagnostic, FileId, SourceFile, Sources, Span};

#[derive(Clone, Debug)]
pub struct Override {
    pub name: String,
    /// It may not be JSON.
    pub value: String,
}

/// Where the pieces of spliced data come from.
#[derive(Debug, Default)]
pub struct Provenance {
    /// In order. The punctuation between them comes from nowhere.
    pieces: Vec<Piece>,
    /// What to add to the data's error, if an override is the cause.
    advice: Option<String>,
}

#[derive(Debug)]
struct Piece {
    spliced: TextRange,
    origin: Span,
    /// Otherwise it is a name, which got quotes.
    is_verbatim: bool,
}

#[derive(Default)]
struct Splice {
    text: String,
    provenance: Provenance,
}

/// An override, and the file in which `name=value` stands.
type Argument<'a> = (&'a Override, FileId);

/// The data with the overrides in it; the last for a name wins. `sources` gains the files that diagnostics will name.
pub fn overridden(
    sources: &mut Sources,
    file: Option<Arc<SourceFile>>,
    overrides: &[Override],
) -> (Option<Arc<SourceFile>>, Provenance) {
    let mut arguments: Vec<Argument> = Vec::new();
    for own @ Override { name, value } in overrides {
        arguments.retain(|(earlier, _)| earlier.name != *name);
        arguments.push((own, sources.add(SourceFile::new(format!("-D {name}"), format!("{name}={value}")))));
    }
    let splice = match (arguments.iter().find(|(own, _)| !is_json(&own.value)), &file) {
        _ if arguments.is_empty() => None,
        (Some(&malformed), _) => Some(Splice::of_malformed(malformed)),
        (None, None) => Some(Splice::of_arguments(&arguments)),
        (None, Some(data)) => Splice::of_file(data.text(), sources.add(data.clone()), &arguments),
    };
    match splice {
        Some(Splice { text, provenance }) => (Some(SourceFile::new("-D", text)), provenance),
        None => (file, Provenance::default()),
    }
}

fn is_json(text: &str) -> bool {
    serde_json::from_str::<&RawValue>(text).is_ok()
}

fn span(file: FileId, bytes: Range<usize>) -> Span {
    Span { file, range: TextRange::new(TextSize::new(bytes.start as u32), TextSize::new(bytes.end as u32)) }
}

impl Splice {
    fn of_arguments(arguments: &[Argument]) -> Self {
        let mut splice = Self { text: "{".into(), ..Self::default() };
        splice.push_members(arguments, false);
        splice.text += "}";
        splice
    }

    /// Nothing if the text is no JSON object, which reading it will report.
    fn of_file(text: &str, file: FileId, arguments: &[Argument]) -> Option<Self> {
        let inside = text.trim().strip_prefix('{')?.strip_suffix('}')?;
        let values = match serde_json::from_str::<FxHashMap<String, &RawValue>>(text) {
            Ok(values) => values,
            // A key is not valid text. Any that the overrides repeat will be reported.
            Err(_) if is_json(text) => FxHashMap::default(),
            Err(_) => return None,
        };
        let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
        let (mut replacing, mut added) = (Vec::new(), Vec::new());
        for &argument in arguments {
            match values.get(&argument.0.name) {
                Some(old) => replacing.push((offset(old.get()), old.get().len(), argument)),
                None => added.push(argument),
            }
        }
        replacing.sort_by_key(|&(start, ..)| start);

        let (mut splice, mut copied) = (Self::default(), 0);
        for (start, length, argument) in replacing {
            splice.push(&text[copied..start], span(file, copied..start), true);
            splice.push_value(argument);
            copied = start + length;
        }
        let closing = offset(inside) + inside.len();
        splice.push(&text[copied..closing], span(file, copied..closing), true);
        splice.push_members(&added, !inside.trim().is_empty());
        splice.text += "}";
        Some(splice)
    }

    /// Text that fails to parse for the same reason as the value.
    fn of_malformed(argument @ (Override { name, value }, _): Argument) -> Self {
        let mut splice = Self::of_arguments(&[argument]);
        // As in `n=1, "m": 2`.
        if is_json(&splice.text) {
            splice = Self::default();
            splice.push_value(argument);
        }
        let example = match value.trim_start().chars().next() {
            Some('[' | '{') => "[\"Ann\", \"Bo\"]".into(),
            Some(first) if first.is_alphabetic() && !value.contains(['\'', '\n', '\r']) => quoted(value),
            _ => quoted("Ann"),
        };
        splice.provenance.advice = Some(format!(
            "a value is JSON, where text and members need double quotes; single ones around it all keep the shell \
             from removing them: -D '{name}={example}'"
        ));
        splice
    }

    fn push_members(&mut self, arguments: &[Argument], mut follows_member: bool) {
        for &argument @ (own, file) in arguments {
            self.text += if std::mem::replace(&mut follows_member, true) { "," } else { "" };
            self.push(&quoted(&own.name), span(file, 0..own.name.len()), false);
            self.text += ":";
            self.push_value(argument);
        }
    }

    fn push_value(&mut self, (Override { name, value }, file): Argument) {
        let start = name.len() + "=".len();
        self.push(value, span(file, start..start + value.len()), true);
    }

    fn push(&mut self, text: &str, origin: Span, is_verbatim: bool) {
        let spliced = TextRange::at(TextSize::of(&self.text), TextSize::of(text));
        self.provenance.pieces.push(Piece { spliced, origin, is_verbatim });
        self.text += text;
    }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

impl Provenance {
    /// Makes the places in spliced data name the data file or an override.
    pub fn restore(&self, diagnostic: &mut Diagnostic) {
        if self.pieces.is_empty() {
            return;
        }
        diagnostic.labels.retain_mut(|label| self.origin(label.span).map(|origin| label.span = origin).is_some());
        if diagnostic.span.file != FileId::DATA {
            return;
        }
        let piece = self.piece_at(diagnostic.span.range);
        diagnostic.fixes.retain_mut(|fix| {
            let Some(piece) = piece.filter(|piece| piece.is_verbatim) else { return false };
            let is_inside = fix.edits.iter().all(|edit| piece.spliced.contains_range(edit.range));
            for edit in &mut fix.edits {
                edit.range = piece.origin_of(edit.range).range;
            }
            is_inside
        });
        diagnostic.span = self.origin(diagnostic.span).unwrap_or(Span::START);
        diagnostic.notes.extend(self.advice.clone());
    }

    /// Nothing for the `{` that stands in for a file.
    fn origin(&self, span: Span) -> Option<Span> {
        if span.file == FileId::DATA { Some(self.piece_at(span.range)?.origin_of(span.range)) } else { Some(span) }
    }

    fn piece_at(&self, range: TextRange) -> Option<&Piece> {
        self.pieces.iter().rfind(|piece| piece.spliced.start() <= range.start())
    }
}

impl Piece {
    fn origin_of(&self, range: TextRange) -> Span {
        if !self.is_verbatim {
            return self.origin;
        }
        let (first, last) = (self.spliced.start(), self.spliced.end());
        let moved = |offset: TextSize| offset.clamp(first, last) - first + self.origin.range.start();
        Span { range: TextRange::new(moved(range.start()), moved(range.end())), ..self.origin }
    }
}
