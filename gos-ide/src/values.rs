//! The sizes and the values of declarations, for one data file and one solution.

use gos_sema::instance::{Axis, Block, Domain, Instance, cell_count, push_element, shortened};
use gos_sema::model::{Declaration, Model};
use gos_sema::{Assignment, Base, Owner, SymbolId};
use gos_solve::{Job, Report};

use crate::{counted, declaration};

/// How much of an array, or how many records, a hover shows.
const ROWS: usize = 16;
const COLUMNS: i64 = 32;

fn domain_text(domain: &Domain) -> String {
    match domain.bounds() {
        (only, most) if only == most => format!("[{only}]"),
        _ => domain.to_string(),
    }
}

/// A declaration as one job laid it out: once for the viewpoint, and for a field once for each record.
pub(crate) struct Layout<'a> {
    model: &'a Model,
    instance: &'a Instance,
    pub(crate) declaration: &'a Declaration,
    blocks: Vec<(Option<i64>, Block)>,
}

impl<'a> Layout<'a> {
    /// The job may be of an earlier text than `current`, so the declaration is found by what it says.
    pub(crate) fn of(current: &Model, id: SymbolId, job: &'a Job) -> Option<Self> {
        let (model, instance) = (&job.analysis().model, job.instance()?);
        let text = |model: &Model, id| gos_syntax::one_line(model.sources.text(model.symbol(id).declaration));
        let same = |other: &SymbolId| {
            model.symbol(*other).name == current.symbol(id).name
                && std::mem::discriminant(&model.symbol(*other).owner)
                    == std::mem::discriminant(&current.symbol(id).owner)
                && owner_name(model, *other) == owner_name(current, id)
                && text(model, *other) == text(current, id)
        };
        let id =
            if std::ptr::eq(model, current) { id } else { model.all_symbols().map(|(other, _)| other).find(same)? };
        let blocks = match model.symbol(id).owner {
            Owner::Viewpoint(position) => vec![(None, instance.globals[position as usize])],
            Owner::Field { entity, position } => {
                let records = (0..).zip(&instance.records).filter(|(_, record)| record.entity == entity);
                records.map(|(record, _)| (Some(record), instance.field(record, position))).collect()
            }
            _ => return None,
        };
        Some(Self { model, instance, declaration: declaration(model, id)?, blocks })
    }

    fn axes(&self, block: Block) -> &'a [Axis] {
        self.instance.axes_of(block, self.declaration.ty.rank)
    }

    /// As `9 × 9`, with a range where records differ.
    pub(crate) fn size(&self) -> Option<String> {
        let dimension = |at: usize| {
            let lengths = self.blocks.iter().map(|&(_, block)| self.axes(block)[at].length);
            let (least, most) = (lengths.clone().min()?, lengths.max()?);
            Some(if least == most { least.to_string() } else { format!("{least}..{most}") })
        };
        let dimensions: Option<Vec<_>> = (0..self.declaration.sizes.len()).map(dimension).collect();
        dimensions.filter(|dimensions| !dimensions.is_empty()).map(|dimensions| dimensions.join(" × "))
    }

    /// How many variables there are in all, unless this is one variable or none.
    pub(crate) fn variables(&self) -> Option<String> {
        let count: i64 = self.blocks.iter().map(|&(_, block)| cell_count(self.axes(block))).sum();
        (self.declaration.ty.is_unknown() && count != 1).then(|| counted(count as u64, "variable"))
    }

    /// The different domains of integer variables.
    pub(crate) fn domains(&self) -> Vec<String> {
        let filled = self
            .blocks
            .iter()
            .filter(|&&(_, block)| self.declaration.ty.base == Base::UnknownInt && cell_count(self.axes(block)) > 0);
        let mut domains = Vec::new();
        for domain in filled.map(|(_, block)| &self.instance.integers[block.start as usize].domain) {
            if domains.len() < 4 && !domains.contains(&domain) {
                domains.push(domain);
            }
        }
        domains.iter().enumerate().map(|(at, domain)| if at < 3 { domain.to_string() } else { "…".into() }).collect()
    }

    /// The cell and the domain of each integer that the constraints narrow, and how many integers there are in all.
    fn narrowed<'r>(&self, report: &'r Report) -> (Vec<(i64, &'r Domain)>, usize) {
        let domains = report.measures.as_ref().map_or(&[][..], |measures| &measures.domains);
        if self.declaration.ty.base != Base::UnknownInt || domains.is_empty() {
            return (Vec::new(), 0);
        }
        let cells = self.blocks.iter().flat_map(|&(_, block)| block.start..block.start + cell_count(self.axes(block)));
        let mut narrowed: Vec<_> = cells.map(|cell| (cell, &domains[cell as usize])).collect();
        let count = narrowed.len();
        narrowed.retain(|&(cell, domain)| *domain != self.instance.integers[cell as usize].domain);
        (narrowed, count)
    }

    /// What the constraints narrow the integers to, as `6..9`, or if they differ, as `within 0..7`.
    pub(crate) fn narrowed_summary(&self, report: &Report) -> Option<String> {
        let (narrowed, count) = self.narrowed(report);
        let &(_, first) = narrowed.first()?;
        if narrowed.len() < count {
            return Some(format!("{} of {count} narrowed", narrowed.len()));
        }
        if narrowed.iter().all(|&(_, domain)| domain == first) {
            return Some(domain_text(first));
        }
        let least = narrowed.iter().map(|(_, domain)| domain.bounds().0).min()?;
        let most = narrowed.iter().map(|(_, domain)| domain.bounds().1).max()?;
        Some(format!("within {least}..{most}"))
    }

    /// One line if the constraints narrow all the integers alike, else one for each that they narrow.
    pub(crate) fn narrowed_lines(&self, report: &Report) -> Option<String> {
        let (narrowed, count) = self.narrowed(report);
        let &(_, first) = narrowed.first()?;
        if narrowed.len() == count && narrowed.iter().all(|&(_, domain)| domain == first) {
            return Some(format!("{} in {}", self.model.symbol(self.declaration.symbol).name, domain_text(first)));
        }
        let mut lines = Vec::new();
        for &(cell, domain) in narrowed.iter().take(ROWS) {
            let path = self.instance.path(self.model, Base::UnknownInt, cell)?;
            lines.push(format!("{path} in {}", domain_text(domain)));
        }
        lines.extend((narrowed.len() > ROWS).then(|| format!("// and {} more", narrowed.len() - ROWS)));
        Some(lines.join("\n"))
    }

    /// A line for each block, as `name = value`.
    pub(crate) fn params(&self) -> Option<String> {
        let is_bool = self.declaration.ty.base == Base::Bool;
        let cell = |cell: i64| match self.instance.params[cell as usize] {
            value if is_bool => (value != 0).to_string(),
            value => value.to_string(),
        };
        let line = |name, block: Block| format!("{name} = {}", nested(self.axes(block), block.start, &cell));
        (is_bool || self.declaration.ty.base == Base::Int).then(|| self.lines(line)).flatten()
    }

    /// A matrix is a grid, and an array of bools with more dimensions is the list of its true cells.
    pub(crate) fn solution(&self, assignment: &Assignment) -> Option<String> {
        let is_int = self.declaration.ty.base == Base::UnknownInt;
        let number =
            |cell: i64| if is_int { assignment.integers[cell as usize] } else { assignment.boolean(cell).into() };
        let word = |cell: i64| assignment.text(self.declaration.ty.base, cell);
        let line = |name: String, block: Block| match *self.axes(block) {
            [rows, columns] if self.blocks.len() == 1 => {
                format!("{name} =\n{}", grid(rows.length, columns.length, block.start, number))
            }
            [row] => format!("{name} = {}", grid(1, row.length, block.start, number)),
            ref axes @ [_, _, ..] if !is_int => {
                let holding: Vec<_> =
                    (0..cell_count(axes)).filter(|offset| assignment.boolean(block.start + offset)).collect();
                let mut text = format!("{name} is true in {}", counted(holding.len() as u64, "cell"));
                for (at, &offset) in holding.iter().take(2 * ROWS / self.blocks.len().min(4)).enumerate() {
                    push_element(&mut text, if at % 4 == 0 { "\n" } else { "  " }, axes, offset);
                }
                text + if holding.len() > 2 * ROWS / self.blocks.len().min(4) { " …" } else { "" }
            }
            ref axes => format!("{name} = {}", nested(axes, block.start, &word)),
        };
        self.declaration.ty.is_unknown().then(|| self.lines(line)).flatten()
    }

    fn lines(&self, line: impl Fn(String, Block) -> String) -> Option<String> {
        let name = &self.model.symbol(self.declaration.symbol).name;
        let path = |record| self.instance.path(self.model, Base::Entity(0), record);
        let lines = self.blocks.iter().take(ROWS).map(|&(record, block)| {
            line(record.and_then(path).map_or_else(|| name.to_string(), |path| format!("{path}.{name}")), block)
        });
        let lines: Vec<_> = lines.chain((self.blocks.len() > ROWS).then(|| "…".into())).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}

pub(crate) fn owner_name(model: &Model, id: SymbolId) -> Option<&str> {
    let Owner::Field { entity, .. } = model.symbol(id).owner else { return None };
    Some(&model.symbol(model.entities[entity as usize].symbol).name)
}

fn nested(axes: &[Axis], start: i64, cell: &dyn Fn(i64) -> String) -> String {
    match axes.split_first() {
        Some((axis, inner)) => shortened(axis.length, |at| nested(inner, start + at * axis.stride, cell)),
        None => cell(start),
    }
}

fn grid(rows: i64, columns: i64, start: i64, number: impl Fn(i64) -> i64) -> String {
    let row =
        |row: i64| (0..columns.min(COLUMNS)).map(|column| number(start + row * columns + column).to_string()).collect();
    let cells: Vec<Vec<_>> = (0..rows).take(ROWS).map(row).collect();
    let width = cells.iter().flatten().map(String::len).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let cells = row.iter().map(|cell| format!("{cell:>width$}")).chain((columns > COLUMNS).then(|| "…".into()));
        cells.collect::<Vec<_>>().join(" ")
    };
    cells.iter().map(line).chain((rows as usize > ROWS).then(|| "…".into())).collect::<Vec<_>>().join("\n")
}
