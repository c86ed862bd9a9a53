//! Known values, and how they print.

use std::fmt::Write;
use std::rc::Rc;

use super::{Evaluator, Outcome};
use crate::instance::{Block, shortened};
use crate::{Base, Span, Type};

#[derive(Clone, Debug, Default)]
pub(crate) enum Value {
    /// A variable before solving. Only the lists that hold it can be looked at.
    #[default]
    Unknown,
    Int(i64),
    Bool(bool),
    /// A solved variable, which prints as a word where other bools print as digits.
    Variable(bool),
    Text(Rc<String>),
    Record(i64),
    Range {
        first: i64,
        length: i64,
    },
    /// Part of a declared array; `rank` is at least 1.
    Array {
        base: Base,
        start: i64,
        axis: u32,
        rank: u8,
    },
    List(Rc<Vec<Value>>),
}

impl Value {
    /// The checker has made sure that this is a number or a bool.
    pub(crate) fn int(&self) -> i64 {
        match *self {
            Self::Int(value) => value,
            Self::Bool(value) | Self::Variable(value) => value.into(),
            _ => 0,
        }
    }

    pub(crate) fn holds(&self) -> bool {
        self.int() != 0
    }
}

impl Evaluator<'_> {
    pub(super) fn load(&self, block: Block, ty: Type) -> Value {
        let cell = block.start;
        match (ty.base, self.assignment) {
            (base, _) if ty.rank > 0 => Value::Array { base, start: cell, axis: block.axis, rank: ty.rank as u8 },
            (Base::Int, _) => Value::Int(self.instance.params[cell as usize]),
            (Base::Bool, _) => Value::Bool(self.instance.params[cell as usize] != 0),
            (Base::Entity(_), _) => Value::Record(cell),
            (Base::Formula(_), Some(assignment)) => Value::Variable(assignment.boolean(cell)),
            (Base::UnknownInt, Some(assignment)) => Value::Int(assignment.integers[cell as usize]),
            _ => Value::Unknown,
        }
    }

    pub(crate) fn length(&self, list: &Value) -> i64 {
        match list {
            Value::Range { length, .. } => *length,
            Value::Array { axis, .. } => self.instance.axes[*axis as usize].length,
            Value::List(elements) => elements.len() as i64,
            _ => 0,
        }
    }

    pub(crate) fn element(&self, list: &Value, at: i64) -> Value {
        match *list {
            Value::Range { first, .. } => Value::Int(first + at),
            Value::Array { base, start, axis, rank } => {
                let block = Block { start: start + at * self.instance.axes[axis as usize].stride, axis: axis + 1 };
                self.load(block, Type { base, rank: u32::from(rank) - 1 })
            }
            Value::List(ref elements) => elements[at as usize].clone(),
            _ => Value::Unknown,
        }
    }

    /// Appends `value` as `output` prints it. The type tells an empty list of texts from other empty lists.
    pub(super) fn print(&mut self, value: &Value, ty: Type, span: Span, text: &mut String) -> Outcome<()> {
        if let Some(element) = ty.element() {
            let (open, comma, close) = if ty.base == Base::Text { ("", "", "") } else { ("[", ", ", "]") };
            text.push_str(open);
            for at in 0..self.walked_length(value, span)? {
                text.push_str(if at > 0 { comma } else { "" });
                self.tick(span)?;
                self.print(&self.element(value, at), element, span, text)?;
            }
            text.push_str(close);
            return Ok(());
        }
        let before = text.len();
        let _ = match value {
            Value::Text(piece) => text.write_str(piece),
            Value::Variable(value) => write!(text, "{value}"),
            other => write!(text, "{}", other.int()),
        };
        // Text counts against the limit too, or doubling it in each of a few generators would fill the memory.
        self.visited += (text.len() - before) as u64 / 16;
        self.limit_elements(self.visited, span)
    }

    /// A short form for messages.
    pub(super) fn describe(&self, value: &Value) -> String {
        match value {
            Value::Unknown => "?".into(),
            Value::Int(value) => value.to_string(),
            Value::Bool(value) | Value::Variable(value) => value.to_string(),
            Value::Text(text) => format!("{:?}", text.chars().take(20).collect::<String>()),
            Value::Record(record) => self.record_path(*record),
            list => shortened(self.length(list), |at| self.describe(&self.element(list, at))),
        }
    }

    fn record_path(&self, record: i64) -> String {
        match &self.binding {
            Some(binding) if binding.record == Some(record) => binding.path.to_owned(),
            Some(_) => "a record".into(),
            None => self.instance.path(self.model, Base::Entity(0), record).unwrap_or_default(),
        }
    }
}
