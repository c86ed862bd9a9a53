//! The rows and columns of the model's arrays, which say what belongs together in the problem.

use gos_sema::Base;
use gos_sema::instance::{Block, cell_count};
use gos_sema::model::Declaration;

use crate::flat::Var;
use crate::ground::{Grounding, Problem};
use crate::presolve::Reduced;

/// One dimension of an array: for each index, the variables that have it there.
pub(crate) type Axis = Vec<Vec<Var>>;

/// A declaration of variables or records. That of a field stands for the field of every record.
pub(super) struct Array {
    pub(super) variables: Vec<Var>,
    pub(super) axes: Vec<Axis>,
}

struct Walk<'a> {
    problem: &'a Problem,
    grounding: &'a Grounding,
}

pub(super) fn arrays(problem: &Problem, grounding: &Grounding) -> Vec<Array> {
    let (walk, mut found) = (Walk { problem, grounding }, Vec::new());
    for (declaration, &block) in problem.model().viewpoint.iter().zip(&problem.instance.globals) {
        walk.add_arrays(declaration, &[block], &mut found);
    }
    found
}

/// In the variables of the reduced problem, without those that presolve fixed.
pub(super) fn reduced_axes(arrays: &[Array], reduced: &Reduced) -> Vec<Axis> {
    let slice = |slice: &Vec<Var>| {
        let images = slice.iter().map(|&variable| reduced.images[variable as usize]);
        images.filter(|image| image.factor != 0).map(|image| image.variable).collect()
    };
    let axes = arrays.iter().flat_map(|array| &array.axes).map(|axis| axis.iter().map(slice).collect::<Axis>());
    axes.filter(|axis| axis.iter().filter(|slice| !slice.is_empty()).count() > 1).collect()
}

fn is_param(declaration: &Declaration) -> bool {
    matches!(declaration.ty.base, Base::Int | Base::Bool)
}

impl Walk<'_> {
    /// A field has one block in each record, and they share its axes.
    fn add_arrays(&self, declaration: &Declaration, blocks: &[Block], found: &mut Vec<Array>) {
        let (instance, ty) = (&self.problem.instance, declaration.ty);
        if is_param(declaration) {
            return;
        }
        let mut array = Array { variables: Vec::new(), axes: vec![Axis::new(); ty.rank as usize] };
        let mut records = Vec::new();
        for &block in blocks {
            let layout = instance.axes_of(block, ty.rank);
            for offset in 0..cell_count(layout) {
                let first = array.variables.len();
                self.add_variables(ty.base, block.start + offset, &mut array.variables);
                for (axis, dimension) in array.axes.iter_mut().zip(layout) {
                    axis.resize(axis.len().max(dimension.length as usize), Vec::new());
                    axis[(offset / dimension.stride % dimension.length) as usize].extend(&array.variables[first..]);
                }
                records.extend(matches!(ty.base, Base::Entity(_)).then_some(block.start + offset));
            }
        }
        if !array.variables.is_empty() {
            found.push(array);
        }
        for (position, field) in (0..).zip(self.fields(ty.base)) {
            let blocks: Vec<_> = records.iter().map(|&record| instance.field(record, position)).collect();
            self.add_arrays(field, &blocks, found);
        }
    }

    fn fields(&self, base: Base) -> &[Declaration] {
        match base {
            Base::Entity(entity) => &self.problem.model().entities[entity as usize].fields,
            _ => &[],
        }
    }

    fn add_variables(&self, base: Base, cell: i64, variables: &mut Vec<Var>) {
        match base {
            Base::Formula(_) => variables.push(cell as Var),
            Base::UnknownInt => {
                variables.extend(self.grounding.extras.integers[cell as usize].terms.iter().map(|term| term.0))
            }
            _ => {}
        }
        for (position, field) in (0..).zip(self.fields(base)).filter(|(_, field)| !is_param(field)) {
            let block = self.problem.instance.field(cell, position);
            for offset in 0..cell_count(self.problem.instance.axes_of(block, field.ty.rank)) {
                self.add_variables(field.ty.base, block.start + offset, variables);
            }
        }
    }
}
