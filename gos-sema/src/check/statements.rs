//! Statements, and the sections that hold them.

use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange};

use super::{Checker, Context};
use crate::diagnostic::counted;
use crate::model::{Branch, Constraint, Expr, Generator, Relation, Statement, StatementKind};
use crate::{Base, Code, Diagnostic, Span, SymbolKind, Type};

/// What gives solutions a cost: an objective or soft constraints, never both.
#[derive(Default)]
pub(super) struct Costs {
    objective: Option<Span>,
    first_weight: Option<Span>,
}

impl Checker {
    pub(super) fn check_constraints(&mut self, tree: &ast::Source) {
        self.context = Context::Constraints;
        self.model.constraints = self.statements(tree.constraints());
        if let Costs { objective: Some(objective), first_weight: Some(weight) } = self.costs {
            let later = if weight.file == objective.file && weight.position() > objective.position() {
                weight
            } else {
                objective
            };
            let error = Diagnostic::error(Code::Type, later, "a model has an objective or soft constraints, not both");
            let error = if later == weight {
                error.label(objective, "the objective")
            } else {
                error.label(weight, "a soft constraint")
            };
            self.report(error);
        }
    }

    pub(super) fn check_output(&mut self, tree: &ast::Source) {
        self.context = Context::Output;
        let printed = tree.output().map(|print| {
            self.unless_broken(print.range(), |this| {
                let value = this.expr_or_missing(print.expr(), print.range());
                this.printable(value)
            })
        });
        let printed = printed.collect();
        self.model.output = tree.has_output().then_some(printed);
    }

    pub(super) fn statements(&mut self, nodes: impl Iterator<Item = ast::Statement>) -> Vec<Statement> {
        let statement = |node: ast::Statement| {
            let (id, span, scope) = (self.model.statements.len() as u32, self.span(node.range()), self.innermost());
            self.model.statements.push(span);
            let kind = match &node {
                ast::Statement::Forall(forall) => Some(self.forall(forall)),
                ast::Statement::If(conditional) => Some(self.conditional(conditional)),
                ast::Statement::Constraint(constraint) => {
                    self.unless_broken(span.range, |this| this.constraint(constraint))
                }
                ast::Statement::Objective(objective) => {
                    self.unless_broken(span.range, |this| this.objective(objective))
                }
                ast::Statement::Declaration(declaration) => self.misplaced(declaration),
            };
            Some(Statement { id, span, kind: kind?, scope, comments: dimacs_comments(node.syntax()) })
        };
        let mut statements: Vec<_> = nodes.filter_map(statement).collect();
        statements.shrink_to_fit();
        statements
    }

    fn block(&mut self, block: Option<ast::Block>) -> Vec<Statement> {
        self.statements(block.into_iter().flat_map(|block| block.statements()))
    }

    fn misplaced(&mut self, node: &ast::Declaration) -> Option<StatementKind> {
        let message = match self.context {
            Context::Predicate => "a predicate's locals are declared at the start of its body",
            Context::Entity { .. } => "an entity's fields are declared before its `constraints:`",
            _ => "declarations go under `viewpoint:`",
        };
        self.report(Diagnostic::error(Code::Syntax, self.span(node.range()), message));
        self.lost_names.extend(node.name().map(|name| name.syntax().to_string()));
        None
    }

    fn forall(&mut self, node: &ast::Forall) -> StatementKind {
        self.in_scope(|this, mark| {
            let header = before_body(node.range(), node.body());
            let generators = this.unless_broken(header, |this| this.generators(node.generators(), mark, node.range()));
            StatementKind::Forall { generators, body: this.block(node.body()) }
        })
    }

    pub(super) fn generators(
        &mut self,
        nodes: impl Iterator<Item = ast::Generator>,
        mark: usize,
        visible: TextRange,
    ) -> Vec<Generator> {
        let generator = |node: ast::Generator| {
            let list = self.expr_or_missing(node.list(), node.range());
            let list = self.require_list(list, "a loop runs over");
            let ty = list.ty.element().filter(|_| !self.muted).unwrap_or(Type::ERROR);
            let name = self.new_symbol(node.name(), node.range(), SymbolKind::Loop, ty);
            self.declare_slot(name, mark, visible);
            Generator { name, list }
        };
        let generators: Vec<_> = nodes.map(generator).collect();
        if let Some(extra) = generators.get(gos_syntax::MAX_NESTING as usize) {
            let message = format!("a loop may have at most {} generators", gos_syntax::MAX_NESTING);
            self.report(Diagnostic::error(Code::Limit, self.model.symbol(extra.name).span, message));
        }
        generators
    }

    fn conditional(&mut self, node: &ast::If) -> StatementKind {
        let branch = |branch: ast::Branch| {
            let header = before_body(branch.range(), branch.body());
            let condition = branch.token(SyntaxKind::IfKw).map(|_| {
                self.unless_broken(header, |this| {
                    let condition = this.expr_or_missing(branch.condition(), header);
                    this.require_known_bool(
                        condition,
                        "the condition of `if`",
                        "to make constraints depend on a variable, write `condition -> constraint`",
                    )
                })
            });
            Branch { condition, body: self.block(branch.body()) }
        };
        StatementKind::If(node.branches().map(branch).collect())
    }

    fn constraint(&mut self, node: &ast::Constraint) -> Option<StatementKind> {
        let expr = node.expr()?;
        let annotation = node.annotation().and_then(|annotation| annotation.token(SyntaxKind::Ident));
        self.reifying = annotation.as_ref().is_some_and(|name| name.text() == "reify");
        let mark = self.mark();
        let kind = self.unannotated(node, expr.clone());
        self.reifying = false;
        self.offer_shape_fixes(node, &expr, mark);
        let weight = node.weight().map(|weight| {
            let span = self.span(weight.range());
            self.costs.first_weight.get_or_insert(span);
            self.known(weight.expr(), weight.range(), Type::INT, "a weight")
        });
        let StatementKind::Require { constraint, .. } = kind.as_ref()? else {
            let extra = node.annotation().map(|extra| extra.range()).or(node.weight().map(|extra| extra.range()));
            if let Some(range) = extra {
                let message = "only a formula or a built-in constraint takes `::` or `@`";
                self.report(Diagnostic::error(Code::Syntax, self.span(range), message));
            }
            return kind;
        };
        let encoding = annotation.and_then(|name| self.encoding(&name, constraint));
        let StatementKind::Require { constraint, .. } = kind? else { return None };
        Some(StatementKind::Require { constraint, encoding, weight })
    }

    pub(super) fn unannotated(&mut self, node: &ast::Constraint, expr: ast::Expr) -> Option<StatementKind> {
        let first = expr.first_token()?;
        let require = |constraint| StatementKind::Require { constraint, encoding: None, weight: None };
        if let ast::Expr::Call(call) = &expr {
            let is_predicate = first.kind() == SyntaxKind::Ident && self.overloads.contains_key(first.text());
            if !is_predicate && is_built_in_constraint(&first) {
                return self.built_in_constraint(call, &first).map(require);
            }
            if is_predicate || (first.kind() == SyntaxKind::Ident && !super::functions::is_function(first.text())) {
                let arguments = call.arguments().map(|argument| self.expr(argument)).collect();
                return self.call(&first, arguments, self.span(call.range()));
            }
        }
        if self.starts_negative_objective(&first) {
            let value = self.expr(expr);
            return self.checked_objective(&first, value, node.syntax());
        }
        let formula = self.expr(expr);
        Some(require(Constraint::Formula(self.require_formula(formula, "a constraint"))))
    }

    fn built_in_constraint(&mut self, call: &ast::Call, name: &SyntaxToken) -> Option<Constraint> {
        let arguments: Vec<_> = call.arguments().map(|argument| self.expr(argument)).collect();
        let (wanted, usage) = match name.text() {
            "PB" => (3, "weights, literals, k"),
            "all_different" => (1, "ints"),
            "EO" | "AMO" | "ALO" => (1, "literals"),
            _ => (2, "literals, k"),
        };
        if arguments.len() != wanted {
            let message = format!("`{name}({usage})` takes {}, not {}", counted(wanted, "argument"), arguments.len());
            let error = Diagnostic::error(Code::Syntax, self.span(call.range()), message);
            self.report(if arguments.len() > wanted {
                error.note("a list goes in brackets: `[a, b, c]`")
            } else {
                error
            });
            return None;
        }
        self.first_error_only(|this| this.typed_constraint(name, arguments))
    }

    fn typed_constraint(&mut self, name: &SyntaxToken, arguments: Vec<Expr>) -> Option<Constraint> {
        let mut arguments = arguments.into_iter();
        let first = arguments.next()?;
        let relation = match name.text() {
            "all_different" => {
                let wanted = if first.ty == Type::INT.list() { first.ty } else { Type::UNKNOWN_INT.list() };
                return Some(Constraint::AllDifferent(self.require(first, wanted, "the argument of `all_different`")));
            }
            "PB" => {
                return Some(Constraint::PseudoBoolean {
                    weights: self.require(first, Type::INT.list(), "the first argument of `PB`"),
                    literals: self.require_literals(arguments.next()?, "PB"),
                    bound: self.require(arguments.next()?, Type::INT, "a bound"),
                });
            }
            "EO" | "EK" => Relation::Exactly,
            "AMO" | "AMK" => Relation::AtMost,
            _ => Relation::AtLeast,
        };
        let literals = self.require_literals(first, name.text());
        let advice = "a sum can be compared with an unknown, as in `sum(xs) == n`";
        let bound = arguments.next().map(|bound| self.require_known_int(bound, "a bound", advice));
        Some(Constraint::Cardinality { relation, literals, bound })
    }

    /// Whether `token` is the word of `minimize -x;`, which the parser took for a subtraction. It then counts as 0.
    pub(super) fn starts_negative_objective(&self, token: &SyntaxToken) -> bool {
        matches!(token.text(), "minimize" | "maximize")
            && self.lookup(token.text()).is_none()
            && std::iter::successors(token.next_token(), SyntaxToken::next_token)
                .find(|next| !next.kind().is_trivia())
                .is_some_and(|next| next.kind() == SyntaxKind::Minus)
            && token.parent_ancestors().find_map(ast::Constraint::cast).and_then(|node| node.first_token()).as_ref()
                == Some(token)
    }

    fn objective(&mut self, node: &ast::Objective) -> Option<StatementKind> {
        let (word, expr) = (node.first_token()?, node.expr()?);
        if self.overloads.contains_key(word.text()) && matches!(expr, ast::Expr::Paren(_)) {
            let argument = self.expr(expr);
            return self.call(&word, vec![argument], self.span(node.range()));
        }
        let value = self.expr(expr);
        if let Some(id) = self.lookup(word.text()) {
            let message = format!("`{word}` is declared as a name, so it cannot start an objective");
            let error = Diagnostic::error(Code::Syntax, self.refer(&word, id), message);
            self.report(error.label(self.model.symbol(id).span, "declared here"));
            return None;
        }
        self.checked_objective(&word, value, node.syntax())
    }

    fn checked_objective(&mut self, word: &SyntaxToken, value: Expr, node: &SyntaxNode) -> Option<StatementKind> {
        let span = self.span(node.text_range());
        let value = self.require_number(value, "an objective");
        let at_top = node.parent().is_some_and(|parent| parent.kind() == SyntaxKind::ConstraintsSection);
        if self.context != Context::Constraints || !at_top {
            self.report(Diagnostic::error(Code::Type, span, "an objective stands at the top level of `constraints:`"));
        } else if let Some(first) = self.costs.objective {
            self.report(
                Diagnostic::error(Code::Type, span, "a model has only one objective").label(first, "the first one"),
            );
        } else {
            self.costs.objective = Some(span);
        }
        (value.ty.base != Base::Error).then(|| StatementKind::Objective { maximize: word.text() == "maximize", value })
    }
}

pub(super) fn is_built_in_constraint(name: &SyntaxToken) -> bool {
    name.kind().is_cardinality() || matches!(name.text(), "PB" | "all_different")
}

fn before_body(whole: TextRange, body: Option<ast::Block>) -> TextRange {
    TextRange::new(whole.start(), body.map_or(whole.end(), |body| body.range().start()))
}

fn dimacs_comments(statement: &SyntaxNode) -> Vec<String> {
    let earlier = std::iter::successors(statement.prev_sibling_or_token(), |element| element.prev_sibling_or_token());
    let trivia = earlier.map_while(|element| element.into_token().filter(|token| token.kind().is_trivia()));
    let text = |token: SyntaxToken| {
        let rest = token.text().strip_prefix("//c")?;
        rest.chars().next().is_none_or(char::is_whitespace).then(|| rest.trim().to_owned())
    };
    let mut comments: Vec<_> = trivia.filter_map(text).collect();
    comments.reverse();
    comments
}
