//! The released items of `gos_syntax::ast`.

use std::fmt::Debug;

use gos_syntax::ast::{
    Access, Annotation, AstNode, Block, Branch, Call, Chain, Choice, Comprehension, Constraint, ConstraintsSection,
    Declaration, Definition, Domain, Entity, Expr, Field, Forall, Formals, Generator, If, Include, Index, List,
    Literal, Name, Objective, Paren, Predicate, Prefix, Print, Size, Source, Statement, Step, TypeName, Weight, Where,
    comment_after, comments_above,
};
use gos_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange};

use super::is;

implements!(Access: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
fn access_steps(it: &Access) -> impl Iterator<Item = Step> + use<> {
    Access::steps(it)
}

implements!(Annotation: Unpin + Clone + Debug + PartialEq + Eq + AstNode);

struct OwnAstNode;
impl AstNode for OwnAstNode {
    fn cast(_: SyntaxNode) -> Option<Self> {
        unreachable!()
    }
    fn syntax(&self) -> &SyntaxNode {
        unreachable!()
    }
}
const _: fn(SyntaxNode) -> Option<OwnAstNode> = OwnAstNode::cast;
const _: fn(&OwnAstNode) -> &SyntaxNode = OwnAstNode::syntax;
const _: fn(&OwnAstNode) -> TextRange = OwnAstNode::range;
const _: fn(&OwnAstNode, SyntaxKind) -> Option<SyntaxToken> = OwnAstNode::token;
const _: fn(&OwnAstNode) -> Option<SyntaxToken> = OwnAstNode::first_token;

implements!(Block: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
fn block_statements(it: &Block) -> impl Iterator<Item = Statement> + use<> {
    Block::statements(it)
}

implements!(Branch: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Branch) -> Option<Expr> = Branch::condition;
const _: fn(&Branch) -> Option<Block> = Branch::body;

implements!(Call: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
fn call_arguments(it: &Call) -> impl Iterator<Item = Expr> + use<> {
    Call::arguments(it)
}

implements!(Chain: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
fn chain_operands(it: &Chain) -> impl Iterator<Item = Expr> + use<> {
    Chain::operands(it)
}
fn chain_operators(it: &Chain) -> impl Iterator<Item = SyntaxToken> + use<> {
    Chain::operators(it)
}

implements!(Choice: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
fn choice_parts(it: &Choice) -> impl Iterator<Item = Expr> + use<> {
    Choice::parts(it)
}

implements!(Comprehension: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Comprehension) -> Option<Expr> = Comprehension::element;
const _: fn(&Comprehension) -> Option<Where> = Comprehension::filter;
fn comprehension_generators(it: &Comprehension) -> impl Iterator<Item = Generator> + use<> {
    Comprehension::generators(it)
}

implements!(Constraint: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Constraint) -> Option<Expr> = Constraint::expr;
const _: fn(&Constraint) -> Option<Annotation> = Constraint::annotation;
const _: fn(&Constraint) -> Option<Weight> = Constraint::weight;

implements!(ConstraintsSection: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
fn constraints_section_statements(it: &ConstraintsSection) -> impl Iterator<Item = Statement> + use<> {
    ConstraintsSection::statements(it)
}

implements!(Declaration: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Declaration) -> Option<TypeName> = Declaration::type_name;
const _: fn(&Declaration) -> Option<Name> = Declaration::name;
const _: fn(&Declaration) -> Option<Definition> = Declaration::definition;
const _: fn(&Declaration) -> Option<Domain> = Declaration::domain;
fn declaration_sizes(it: &Declaration) -> impl Iterator<Item = Size> + use<> {
    Declaration::sizes(it)
}

implements!(Definition: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Definition) -> Option<Expr> = Definition::expr;

implements!(Domain: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Domain) -> Option<Expr> = Domain::expr;

implements!(Entity: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Entity) -> Option<Name> = Entity::name;
const _: fn(&Entity) -> Option<ConstraintsSection> = Entity::constraints;
fn entity_fields(it: &Entity) -> impl Iterator<Item = Declaration> + use<> {
    Entity::fields(it)
}

fn expr_variants(it: Expr) {
    match it {
        Expr::Literal(a) => is::<Literal>(a),
        Expr::Access(a) => is::<Access>(a),
        Expr::Paren(a) => is::<Paren>(a),
        Expr::List(a) => is::<List>(a),
        Expr::Comprehension(a) => is::<Comprehension>(a),
        Expr::Call(a) => is::<Call>(a),
        Expr::Prefix(a) => is::<Prefix>(a),
        Expr::Chain(a) => is::<Chain>(a),
        Expr::Choice(a) => is::<Choice>(a),
    }
}
implements!(Expr: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(Expr) -> Expr = Expr::unparenthesized;

implements!(Field: Unpin + Clone + Debug + PartialEq + Eq + AstNode);

implements!(Forall: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Forall) -> Option<Block> = Forall::body;
fn forall_generators(it: &Forall) -> impl Iterator<Item = Generator> + use<> {
    Forall::generators(it)
}

implements!(Formals: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
fn formals_declarations(it: &Formals) -> impl Iterator<Item = Declaration> + use<> {
    Formals::declarations(it)
}

implements!(Generator: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Generator) -> Option<Name> = Generator::name;
const _: fn(&Generator) -> Option<Expr> = Generator::list;

implements!(If: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
fn if_branches(it: &If) -> impl Iterator<Item = Branch> + use<> {
    If::branches(it)
}

implements!(Include: Unpin + Clone + Debug + PartialEq + Eq + AstNode);

implements!(Index: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Index) -> Option<Expr> = Index::expr;

implements!(List: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
fn list_elements(it: &List) -> impl Iterator<Item = Expr> + use<> {
    List::elements(it)
}

implements!(Literal: Unpin + Clone + Debug + PartialEq + Eq + AstNode);

implements!(Name: Unpin + Clone + Debug + PartialEq + Eq + AstNode);

implements!(Objective: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Objective) -> Option<Expr> = Objective::expr;

implements!(Paren: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Paren) -> Option<Expr> = Paren::expr;

implements!(Predicate: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Predicate) -> Option<Name> = Predicate::name;
const _: fn(&Predicate) -> Option<Formals> = Predicate::formals;
const _: fn(&Predicate) -> Option<Block> = Predicate::body;

implements!(Prefix: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Prefix) -> Option<Expr> = Prefix::operand;

implements!(Print: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Print) -> Option<Expr> = Print::expr;

implements!(Size: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Size) -> Option<Expr> = Size::expr;

implements!(Source: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Source) -> bool = Source::is_library;
const _: fn(&Source) -> bool = Source::has_output;
fn source_entities(it: &Source) -> impl Iterator<Item = Entity> + use<> {
    Source::entities(it)
}
fn source_viewpoint(it: &Source) -> impl Iterator<Item = Declaration> + use<> {
    Source::viewpoint(it)
}
fn source_includes(it: &Source) -> impl Iterator<Item = Include> + use<> {
    Source::includes(it)
}
fn source_predicates(it: &Source) -> impl Iterator<Item = Predicate> + use<> {
    Source::predicates(it)
}
fn source_constraints(it: &Source) -> impl Iterator<Item = Statement> + use<> {
    Source::constraints(it)
}
fn source_output(it: &Source) -> impl Iterator<Item = Print> + use<> {
    Source::output(it)
}

fn statement_variants(it: Statement) {
    match it {
        Statement::Forall(a) => is::<Forall>(a),
        Statement::If(a) => is::<If>(a),
        Statement::Constraint(a) => is::<Constraint>(a),
        Statement::Objective(a) => is::<Objective>(a),
        Statement::Declaration(a) => is::<Declaration>(a),
    }
}
implements!(Statement: Unpin + Clone + Debug + PartialEq + Eq + AstNode);

fn step_variants(it: Step) {
    match it {
        Step::Field(a) => is::<Field>(a),
        Step::Index(a) => is::<Index>(a),
    }
}
implements!(Step: Unpin + Clone + Debug + PartialEq + Eq + AstNode);

implements!(TypeName: Unpin + Clone + Debug + PartialEq + Eq + AstNode);

implements!(Weight: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Weight) -> Option<Expr> = Weight::expr;

implements!(Where: Unpin + Clone + Debug + PartialEq + Eq + AstNode);
const _: fn(&Where) -> Option<Expr> = Where::expr;

const _: fn(&SyntaxNode) -> Option<SyntaxToken> = comment_after;

const _: fn(&SyntaxNode) -> Vec<SyntaxToken> = comments_above;
