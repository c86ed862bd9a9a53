//! The released items of `gos_sema::instance`.

use std::fmt::{Debug, Display};
use std::sync::Arc;

use gos_sema::instance::{
    Axis, Block, Domain, Instance, IntegerVariable, Record, cell_count, lay_out, push_element, shortened,
};
use gos_sema::model::Model;
use gos_sema::{Base, SymbolId};

use super::{AutoTraits, is};

all_fields!(Axis { length: i64, stride: i64 });
implements!(Axis: Clone + Copy + Debug + AutoTraits);

all_fields!(Block { start: i64, axis: u32 });
implements!(Block: Clone + Copy + Debug + Default + AutoTraits);

fn domain_variants(it: Domain) {
    match it {
        Domain::Range(a, b) => is::<(i64, i64)>((a, b)),
        Domain::Values(a) => is::<Arc<[i64]>>(a),
    }
}
implements!(Domain: Clone + Debug + PartialEq + Eq + Display + AutoTraits);
const _: fn(Vec<i64>) -> Domain = Domain::of;
const _: fn(&Domain, i64) -> bool = Domain::contains;
const _: fn(&Domain) -> (i64, i64) = Domain::bounds;
const _: fn(&Domain) -> u64 = Domain::size;

fields!(Instance {
    globals: Vec<Block>,
    params: Vec<i64>,
    booleans: u32,
    integers: Vec<IntegerVariable>,
    records: Vec<Record>,
    axes: Vec<Axis>,
});
implements!(Instance: Debug + Default + AutoTraits);
const _: fn(&Instance, Block, u32) -> &[Axis] = Instance::axes_of;
const _: fn(&Instance, i64, u32) -> Block = Instance::field;
const _: fn(&Instance, &Model, &mut dyn FnMut(&str, Base, i64)) = Instance::for_each_variable;
const _: fn(&Instance, &Model, Base, i64) -> Option<String> = Instance::path;

fields!(IntegerVariable { symbol: SymbolId, domain: Domain });
implements!(IntegerVariable: Clone + Debug + AutoTraits);

fields!(Record { entity: u32 });
implements!(Record: Clone + Copy + Debug + Default + AutoTraits);

const _: fn(&[Axis]) -> i64 = cell_count;

const _: fn(&[i64], u64, &mut Vec<Axis>) -> Option<i64> = lay_out;

const _: fn(&mut String, &str, &[Axis], i64) = push_element;

fn calls_shortened(length: i64, element: impl FnMut(i64) -> String) -> String {
    shortened(length, element)
}
