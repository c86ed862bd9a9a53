//! Making up the values that a data file lacks.
//!
//! The binder does the work: it takes a placeholder for each missing param, so later sizes and domains follow from
//! the earlier placeholders. The text is then read off the instance.

use gos_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::json::Json;
use super::{Binder, Source};
use crate::eval::{Outcome, Stop, UNAVAILABLE};
use crate::instance::{Block, Domain};
use crate::model::{Declaration, ExprKind, Root, Step, StepKind};
use crate::{Analysis, Base, Budget, EnumId, Names, Part, Refinement, SymbolId, SymbolKind, TextEdit};

/// The placeholders to try for an int, in order.
const CANDIDATES: [i64; 11] = [2, 1, 3, 4, 5, 6, 8, 9, 16, 100, 0];
const MOST_ATTEMPTS: usize = 200;
const INDENT: &str = "  ";

#[derive(Clone, Default)]
pub(super) struct Placeholders<'a> {
    usual: i64,
    chosen: FxHashMap<SymbolId, i64>,
    /// By a param's path, the length of an array in the data that has it as a size.
    lengths: FxHashMap<String, i64>,
    /// Each object that lacks a key, with the key's declaration and value.
    pub(super) gaps: Vec<(Json<'a>, &'a Declaration, Block)>,
}

/// The edits that add every missing key to `text`, which may be empty. Nothing if it is not a JSON object, or if the
/// values would be past the budget.
pub fn missing_data(analysis: &Analysis, text: &str, budget: &Budget) -> Option<Vec<TextEdit>> {
    let is_blank = text.trim().is_empty();
    let root = Json::parse(if is_blank { "{}" } else { text }).ok().filter(|root| root.members().is_some())?;
    let attempt = |placeholders: Placeholders<'_>| {
        let Placeholders { usual, chosen, lengths, .. } = placeholders;
        let mut binder = Binder::new(&analysis.model, budget);
        binder.placeholders = Some(Placeholders { usual, chosen, lengths, gaps: Vec::new() });
        binder.members(&analysis.model.viewpoint, Source::Value(root), None).ok().map(|()| binder)
    };
    // An array's length is met only after its size was made up, and may uncover further arrays.
    let mut start = Placeholders { usual: CANDIDATES[0], ..Placeholders::default() };
    let mut best = loop {
        let binder = attempt(start.clone())?;
        let found = binder.placeholders.as_ref()?.lengths.clone();
        if std::mem::replace(&mut start.lengths, found).len() == start.lengths.len() {
            break binder;
        }
    };
    let ints = analysis.model.all_symbols().filter(|(_, s)| s.kind == SymbolKind::Param && s.ty.base == Base::Int);
    let targets: Vec<_> = [None].into_iter().chain(ints.map(|(id, _)| Some(id))).collect();
    let changes = targets.iter().flat_map(|&target| CANDIDATES.map(|value| (target, value)));
    for (target, value) in changes.cycle().take(MOST_ATTEMPTS.min(2 * targets.len() * CANDIDATES.len())) {
        if best.faults() == 0 || budget.poll().is_err() {
            break;
        }
        let mut changed = best.placeholders.clone()?;
        match target {
            Some(id) => drop(changed.chosen.insert(id, value)),
            None => changed.usual = value,
        }
        best = attempt(changed).filter(|binder| binder.faults() < best.faults()).unwrap_or(best);
    }

    let mut gaps = best.placeholders.take()?.gaps;
    gaps.sort_by_key(|(object, ..)| object.span().range.start());
    let objects = gaps.chunk_by(|a, b| a.0.span() == b.0.span());
    let mut edits: Vec<_> =
        objects.map(|gaps| best.insertion(if is_blank { "{}" } else { text }, root, gaps)).collect();
    if is_blank {
        let members = edits.first().map_or("", |edit| &edit.text);
        edits = vec![TextEdit::replace(TextRange::up_to(TextSize::of(text)), format!("{{{members}}}\n"))];
    }
    edits.sort_by_key(|edit| edit.range.start());
    Some(edits)
}

impl Binder<'_> {
    /// Stores placeholders for a param.
    pub(super) fn make_up(&mut self, declaration: &Declaration, count: i64, domain: Option<Domain>) -> Outcome<()> {
        let placeholders = self.placeholders.as_ref().ok_or(Stop::Unavailable)?;
        let known = placeholders.lengths.get(&self.path).or(placeholders.chosen.get(&declaration.symbol));
        let wanted = known.copied().unwrap_or(placeholders.usual);
        let value = match domain {
            _ if declaration.ty.base == Base::Text => self.instance.texts.add(""),
            _ if declaration.ty.base == Base::Bool || count == 0 => 0,
            None if declaration.refinement.member.is_some() => 0,
            None => wanted,
            Some(Domain::Range(low, high)) if low <= high => wanted.clamp(low, high),
            Some(Domain::Values(values)) => values[values.partition_point(|&v| v < wanted).min(values.len() - 1)],
            Some(_) => return Err(Stop::Unavailable),
        };
        self.instance.params.extend((0..count).map(|_| value));
        Ok(())
    }

    /// For a size that is `[]`, and for an enum.
    pub(super) fn made_up_length(&self) -> i64 {
        self.placeholders.as_ref().map_or(0, |placeholders| placeholders.usual)
    }

    pub(super) fn made_up_members(&self, of: EnumId) -> Names {
        let mut names = Names::default();
        for number in 1..=self.made_up_length().max(1) {
            names.add(&format!("{} {number}", self.model.enum_name(of)));
        }
        names
    }

    /// Notes the length that the data gives a dimension, if its size is a plain name.
    pub(super) fn note_length(&mut self, declaration: &Declaration, dimension: usize, length: usize) {
        let Some(placeholders) = &mut self.placeholders else { return };
        let name = |declaration: &Declaration| &self.model.symbol(declaration.symbol).name;
        let ExprKind::Access(root, steps) = &declaration.sizes[dimension].kind else { return };
        let path = match (root, &steps[..], self.record) {
            (Root::Global(position), [], _) => name(&self.model.viewpoint[*position as usize]).to_string(),
            (Root::Slot(_), [Step { kind: StepKind::Field(position), .. }], Some(record)) => {
                let entity = &self.model.entities[self.instance.records[record as usize].entity as usize];
                format!("{}.{}", &self.path[..self.record_path], name(&entity.fields[*position as usize]))
            }
            _ => return,
        };
        // A longer array is only a warning.
        let shortest = placeholders.lengths.entry(path).or_insert(length as i64);
        *shortest = (length as i64).min(*shortest);
    }

    fn faults(&self) -> usize {
        let blocks = self.instance.globals.iter().chain(&self.instance.fields);
        let errors = self.binding.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        blocks.filter(|block| block.start == UNAVAILABLE).count() + errors.count()
    }

    /// Adds members after an object's last, laid out as that one is.
    fn insertion(&self, text: &str, root: Json, gaps: &[(Json, &Declaration, Block)]) -> TextEdit {
        let object = gaps[0].0.span().range;
        let last = gaps[0].0.members().and_then(|mut members| members.pop());
        let indent = match &last {
            Some(last) => {
                let before = &text[..last.key.span().range.start().into()];
                let line_start = before.trim_end_matches([' ', '\t']);
                line_start.ends_with(['\n', '\r']).then(|| &before[line_start.len()..])
            }
            None => (object == root.span().range).then_some(INDENT),
        };
        let mut added = String::new();
        for (at, &(_, declaration, block)) in gaps.iter().enumerate() {
            separate(&mut added, at > 0 || last.is_some(), indent);
            self.write_member(&mut added, declaration, block, indent);
        }
        if last.is_none() && indent.is_some() && !text[object].contains(['\n', '\r']) {
            added.push('\n');
        }
        TextEdit::insert(last.map_or(object.start() + TextSize::of('{'), |last| last.value.span().range.end()), added)
    }

    /// With no `indent`, it stays on one line.
    fn write_member(&self, text: &mut String, declaration: &Declaration, block: Block, indent: Option<&str>) {
        *text += &format!("\"{}\": ", self.model.symbol(declaration.symbol).name);
        match (block.start, declaration.ty.rank) {
            (UNAVAILABLE, 0) => text.push('0'),
            (UNAVAILABLE, _) => text.push_str("[]"),
            _ => self.write_value(text, (declaration, declaration.refinement), Part::of(declaration, block), indent),
        }
    }

    fn write_value(&self, text: &mut String, of: (&Declaration, Refinement), part: Part, indent: Option<&str>) {
        let (declaration, refinement) = of;
        let Some(length) = part.length(&self.instance) else {
            return self.write_single(text, declaration, part.block.start);
        };
        let is_tall = length > 0 && (part.rank > 1 || matches!(declaration.ty.base, Base::Entity(_)));
        let deeper = indent.filter(|_| is_tall).map(|indent| format!("{indent}{INDENT}"));
        let [open, close] = if refinement.axis(0).is_some() { ['{', '}'] } else { ['[', ']'] };
        text.push(open);
        for at in 0..length {
            separate(text, at > 0, deeper.as_deref());
            if let Some(name) = self.instance.member_name(refinement.axis(0), at) {
                *text += &format!("{}: ", Value::from(name));
            }
            let element = part.element(&self.instance, at);
            self.write_value(text, (declaration, refinement.element()), element, deeper.as_deref());
        }
        separate(text, false, indent.filter(|_| is_tall));
        text.push(close);
    }

    fn write_single(&self, text: &mut String, declaration: &Declaration, cell: i64) {
        match declaration.ty.base {
            Base::Entity(entity) => {
                let fields = (0..).zip(&self.model.entities[entity as usize].fields);
                text.push('{');
                for (at, (position, field)) in fields.filter(|(_, field)| self.model.needs_data(field)).enumerate() {
                    separate(text, at > 0, None);
                    self.write_member(text, field, self.instance.field(cell, position), None);
                }
                text.push('}');
            }
            Base::Bool => text.push_str("false"),
            Base::Text => text.push_str("\"\""),
            _ => {
                let value = self.instance.params[cell as usize];
                let name = self.instance.member_name(declaration.refinement.member, value);
                *text += &name.map_or(Value::from(value), Value::from).to_string();
            }
        }
    }
}

fn separate(text: &mut String, has_comma: bool, indent: Option<&str>) {
    text.push_str(if has_comma { "," } else { "" });
    match indent {
        Some(indent) => text.extend(["\n", indent]),
        None => text.push_str(if has_comma { " " } else { "" }),
    }
}
