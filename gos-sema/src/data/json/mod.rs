//! JSON values that know where they are in the file.
//!
//! `serde_json` checks the syntax, and each value is a slice of the text. A value is taken apart only when
//! the model asks for it, so a key that the model does not declare may hold anything.

mod malformed;
mod parts;

use std::borrow::Cow;

use gos_syntax::{TextRange, TextSize};
use serde_json::value::RawValue;

use crate::{Code, Diagnostic, FileId, Span};

#[derive(Clone, Copy)]
pub(crate) struct Json<'t> {
    text: &'t str,
    offset: usize,
}

/// A key of an object, with its value.
pub(crate) struct Member<'t> {
    pub(crate) name: String,
    pub(crate) key: Json<'t>,
    pub(crate) value: Json<'t>,
}

impl<'t> Json<'t> {
    pub(crate) fn parse(text: &'t str) -> Result<Self, Diagnostic> {
        let unmarked = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let file = Self { text: unmarked, offset: text.len() - unmarked.len() };
        serde_json::from_str(file.text)
            .map(|root: &RawValue| file.part(root.get()))
            .map_err(|error| malformed(file, &error))
    }

    fn part(self, text: &'t str) -> Self {
        Self { text, offset: self.offset + (text.as_ptr().addr() - self.text.as_ptr().addr()) }
    }

    pub(crate) fn span(self) -> Span {
        span(self.offset, self.text.len())
    }

    /// The place of its first bracket.
    pub(crate) fn opening(self) -> Span {
        span(self.offset, 1)
    }

    pub(crate) fn is_null(self) -> bool {
        self.text == "null"
    }

    pub(crate) fn is_array(self) -> bool {
        self.text.starts_with('[')
    }

    /// Whether it is an array whose first element is one too.
    pub(crate) fn starts_with_array(self) -> bool {
        self.text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('['))
    }

    pub(crate) fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    /// An error says what it is instead.
    pub(crate) fn string(self) -> Result<Cow<'t, str>, String> {
        match self.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if plain.bytes().all(|byte| byte != b'\\') => Ok(plain.into()),
            Some(_) => serde_json::from_str(self.text).map(Cow::Owned).map_err(|_| "not valid text".into()),
            None => Err(self.describe()),
        }
    }

    /// Adds the fix that makes this string read `meant`.
    pub(crate) fn respelt(self, diagnostic: Diagnostic, meant: &str) -> Diagnostic {
        diagnostic.replacement(self.span().range, &serde_json::Value::from(meant).to_string())
    }

    pub(crate) fn elements(self) -> Option<Vec<Self>> {
        let parts = self.is_array().then(|| parts::of(self.text))?;
        // Most arrays are short, and then this need not grow.
        let mut elements = Vec::with_capacity((self.text.len() / 2).min(32));
        elements.extend(parts.map(|element| self.part(element)));
        Some(elements)
    }

    /// How many elements it has, if it is an array.
    pub(crate) fn length(self) -> Option<usize> {
        self.is_array().then(|| parts::of(self.text).count())
    }

    /// The members in order, repeated keys included.
    pub(crate) fn members(self) -> Option<Vec<Member<'t>>> {
        let mut parts = self.is_object().then(|| parts::of(self.text).map(|part| self.part(part)))?;
        let mut members = Vec::new();
        while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
            members.push(Member { name: key.string().map_or_else(|_| key.text.into(), Cow::into_owned), key, value });
        }
        Some(members)
    }

    /// The value as an int, read from its digits so that nothing is rounded. An error says what it is instead.
    pub(crate) fn int(self) -> Result<i64, String> {
        if let Ok(value) = self.text.parse() {
            return Ok(value);
        }
        if !self.text.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
            return Err(self.describe());
        }
        let (mantissa, exponent) = self.text.split_once(['e', 'E']).unwrap_or((self.text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{whole}{fraction}");
        let significant = digits.trim_end_matches('0');
        if significant.trim_start_matches('-').is_empty() {
            return Ok(0);
        }
        let exponent = exponent.parse::<i32>().unwrap_or(if exponent.starts_with('-') { i32::MIN } else { i32::MAX });
        let zeros = i64::from(exponent) + (digits.len() - significant.len()) as i64 - fraction.len() as i64;
        if zeros < 0 {
            return Err(format!("the fraction {}", self.describe()));
        }
        let scale = u32::try_from(zeros).ok().and_then(|zeros| 10i64.checked_pow(zeros));
        let value = significant.parse::<i64>().ok().zip(scale).and_then(|(value, scale)| value.checked_mul(scale));
        value.ok_or_else(|| format!("{}, which does not fit in 64 bits", self.describe()))
    }

    /// The value as 0 or 1.
    pub(crate) fn bool(self) -> Result<i64, String> {
        match self.text {
            "true" => Ok(1),
            "false" => Ok(0),
            _ => self.int().ok().filter(|value| (0..=1).contains(value)).ok_or_else(|| self.describe()),
        }
    }

    pub(crate) fn describe(self) -> String {
        match self.text.as_bytes().first() {
            Some(b'[') => "an array".into(),
            Some(b'{') => "an object".into(),
            Some(b'"') => "a string".into(),
            _ if self.text.len() > 40 => format!("{}…", &self.text[..40]),
            _ => self.text.into(),
        }
    }
}

fn span(offset: usize, length: usize) -> Span {
    Span { file: FileId::DATA, range: TextRange::at(TextSize::new(offset as u32), TextSize::new(length as u32)) }
}

fn malformed(Json { text, offset }: Json, error: &serde_json::Error) -> Diagnostic {
    let (range, cause) = malformed::explain(text, error);
    Diagnostic::error(
        Code::Data,
        span(offset + range.start, range.len()),
        format!("the data is not valid JSON: {cause}"),
    )
}
