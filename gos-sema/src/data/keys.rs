//! Which declaration each key of a data file is for. It needs no sizes, and reads on past any mistake.

use gos_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::{Analysis, Base, Owner, SymbolId, SymbolKind};

/// A key of an object that stands for the viewpoint or for a record.
#[derive(Debug)]
#[non_exhaustive]
pub struct DataKey {
    pub name: String,
    /// Without the quotes.
    pub range: TextRange,
    /// The entity of the record, or none for the viewpoint.
    pub entity: Option<u32>,
    pub symbol: Option<SymbolId>,
}

/// What the objects in a value stand for.
#[derive(Clone, Copy)]
enum Holds {
    Members(Option<u32>),
    Anything,
}

struct Bracket {
    is_object: bool,
    holds: Holds,
    /// What its current value holds.
    inner: Holds,
}

/// The keys in `text`, in order.
pub fn data_keys(analysis: &Analysis, text: &str) -> Vec<DataKey> {
    let model = &analysis.model;
    let mut members = FxHashMap::default();
    for (id, symbol) in model.all_symbols() {
        let entity = match symbol.owner {
            Owner::Viewpoint(_) => None,
            Owner::Field { entity, .. } => Some(entity),
            _ => continue,
        };
        members.entry((entity, symbol.name.to_string())).or_insert(id);
    }
    // A record with a syntax error in its size has no type, but still starts with its entity's name.
    let entity_at: FxHashMap<_, _> = (analysis.index.references.iter())
        .filter_map(|&(span, id)| match model.symbol(id).ty.base {
            Base::Entity(entity) if model.symbol(id).kind == SymbolKind::Entity => Some((span.position(), entity)),
            _ => None,
        })
        .collect();

    let (bytes, mut at, mut previous) = (text.as_bytes(), 0, b' ');
    let (mut keys, mut open) = (Vec::new(), Vec::<Bracket>::new());
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            b'{' | b'[' => {
                let holds = open.last().map_or(Holds::Members(None), |outer| outer.inner);
                let is_object = byte == b'{';
                open.push(Bracket { is_object, holds, inner: if is_object { Holds::Anything } else { holds } });
            }
            // A stray bracket closes nothing, and an object ends the arrays that were left open in it.
            b']' => drop(open.pop_if(|inner| !inner.is_object)),
            b'}' => while open.pop().is_some_and(|inner| !inner.is_object) {},
            b'/' | b'#' => {
                let end =
                    if text[at..].starts_with('*') { text[at..].find("*/") } else { text[at..].find(['\n', '\r']) };
                at = end.map_or(text.len(), |length| at + length + 1 + usize::from(bytes[at] == b'*'));
                continue;
            }
            b'"' | b'\'' => {
                let (start, end) = (at, string_end(bytes, at, byte));
                at = text.len().min(end + 1);
                let has_colon = text[at..].trim_start().starts_with(':');
                while has_colon && open.pop_if(|inner| !inner.is_object).is_some() {}
                let is_key = has_colon || matches!(previous, b'{' | b',');
                if let Some(Bracket { is_object: true, holds: Holds::Members(entity), inner }) = open.last_mut()
                    && is_key
                {
                    let name = serde_json::from_str(&text[start - 1..at]).unwrap_or_else(|_| text[start..end].into());
                    let member = (*entity, name);
                    let symbol = members.get(&member).copied();
                    let record = symbol.and_then(|id| entity_at.get(&model.symbol(id).declaration.position()));
                    *inner = record.map_or(Holds::Anything, |&entity| Holds::Members(Some(entity)));
                    let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
                    keys.push(DataKey { name: member.1, range, entity: member.0, symbol });
                }
            }
            _ if byte.is_ascii_whitespace() => continue,
            _ => {}
        }
        previous = byte;
    }
    keys
}

/// The offset of the closing quote, or else of the line's end.
fn string_end(bytes: &[u8], start: usize, quote: u8) -> usize {
    let mut escaped = false;
    let length = bytes[start..].iter().position(|&byte| {
        let ends = matches!(byte, b'\n' | b'\r') || (byte == quote && !escaped);
        escaped = byte == b'\\' && !escaped;
        ends
    });
    length.map_or(bytes.len(), |length| start + length)
}
