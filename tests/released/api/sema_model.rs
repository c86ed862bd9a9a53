//! The released items of `gos_sema::model`.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;

use gos_sema::model::{
    Branch, Comparison, Comprehension, Connective, Constraint, Declaration, Encoding, Entity, Expr, ExprKind, Function,
    Generator, Model, Operator, Predicate, Relation, Root, Statement, StatementKind, Step, StepKind,
};
use gos_sema::{Fault, Sources, Span, Symbol, SymbolId, Type};

use super::{AutoTraits, is};

fields!(Branch { condition: Option<Expr>, body: Vec<Statement> });
implements!(Branch: Debug + AutoTraits);

fn comparison_variants(it: Comparison) {
    match it {
        Comparison::Equal
        | Comparison::NotEqual
        | Comparison::Less
        | Comparison::AtMost
        | Comparison::Greater
        | Comparison::AtLeast => {}
    }
}
implements!(Comparison: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);
const _: fn(Comparison, i64, i64) -> bool = Comparison::holds;

fields!(Comprehension { element: Expr, generators: Vec<Generator>, filter: Option<Expr> });
implements!(Comprehension: Debug + AutoTraits);

fn connective_variants(it: Connective) {
    match it {
        Connective::And | Connective::Or => {}
    }
}
implements!(Connective: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);

fn constraint_variants(it: Constraint) {
    match it {
        Constraint::Formula(a) => is::<Expr>(a),
        Constraint::Cardinality { relation, literals, bound } => {
            is::<(Relation, Expr, Option<Expr>)>((relation, literals, bound))
        }
        Constraint::PseudoBoolean { weights, literals, bound } => is::<(Expr, Expr, Expr)>((weights, literals, bound)),
        Constraint::AllDifferent(a) => is::<Expr>(a),
    }
}
implements!(Constraint: Debug + AutoTraits);

fields!(Declaration { symbol: SymbolId, ty: Type, sizes: Vec<Expr>, definition: Option<Expr>, domain: Option<Expr> });
implements!(Declaration: Debug + AutoTraits);

fn encoding_variants(it: Encoding) {
    match it {
        Encoding::Pairwise
        | Encoding::Ladder
        | Encoding::Bitwise
        | Encoding::Commander
        | Encoding::Totalizer
        | Encoding::Sorter
        | Encoding::Bdd
        | Encoding::Gte
        | Encoding::Adder => {}
    }
}
implements!(Encoding: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);

fields!(Entity { symbol: SymbolId, fields: Vec<Declaration>, constraints: Vec<Statement>, has_variables: bool });
implements!(Entity: Debug + AutoTraits);

fields!(Expr { kind: ExprKind, ty: Type, span: Span });
implements!(Expr: Debug + AutoTraits);
const _: fn(&Expr) -> Vec<&Expr> = Expr::children;

fn expr_kind_variants(it: ExprKind) {
    match it {
        ExprKind::Error => {}
        ExprKind::Int(a) => is::<i64>(a),
        ExprKind::Bool(a) => is::<bool>(a),
        ExprKind::Text(a) => is::<String>(a),
        ExprKind::Access(a, b) => is::<(Root, Vec<Step>)>((a, b)),
        ExprKind::List(a) => is::<Vec<Expr>>(a),
        ExprKind::Range(a) => is::<Box<[Expr; 2]>>(a),
        ExprKind::Comprehension(a) => is::<Box<Comprehension>>(a),
        ExprKind::Negate(a) => is::<Box<Expr>>(a),
        ExprKind::Arithmetic(a, b) => is::<(Box<Expr>, Vec<(Operator, Expr)>)>((a, b)),
        ExprKind::Compare(a, b) => is::<(Comparison, Box<[Expr; 2]>)>((a, b)),
        ExprKind::Not(a) => is::<Box<Expr>>(a),
        ExprKind::Junction { connective, lazy, operands } => {
            is::<(Connective, bool, Vec<Expr>)>((connective, lazy, operands))
        }
        ExprKind::Implies(a) => is::<Box<[Expr; 2]>>(a),
        ExprKind::Iff(a) => is::<Box<[Expr; 2]>>(a),
        ExprKind::Choice(a) => is::<Box<[Expr; 3]>>(a),
        ExprKind::Concat(a) => is::<Vec<Expr>>(a),
        ExprKind::Apply(a, b) => is::<(Function, Box<Expr>)>((a, b)),
        ExprKind::Reify(a) => is::<Box<Expr>>(a),
    }
}
implements!(ExprKind: Debug + AutoTraits);

fn function_variants(it: Function) {
    match it {
        Function::Length | Function::Sum | Function::Min | Function::Max | Function::Abs | Function::Sqrt => {}
        Function::Fold(a) => is::<Connective>(a),
    }
}
implements!(Function: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);

all_fields!(Generator { name: SymbolId, list: Expr });
implements!(Generator: Debug + AutoTraits);

fields!(Model {
    sources: Sources,
    symbols: Vec<Symbol>,
    entities: Vec<Entity>,
    viewpoint: Vec<Declaration>,
    predicates: Vec<Predicate>,
    constraints: Vec<Statement>,
    output: Option<Vec<Expr>>,
    statements: Vec<Span>,
    is_library: bool,
});
implements!(Model: Debug + Default + AutoTraits);
const _: fn(&Model, SymbolId) -> &Symbol = Model::symbol;
fn model_all_symbols(it: &Model) -> impl Iterator<Item = (SymbolId, &Symbol)> {
    Model::all_symbols(it)
}
const _: fn(&Model, Option<SymbolId>) -> Vec<SymbolId> = Model::scope;
const _: fn(&Model, &Declaration) -> bool = Model::needs_data;
const _: fn(&Model, Type) -> String = Model::type_name;

fn operator_variants(it: Operator) {
    match it {
        Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide | Operator::Remainder => {}
    }
}
implements!(Operator: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);
const _: fn(Operator, i64, i64) -> Result<i64, Fault> = Operator::apply;

fields!(Predicate {
    symbol: SymbolId,
    formals: Vec<Declaration>,
    locals: Vec<Declaration>,
    body: Vec<Statement>,
    slots: Range<usize>,
});
implements!(Predicate: Debug + AutoTraits);

fn relation_variants(it: Relation) {
    match it {
        Relation::Exactly | Relation::AtMost | Relation::AtLeast => {}
    }
}
implements!(Relation: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);

fn root_variants(it: Root) {
    match it {
        Root::Global(a) => is::<u32>(a),
        Root::Slot(a) => is::<SymbolId>(a),
    }
}
implements!(Root: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);

fields!(Statement { id: u32, span: Span, kind: StatementKind, scope: Option<SymbolId>, comments: Vec<String> });
implements!(Statement: Debug + AutoTraits);

fn statement_kind_variants(it: StatementKind) {
    match it {
        StatementKind::Forall { generators, body } => is::<(Vec<Generator>, Vec<Statement>)>((generators, body)),
        StatementKind::If(a) => is::<Vec<Branch>>(a),
        StatementKind::Require { constraint, encoding, weight } => {
            is::<(Constraint, Option<Encoding>, Option<Expr>)>((constraint, encoding, weight))
        }
        StatementKind::Call { predicate, arguments } => is::<(u32, Vec<Expr>)>((predicate, arguments)),
        StatementKind::Objective { maximize, value } => is::<(bool, Expr)>((maximize, value)),
    }
}
implements!(StatementKind: Debug + AutoTraits);

fields!(Step { kind: StepKind, subject: Span, subject_type: Type });
implements!(Step: Debug + AutoTraits);
const _: fn(&Step) -> Option<&Expr> = Step::index;

fn step_kind_variants(it: StepKind) {
    match it {
        StepKind::Each => {}
        StepKind::Field(a) => is::<u32>(a),
        StepKind::Index(a) => is::<Expr>(a),
    }
}
implements!(StepKind: Debug + AutoTraits);
