//! Expressions: the dispatch, constants, and the demands that contexts make of them.

use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxKind, SyntaxToken, TextRange};

use super::{Checker, room_for_children};
use crate::model::{Expr, ExprKind};
use crate::{Code, Diagnostic, Operation, Refinement, Span, Type};

impl Expr {
    pub(super) fn error(span: Span) -> Self {
        Self { kind: ExprKind::Error, ty: Type::ERROR, span, refinement: Refinement::default(), operation: None }
    }

    /// An expression, which is in error if one of its parts is.
    pub(super) fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        let expr = Self { kind, ty, ..Self::error(span) };
        if ty.is_error() || expr.has_child_in_error() { Self::error(span) } else { expr }
    }

    pub(super) fn of_operation(operation: Operation, operands: Vec<Expr>, ty: Type, span: Span) -> Self {
        Self { operation: Some(operation), ..Self::new(ExprKind::Concat(operands), ty, span) }
    }

    pub(super) fn refined(self, refinement: Refinement) -> Self {
        Self { refinement, ..self }
    }

    /// Gives `[]` the type that is wanted, if that is a list.
    pub(super) fn typed_as(self, wanted: Type) -> Self {
        let fits = self.refinement.is_untyped && wanted.rank >= self.ty.rank && !wanted.is_error();
        if fits { Self { ty: wanted, ..self } } else { self }
    }

    fn has_child_in_error(&self) -> bool {
        let mut found = false;
        self.for_each_child(|child| found |= child.ty.is_error());
        found
    }
}

impl Checker {
    /// An unknown set has the type of a list of literals, and must not pass for one.
    pub(super) fn expr(&mut self, node: ast::Expr) -> Expr {
        let expr = self.expr_or_set(node);
        self.without_sets(expr)
    }

    /// For the places that know about sets.
    pub(super) fn expr_or_set(&mut self, node: ast::Expr) -> Expr {
        let span = self.span(node.range());
        self.depth += 1;
        self.functions.note_depth(self.depth);
        let expr = match node {
            ast::Expr::Literal(literal) => self.literal(&literal, span),
            ast::Expr::Access(access) => self.access(&access, span),
            ast::Expr::Paren(paren) => Expr { span, ..self.set_or_missing(paren.expr(), span.range) },
            ast::Expr::List(list) => self.list(&list, span),
            ast::Expr::Comprehension(comprehension) => self.comprehension(&comprehension, span),
            ast::Expr::Call(call) => self.call_in_expression(&call, span),
            ast::Expr::Prefix(prefix) => self.prefix(&prefix, span),
            ast::Expr::Chain(chain) => self.chain(&chain, span),
            ast::Expr::Choice(choice) => self.choice(&choice, span),
        };
        self.depth -= 1;
        self.record_type(span, expr.ty, expr.refinement);
        expr
    }

    pub(super) fn record_type(&mut self, span: Span, ty: Type, refinement: Refinement) {
        self.index.types.push((span, ty));
        if refinement != Refinement::default() {
            self.index.refinements.push((span, refinement));
        }
    }

    pub(super) fn expr_or_missing(&mut self, node: Option<ast::Expr>, around: TextRange) -> Expr {
        let expr = self.set_or_missing(node, around);
        self.without_sets(expr)
    }

    pub(super) fn set_or_missing(&mut self, node: Option<ast::Expr>, around: TextRange) -> Expr {
        match node {
            Some(node) => self.expr_or_set(node),
            None => Expr::error(self.span(around)),
        }
    }

    pub(super) fn known(&mut self, node: Option<ast::Expr>, around: TextRange, wanted: Type, role: &str) -> Expr {
        let expr = self.expr_or_missing(node, around);
        self.require(expr, wanted, role)
    }

    pub(super) fn fail(&mut self, error: Diagnostic) -> Expr {
        let span = error.span;
        self.report(error);
        Expr::error(span)
    }

    /// A type with its article, as in "an int".
    pub(super) fn a(&self, ty: Type) -> String {
        with_article(self.model.type_name(ty), ty)
    }

    /// The type of an expression with its enums and its article, as in "a member of Shift".
    pub(super) fn described(&self, expr: &Expr) -> String {
        with_article(self.model.refined_type_name(expr.ty, expr.refinement), expr.ty)
    }

    /// "`role` must be `wanted`, but `x` is a literal".
    pub(super) fn mismatch(&self, expr: &Expr, wanted: &str, role: &str) -> Diagnostic {
        let (text, found) = (self.model.sources.excerpt(expr.span), self.described(expr));
        Diagnostic::error(Code::Type, expr.span, format!("{role} must be {wanted}, but `{text}` is {found}"))
    }

    pub(super) fn require(&mut self, expr: Expr, wanted: Type, role: &str) -> Expr {
        let expr = expr.typed_as(wanted);
        if expr.ty == wanted || expr.ty.is_error() || wanted.is_error() {
            return expr;
        }
        self.fail(self.wrong_type(&expr, wanted, role))
    }

    fn wrong_type(&self, expr: &Expr, wanted: Type, role: &str) -> Diagnostic {
        let known = if expr.ty.is_unknown() && !wanted.is_unknown() { ", known before solving" } else { "" };
        self.mismatch(expr, &format!("{}{known}", self.a(wanted)), role)
    }

    /// `advice` says what to write instead of an unknown int.
    pub(super) fn require_known_int(&mut self, expr: Expr, role: &str, advice: &str) -> Expr {
        match expr.ty {
            Type::UNKNOWN_INT => self.fail(self.wrong_type(&expr, Type::INT, role).note(advice)),
            _ => self.require(expr, Type::INT, role),
        }
    }

    /// `phrase` is followed by "a list".
    pub(super) fn require_list(&mut self, expr: Expr, phrase: &str) -> Expr {
        if expr.ty.rank > 0 || expr.ty.is_error() {
            return expr;
        }
        let text = self.model.sources.excerpt(expr.span);
        let error =
            Diagnostic::error(Code::Type, expr.span, format!("{phrase} a list, but `{text}` is {}", self.a(expr.ty)));
        self.fail(if expr.ty == Type::INT {
            error.note(format!("the first {text} ints are `0..{text}-1`"))
        } else {
            error
        })
    }

    fn literal(&mut self, node: &ast::Literal, span: Span) -> Expr {
        let Some(token) = node.first_token() else { return Expr::error(span) };
        match token.kind() {
            SyntaxKind::Int => self.integer(token.text(), span),
            SyntaxKind::String => Expr::new(ExprKind::Text(self.unescape(&token)), Type::TEXT, span),
            kind => Expr::new(ExprKind::Bool(kind == SyntaxKind::TrueKw), Type::BOOL, span),
        }
    }

    pub(super) fn integer(&mut self, digits: &str, span: Span) -> Expr {
        match digits.parse() {
            Ok(value) => Expr::new(ExprKind::Int(value), Type::INT, span),
            Err(_) => self.fail(Diagnostic::error(Code::Arithmetic, span, "this number does not fit in a 64-bit int")),
        }
    }

    fn prefix(&mut self, node: &ast::Prefix, span: Span) -> Expr {
        let (Some(operator), Some(operand)) = (node.first_token(), node.operand()) else { return Expr::error(span) };
        if operator.kind() == SyntaxKind::Minus {
            return self.negation(operand, span);
        }
        let operand = self.expr(operand);
        match self.negated_comparison(node, &operator, &operand) {
            Some(error) => self.fail(error),
            None => self.not(&operator, operand, span),
        }
    }

    fn chain(&mut self, node: &ast::Chain, span: Span) -> Expr {
        use SyntaxKind::*;
        let operators: Vec<_> = node.operators().collect();
        let Some(first) = operators.first().map(SyntaxToken::kind) else { return Expr::error(span) };
        let links = if matches!(first, Implies | ImpliedBy | Iff | EqEq | NotEq) { operators.len() as u32 } else { 0 };
        if self.links + links > gos_syntax::MAX_NESTING {
            let message = format!("this chain nests more than {} levels deep", gos_syntax::MAX_NESTING);
            return self.fail(Diagnostic::error(Code::Limit, span, message));
        }
        let reported = self.diagnostics.len();
        self.links += links;
        let mut operands = room_for_children(node.syntax());
        let check = if matches!(first, InKw | EqEq | NotEq | Eq) { Self::expr_or_set } else { Self::expr };
        operands.extend(node.operands().map(|operand| check(self, operand)));
        self.links -= links;
        // In `t and x<-1`, the arrow binds last, so it is the operands around it that fail.
        if let Some((arrow, digits)) = operators.iter().find_map(arrow_before_digits)
            && let [error] = &self.diagnostics[reported..]
            && error.code == Code::Type
            && (error.span.range.end() == arrow.text_range().start() || error.span.range.start() == digits.start())
        {
            self.diagnostics.pop();
            return self.meant_less_than(arrow, self.span(digits));
        }
        let is_slip =
            |operator: &SyntaxToken| matches!(operator.kind(), Eq | FatArrow | FatIff | PipePipe | AmpAmp | Ident);
        if operands.len() != operators.len() + 1 || operators.iter().any(is_slip) {
            return Expr::error(span);
        }
        match first {
            DotDot => self.range(operands, span),
            InKw => self.membership(operands, span),
            PlusPlus if operands.iter().any(|operand| operand.ty.is_error()) => Expr::error(span),
            PlusPlus => self.concatenation(operands, span),
            Plus | Minus | Star | Slash | Percent => self.arithmetic(&operators, operands, span),
            AndKw | OrKw => self.lazy_junction(node, &operators, operands, span),
            Amp | Pipe => self.junction(first, operands, span),
            _ => {
                let mut operands = operands.into_iter();
                let Some(mut left) = operands.next() else { return Expr::error(span) };
                for (operator, right) in operators.iter().zip(operands) {
                    left = match first {
                        EqEq | NotEq if left.refinement.is_set || right.refinement.is_set => {
                            self.set_comparison(operator, left, right)
                        }
                        Implies | ImpliedBy | Iff => self.arrow(operator, left, right),
                        _ => self.comparison(operator, left, right),
                    };
                    self.index.types.push((left.span, left.ty));
                }
                Expr { span, ..left }
            }
        }
    }
}

fn with_article(name: String, ty: Type) -> String {
    match name.chars().next() {
        _ if ty == Type::TEXT => name,
        Some('a' | 'e' | 'i' | 'o' | 'u' | 'A' | 'E' | 'I' | 'O') => format!("an {name}"),
        _ => format!("a {name}"),
    }
}

fn arrow_before_digits(operator: &SyntaxToken) -> Option<(&SyntaxToken, TextRange)> {
    let next = (operator.kind() == SyntaxKind::ImpliedBy).then(|| operator.next_token())??;
    (next.kind() == SyntaxKind::Int).then(|| (operator, next.text_range()))
}
