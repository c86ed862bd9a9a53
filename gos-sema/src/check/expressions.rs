//! Expressions: the dispatch, constants, lists and text, and the demands that contexts make of them.

use gos_syntax::ast::{self, AstNode};
use gos_syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

use super::{Checker, Context, room_for_children};
use crate::model::{Comprehension, Expr, ExprKind};
use crate::{Base, Code, Diagnostic, Span, Type};

impl Expr {
    pub(super) fn error(span: Span) -> Self {
        Self { kind: ExprKind::Error, ty: Type::ERROR, span }
    }

    /// An expression, which is in error if one of its parts is.
    pub(super) fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        let expr = Self { kind, ty, span };
        if ty.is_error() || expr.has_child_in_error() { Self::error(span) } else { expr }
    }

    fn has_child_in_error(&self) -> bool {
        let mut found = false;
        self.for_each_child(|child| found |= child.ty.is_error());
        found
    }
}

impl Checker {
    pub(super) fn expr(&mut self, node: ast::Expr) -> Expr {
        let span = self.span(node.range());
        let expr = match node {
            ast::Expr::Literal(literal) => self.literal(&literal, span),
            ast::Expr::Access(access) => return self.access(&access),
            ast::Expr::Paren(paren) => Expr { span, ..self.expr_or_missing(paren.expr(), span.range) },
            ast::Expr::List(list) => self.list(&list, span),
            ast::Expr::Comprehension(comprehension) => self.comprehension(&comprehension, span),
            ast::Expr::Call(call) => self.function(&call, span),
            ast::Expr::Prefix(prefix) => self.prefix(&prefix, span),
            ast::Expr::Chain(chain) => self.chain(&chain, span),
            ast::Expr::Choice(choice) => self.choice(&choice, span),
        };
        self.index.types.push((span, expr.ty));
        expr
    }

    pub(super) fn expr_or_missing(&mut self, node: Option<ast::Expr>, around: TextRange) -> Expr {
        match node {
            Some(node) => self.expr(node),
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
        let name = self.model.type_name(ty);
        match name.chars().next() {
            _ if ty == Type::TEXT => name,
            Some('a' | 'e' | 'i' | 'o' | 'u' | 'A' | 'E' | 'I' | 'O') => format!("an {name}"),
            _ => format!("a {name}"),
        }
    }

    /// "`role` must be `wanted`, but `x` is a literal".
    pub(super) fn mismatch(&self, expr: &Expr, wanted: &str, role: &str) -> Diagnostic {
        let (text, found) = (self.model.sources.excerpt(expr.span), self.a(expr.ty));
        Diagnostic::error(Code::Type, expr.span, format!("{role} must be {wanted}, but `{text}` is {found}"))
    }

    pub(super) fn require(&mut self, expr: Expr, wanted: Type, role: &str) -> Expr {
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

    pub(super) fn printable(&mut self, expr: Expr) -> Expr {
        match expr.ty.base {
            Base::Entity(_) => {
                self.fail(Diagnostic::error(Code::Type, expr.span, "a record cannot be printed; print its fields"))
            }
            _ => expr,
        }
    }

    fn literal(&mut self, node: &ast::Literal, span: Span) -> Expr {
        let Some(token) = node.first_token() else { return Expr::error(span) };
        match token.kind() {
            SyntaxKind::Int => self.integer(token.text(), span),
            SyntaxKind::String if self.context != Context::Output => self.text_outside_output(span),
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

    fn text_outside_output(&mut self, span: Span) -> Expr {
        self.fail(Diagnostic::error(Code::Type, span, "text can only be used under `output:`"))
    }

    /// The text of a string. Its line breaks are LF however the file was saved.
    pub(super) fn unescape(&mut self, token: &SyntaxToken) -> String {
        let quoted = token.text();
        let mut text = String::new();
        let mut characters = quoted[..quoted.len() - 1].char_indices().skip(1).peekable();
        while let Some((at, character)) = characters.next() {
            let next = characters.peek().map(|&(_, next)| next);
            let (meant, is_pair) = match (character, next) {
                ('\\', Some('n')) | ('\r', Some('\n')) => ('\n', true),
                ('\r', _) => ('\n', false),
                ('\\', Some('t')) => ('\t', true),
                ('\\', Some(next @ ('"' | '\\'))) => (next, true),
                ('\\', Some(next)) => {
                    let start = token.text_range().start() + TextSize::new(at as u32);
                    let span = self.span(TextRange::at(start, TextSize::of('\\') + TextSize::of(next)));
                    let message = format!("`\\{}` is not an escape, so it stays as typed", next.escape_debug());
                    let warning = Diagnostic::warning(Code::Escape, span, message)
                        .note(r#"the escapes are `\n`, `\t`, `\"` and `\\`"#);
                    self.report(warning.fix("Escape the backslash", vec![crate::TextEdit::insert(start, "\\")]));
                    ('\\', false)
                }
                _ => (character, false),
            };
            text.push(meant);
            if is_pair {
                characters.next();
            }
        }
        text
    }

    pub(super) fn concatenation(&mut self, operands: Vec<Expr>, span: Span) -> Expr {
        if self.context != Context::Output {
            return self.text_outside_output(span);
        }
        Expr::new(
            ExprKind::Concat(operands.into_iter().map(|operand| self.printable(operand)).collect()),
            Type::TEXT,
            span,
        )
    }

    fn list(&mut self, node: &ast::List, span: Span) -> Expr {
        let elements: Vec<_> = node.elements().map(|element| self.expr(element)).collect();
        let mut typed = elements.iter().filter(|element| !element.ty.is_error());
        let Some(first) = typed.next() else { return Expr::error(span) };
        let mut ty = first.ty;
        for element in typed {
            let Some(joined) = ty.join(element.ty) else {
                let message = format!("a list's elements have one type, but this is {}", self.a(element.ty));
                let error = Diagnostic::error(Code::Type, element.span, message);
                return self.fail(error.label(first.span, format!("this is {}", self.a(first.ty))));
            };
            ty = joined;
        }
        Expr::new(ExprKind::List(elements), ty.list(), span)
    }

    fn comprehension(&mut self, node: &ast::Comprehension, span: Span) -> Expr {
        self.in_scope(|this, mark| {
            let generators = this.generators(node.generators(), mark, span.range);
            let filter = node.filter().map(|filter| {
                let condition = this.expr_or_missing(filter.expr(), filter.range());
                let advice =
                    "to make an element depend on a variable, put the condition in the element, with `->` or `&`";
                this.require_known_bool(condition, "the condition of `where`", advice)
            });
            let element = this.expr_or_missing(node.element(), span.range);
            let ty = element.ty.list();
            Expr::new(ExprKind::Comprehension(Box::new(Comprehension { element, generators, filter })), ty, span)
        })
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
        operands.extend(node.operands().map(|operand| self.expr(operand)));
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

fn arrow_before_digits(operator: &SyntaxToken) -> Option<(&SyntaxToken, TextRange)> {
    let next = (operator.kind() == SyntaxKind::ImpliedBy).then(|| operator.next_token())??;
    (next.kind() == SyntaxKind::Int).then(|| (operator, next.text_range()))
}
