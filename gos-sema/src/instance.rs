//! A model's declarations laid out for one data file.
//!
//! Every value has a *cell*, an `i64` whose meaning depends on its type: for a param, a position in
//! [`Instance::params`]; for a Boolean variable, its DIMACS number; for an integer variable, a position in
//! [`Instance::integers`]; for a record, a position in [`Instance::records`]. An array's cells are consecutive.

use std::sync::Arc;

use crate::model::{Declaration, Model};
use crate::{Base, EnumId, Names, Part, Row, SymbolId};

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Instance {
    /// One for each declaration of the viewpoint.
    pub globals: Vec<Block>,
    /// Ints, bools as 0 or 1, and members and texts as their positions.
    pub params: Vec<i64>,
    /// How many Boolean variables the viewpoint has.
    pub booleans: u32,
    pub integers: Vec<IntegerVariable>,
    pub records: Vec<Record>,
    pub(crate) fields: Vec<Block>,
    pub axes: Vec<Axis>,
    /// The elements of ragged arrays. The block of such an array starts here, and its axes give it no cells.
    #[doc(hidden)]
    pub rows: Vec<Row>,
    #[doc(hidden)]
    pub texts: Names,
    /// By enum.
    #[doc(hidden)]
    pub members: Vec<Names>,
    /// By the axis of a set's Booleans: the elements that they stand for.
    #[doc(hidden)]
    pub universes: rustc_hash::FxHashMap<u32, Domain>,
}

/// Where a declared value or array is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    /// The first cell.
    pub start: i64,
    /// The position in [`Instance::axes`] of the first dimension; the others follow it.
    pub axis: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub length: i64,
    pub stride: i64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    pub entity: u32,
    /// The position in `Instance::fields` of the first field; the others follow it.
    pub(crate) first_field: u32,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IntegerVariable {
    pub symbol: SymbolId,
    pub domain: Domain,
}

/// A set of ints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Domain {
    /// Both ends are included.
    Range(i64, i64),
    /// Ascending, with at least one hole.
    Values(Arc<[i64]>),
}

impl Domain {
    pub fn of(mut values: Vec<i64>) -> Self {
        values.sort_unstable();
        values.dedup();
        match values[..] {
            [] => Self::Range(1, 0),
            [first, .., last] if first.abs_diff(last) >= values.len() as u64 => Self::Values(values.into()),
            [first, ..] => Self::Range(first, values[values.len() - 1]),
        }
    }

    pub fn contains(&self, value: i64) -> bool {
        match self {
            Self::Range(low, high) => (*low..=*high).contains(&value),
            Self::Values(values) => values.binary_search(&value).is_ok(),
        }
    }

    /// The least and the greatest value. For an empty domain they are the wrong way round.
    pub fn bounds(&self) -> (i64, i64) {
        match self {
            Self::Range(low, high) => (*low, *high),
            Self::Values(values) => (values[0], values[values.len() - 1]),
        }
    }

    pub fn size(&self) -> u64 {
        match self {
            Self::Range(low, high) if low > high => 0,
            Self::Range(low, high) => low.abs_diff(*high).saturating_add(1),
            Self::Values(values) => values.len() as u64,
        }
    }
}

impl std::fmt::Display for Domain {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Range(low, high) => write!(f, "{low}..{high}"),
            Self::Values(values) => f.write_str(&shortened(values.len() as i64, |at| values[at as usize].to_string())),
        }
    }
}

/// `[a, b, c, …]`, with at most a few elements.
pub fn shortened(length: i64, mut element: impl FnMut(i64) -> String) -> String {
    let mut text = String::from("[");
    for at in 0..length {
        text += if at > 0 { ", " } else { "" };
        if text.len() > 32 {
            text += "…";
            break;
        }
        text += &element(at);
    }
    text + "]"
}

/// Appends the axes of an array with these sizes. Returns its number of cells, or `None` past `limit`.
pub fn lay_out(sizes: &[i64], limit: u64, axes: &mut Vec<Axis>) -> Option<i64> {
    // An empty dimension does not excuse a huge one, which loops would still walk.
    let walked = sizes.iter().try_fold(1i64, |product, &size| product.checked_mul(size.max(1)))?;
    if walked as u64 > limit {
        return None;
    }
    let strides = (1..=sizes.len()).map(|inner| sizes[inner..].iter().product());
    axes.extend(sizes.iter().zip(strides).map(|(&length, stride)| Axis { length, stride }));
    Some(sizes.iter().product())
}

impl Instance {
    pub fn axes_of(&self, block: Block, rank: u32) -> &[Axis] {
        &self.axes[block.axis as usize..][..rank as usize]
    }

    #[inline]
    pub fn field(&self, record: i64, position: u32) -> Block {
        self.fields[(self.records[record as usize].first_field + position) as usize]
    }

    /// Calls `visit` with the path, the type and the cell of each variable, in declaration order. The Booleans of a set
    /// have paths such as `3 in s`.
    pub fn for_each_variable(&self, model: &Model, visit: &mut dyn FnMut(&str, Base, i64)) {
        self.for_each_unknown(model, &mut |path, declaration, part| match part.universe(self) {
            None => visit(path, declaration.ty.base, part.block.start),
            Some(universe) => {
                for (cell, element) in (part.block.start..).zip(universe.values()) {
                    let element = self.int_text(declaration.refinement.member, element);
                    visit(&format!("{element} in {path}"), declaration.ty.base, cell);
                }
            }
        });
    }

    /// As [`Self::for_each_variable`], with each set whole. It is unstable.
    #[doc(hidden)]
    pub fn for_each_unknown(&self, model: &Model, visit: &mut dyn FnMut(&str, &Declaration, Part)) {
        let mut path = String::new();
        for (declaration, &block) in model.viewpoint.iter().zip(&self.globals) {
            self.walk(model, declaration, block, &mut path, visit);
        }
    }

    fn walk(
        &self,
        model: &Model,
        declaration: &Declaration,
        block: Block,
        path: &mut String,
        visit: &mut dyn FnMut(&str, &Declaration, Part),
    ) {
        if declaration.ty.is_param() {
            return;
        }
        let outer = path.len();
        Part::of(declaration, block).for_each_value(self, &mut |indices, part| {
            path.push_str(&model.symbol(declaration.symbol).name);
            self.push_indices(path, declaration.refinement, indices);
            if let Base::Entity(entity) = declaration.ty.base {
                path.push('.');
                for (position, field) in (0..).zip(&model.entities[entity as usize].fields) {
                    self.walk(model, field, self.field(part.block.start, position), path, visit);
                }
            } else {
                visit(path, declaration, part);
            }
            path.truncate(outer);
        });
    }

    /// The path of a variable or a record, such as `teams[1].works[2]`, if the viewpoint has it.
    pub fn path(&self, model: &Model, base: Base, cell: i64) -> Option<String> {
        let Place { path, element } = self.place(model, base, cell, &|of, position| self.int_text(of, position))?;
        Some(element.map_or(path.clone(), |element| format!("{element} in {path}")))
    }

    /// `int_text` writes an index or an element that may be a member. It is unstable.
    #[doc(hidden)]
    pub fn place(
        &self,
        model: &Model,
        base: Base,
        cell: i64,
        int_text: &dyn Fn(Option<EnumId>, i64) -> String,
    ) -> Option<Place> {
        let find = |declaration: &Declaration, block: Block| {
            let same_kind = std::mem::discriminant(&declaration.ty.base) == std::mem::discriminant(&base);
            let mut indices = same_kind.then(|| Part::of(declaration, block).indices_of(self, cell))??;
            let refinement = declaration.refinement;
            let universe = refinement.is_set.then(|| &self.universes[&(block.axis + declaration.ty.rank - 1)]);
            let element = universe.and_then(|universe| Some(int_text(refinement.member, universe.nth(indices.pop()?))));
            let mut path = model.symbol(declaration.symbol).name.to_string();
            for (dimension, &index) in indices.iter().enumerate() {
                path += &format!("[{}]", int_text(refinement.axis(dimension), index));
            }
            Some(Place { path, element })
        };
        let global =
            model.viewpoint.iter().zip(&self.globals).find_map(|(declaration, &block)| find(declaration, block));
        global.or_else(|| {
            (0..).zip(&self.records).find_map(|(owner, record)| {
                let fields = &model.entities[record.entity as usize].fields;
                let blocks = self.fields.get(record.first_field as usize..)?;
                let inner = fields.iter().zip(blocks).find_map(|(field, &block)| find(field, block))?;
                let outer = self.place(model, Base::Entity(record.entity), owner, int_text)?;
                Some(Place { path: format!("{}.{}", outer.path, inner.path), ..inner })
            })
        })
    }
}

/// The path of a variable or a record; or that of a set, and the element that one of its Booleans stands for. It is
/// unstable.
#[doc(hidden)]
pub struct Place {
    pub path: String,
    pub element: Option<String>,
}

pub fn cell_count(axes: &[Axis]) -> i64 {
    axes.first().map_or(1, |axis| axis.length * axis.stride)
}

/// Appends `name[i][j]` for the cell at `offset`.
pub fn push_element(path: &mut String, name: &str, axes: &[Axis], offset: i64) {
    use std::fmt::Write;
    path.push_str(name);
    for axis in axes {
        let _ = write!(path, "[{}]", offset / axis.stride % axis.length);
    }
}
