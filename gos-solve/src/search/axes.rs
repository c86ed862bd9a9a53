//! The rows and columns of the model's arrays, which say what belongs together in the problem.

use gos_sema::Base;
use gos_sema::instance::{Block, cell_count};
use gos_sema::model::Declaration;

use crate::flat::Var;
use crate::ground::{Grounding, Problem};
use crate::presolve::Reduced;

/// One dimension of an array: for each index, the variables that have it there. Those that presolve fixed are left out.
pub(crate) type Axis = Vec<Vec<Var>>;

struct Walk<'a> {
    problem: &'a Problem,
    grounding: &'a Grounding,
    reduced: &'a Reduced,
}

pub(super) fn axes(problem: &Problem, grounding: &Grounding, reduced: &Reduced) -> Vec<Axis> {
    let (walk, mut found) = (Walk { problem, grounding, reduced }, Vec::new());
    for (declaration, &block) in problem.model().viewpoint.iter().zip(&problem.instance.globals) {
        walk.add_axes(declaration, &[block], &mut found);
    }
    found.retain(|axis| axis.iter().filter(|slice| !slice.is_empty()).count() > 1);
    found
}

impl Walk<'_> {
    /// A field has one block in each record, and they share its axes.
    fn add_axes(&self, declaration: &Declaration, blocks: &[Block], found: &mut Vec<Axis>) {
        let (instance, ty) = (&self.problem.instance, declaration.ty);
        if matches!(ty.base, Base::Int | Base::Bool) {
            return;
        }
        let (mut own, mut records) = (vec![Axis::new(); ty.rank as usize], Vec::new());
        for &block in blocks {
            let layout = instance.axes_of(block, ty.rank);
            for offset in 0..cell_count(layout) {
                for (axis, dimension) in own.iter_mut().zip(layout) {
                    axis.resize(axis.len().max(dimension.length as usize), Vec::new());
                    let index = offset / dimension.stride % dimension.length;
                    self.add_variables(ty.base, block.start + offset, &mut axis[index as usize]);
                }
                records.extend(matches!(ty.base, Base::Entity(_)).then_some(block.start + offset));
            }
        }
        found.append(&mut own);
        for (position, field) in (0..).zip(self.fields(ty.base)) {
            let blocks: Vec<_> = records.iter().map(|&record| instance.field(record, position)).collect();
            self.add_axes(field, &blocks, found);
        }
    }

    fn fields(&self, base: Base) -> &[Declaration] {
        match base {
            Base::Entity(entity) => &self.problem.model().entities[entity as usize].fields,
            _ => &[],
        }
    }

    fn add_variables(&self, base: Base, cell: i64, slice: &mut Vec<Var>) {
        let variable = match base {
            Base::Formula(_) => Some(cell as Var),
            Base::UnknownInt => self.grounding.extras.integers[cell as usize].terms.first().map(|term| term.0),
            _ => None,
        };
        let image = variable.map(|variable| self.reduced.images[variable as usize]);
        slice.extend(image.filter(|image| image.factor != 0).map(|image| image.variable));
        for (position, field) in
            (0..).zip(self.fields(base)).filter(|(_, field)| !matches!(field.ty.base, Base::Int | Base::Bool))
        {
            let block = self.problem.instance.field(cell, position);
            for offset in 0..cell_count(self.problem.instance.axes_of(block, field.ty.rank)) {
                self.add_variables(field.ty.base, block.start + offset, slice);
            }
        }
    }
}
