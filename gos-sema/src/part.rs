//! Walking a declared value, whether or not its rows are of one length. It is unstable.

use std::fmt::Write;

use crate::instance::{Block, Instance, cell_count};
use crate::model::{Declaration, Model};
use crate::{Base, EnumId, Refinement};

/// A declared array, a row of one, or a single value.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub block: Block,
    pub rank: u32,
    /// Its elements are in [`Instance::rows`].
    pub is_ragged: bool,
}

impl Part {
    pub fn of(declaration: &Declaration, block: Block) -> Self {
        Self { block, rank: declaration.ty.rank, is_ragged: declaration.is_ragged() }
    }

    /// Nothing for a single value, whose cell is the start of its block.
    pub fn length(self, instance: &Instance) -> Option<i64> {
        (self.rank > 0).then(|| instance.axes[self.block.axis as usize].length)
    }

    pub fn element(self, instance: &Instance, at: i64) -> Self {
        let Block { start, axis } = self.block;
        let block = match self.is_ragged {
            true => instance.rows[(start + at) as usize].part.block,
            false => Block { start: start + at * instance.axes[axis as usize].stride, axis: axis + 1 },
        };
        Self { block, rank: self.rank - 1, is_ragged: self.is_ragged && self.rank > 2 }
    }

    /// Calls `visit` with the indices and the cell of each single value, in order.
    pub fn for_each_cell(self, instance: &Instance, visit: &mut dyn FnMut(&[i64], i64)) {
        self.visit(instance, false, &mut Vec::new(), &mut |indices, part| visit(indices, part.block.start));
    }

    /// As [`Self::for_each_cell`], with each set whole.
    pub fn for_each_value(self, instance: &Instance, visit: &mut dyn FnMut(&[i64], Self)) {
        self.visit(instance, true, &mut Vec::new(), visit);
    }

    fn visit(self, instance: &Instance, keeps_sets: bool, indices: &mut Vec<i64>, visit: &mut dyn FnMut(&[i64], Self)) {
        let length = self.length(instance).filter(|_| !keeps_sets || self.universe(instance).is_none());
        let Some(length) = length else { return visit(indices, self) };
        for at in 0..length {
            indices.push(at);
            self.element(instance, at).visit(instance, keeps_sets, indices, visit);
            indices.pop();
        }
    }

    /// The indices of a cell, if it is one of these.
    pub(crate) fn indices_of(self, instance: &Instance, cell: i64) -> Option<Vec<i64>> {
        if self.is_ragged {
            let within = |at| Some([vec![at], self.element(instance, at).indices_of(instance, cell)?].concat());
            return (0..self.length(instance)?).find_map(within);
        }
        let (axes, offset) = (instance.axes_of(self.block, self.rank), cell - self.block.start);
        let indices = || axes.iter().map(|axis| offset / axis.stride % axis.length).collect();
        (0..cell_count(axes)).contains(&offset).then(indices)
    }
}

/// An element of a ragged array.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub part: Part,
    pub base: Base,
}

impl Instance {
    /// The name of the member at this position, if the value is one.
    #[doc(hidden)]
    pub fn member_name(&self, of: Option<EnumId>, position: i64) -> Option<&str> {
        self.members.get(of?.index())?.get(position)
    }

    /// The position of the member of this name, or what is wrong.
    #[doc(hidden)]
    pub fn member_position(&self, model: &Model, of: EnumId, name: &str) -> Result<i64, String> {
        let members = &self.members[of.index()];
        let problem = || format!("`{}` has no member {name:?}; {}", model.enum_name(of), members.advice(name));
        members.position(name).ok_or_else(problem)
    }

    /// An int as it prints: as a name if it is a member.
    #[doc(hidden)]
    pub fn int_text(&self, of: Option<EnumId>, value: i64) -> String {
        self.member_name(of, value).map_or_else(|| value.to_string(), str::to_owned)
    }

    /// Appends `[Ann][0]`.
    #[doc(hidden)]
    pub fn push_indices(&self, path: &mut String, array: Refinement, indices: &[i64]) {
        for (dimension, &index) in indices.iter().enumerate() {
            let _ = match self.member_name(array.axis(dimension), index) {
                Some(name) => write!(path, "[{name}]"),
                None => write!(path, "[{index}]"),
            };
        }
    }
}
