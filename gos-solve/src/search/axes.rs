//! The rows and columns of the model's arrays, which say what belongs together in the problem.

use gos_sema::instance::Block;
use gos_sema::model::Declaration;
use gos_sema::{Base, Part};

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

impl Walk<'_> {
    /// A field has one block in each record, and they share its axes.
    fn add_arrays(&self, declaration: &Declaration, blocks: &[Block], found: &mut Vec<Array>) {
        let (instance, ty) = (&self.problem.instance, declaration.ty);
        if ty.is_param() {
            return;
        }
        let mut array = Array { variables: Vec::new(), axes: vec![Axis::new(); ty.rank as usize] };
        let mut records = Vec::new();
        for &block in blocks {
            Part::of(declaration, block).for_each_cell(instance, &mut |indices, cell| {
                let first = array.variables.len();
                self.add_variables(ty.base, cell, &mut array.variables);
                for (axis, &index) in array.axes.iter_mut().zip(indices) {
                    axis.resize(axis.len().max(index as usize + 1), Vec::new());
                    axis[index as usize].extend(&array.variables[first..]);
                }
                records.extend(matches!(ty.base, Base::Entity(_)).then_some(cell));
            });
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
        for (position, field) in (0..).zip(self.fields(base)).filter(|(_, field)| !field.ty.is_param()) {
            let (instance, base) = (&self.problem.instance, field.ty.base);
            let part = Part::of(field, instance.field(cell, position));
            part.for_each_cell(instance, &mut |_, cell| self.add_variables(base, cell, variables));
        }
    }
}
