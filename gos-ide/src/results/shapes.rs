//! What a client needs to draw a solution's `values`, where a record and an array over an enum are both objects.

use gos_sema::model::{Declaration, Model};
use gos_sema::{Base, EnumId};
use gos_solve::Job;
use serde_json::{Value, json};

/// Null if the data could not be read.
pub(super) fn shapes(job: &Job) -> Value {
    let (model, Some(instance)) = (&job.analysis().model, job.instance()) else { return Value::Null };
    json!({
        "enums": Value::from_iter(instance.members.iter().map(|names| Value::from_iter(names.iter()))),
        "entities": Value::from_iter(model.entities.iter().map(|entity| by_name(model, &entity.fields))),
        "viewpoint": by_name(model, &model.viewpoint),
    })
}

fn by_name(model: &Model, declarations: &[Declaration]) -> Value {
    let shape = |declaration: &Declaration| {
        let (ty, refinement) = (declaration.ty, declaration.refinement);
        let mut shape = json!({
            "axes": Value::from_iter((0..ty.rank as usize - usize::from(refinement.is_set)).map(|at| refinement.axis(at).map(EnumId::index))),
            "enum": refinement.member.map(EnumId::index),
            "entity": if let Base::Entity(entity) = ty.base { Some(entity) } else { None },
        });
        if refinement.is_set {
            shape["set"] = true.into();
        }
        (model.symbol(declaration.symbol).name.to_string(), shape)
    };
    declarations.iter().filter(|declaration| !declaration.ty.is_param()).map(shape).collect()
}
