//! A name followed by fields and indices.

use gos_syntax::SyntaxKind;
use gos_syntax::ast::{self, AstNode};

use super::{Checker, Context, room_for_children};
use crate::model::{Expr, ExprKind, Root, Step, StepKind};
use crate::{Base, Code, Diagnostic, Owner, Span, SymbolId, Type};

impl Checker {
    pub(super) fn access(&mut self, node: &ast::Access) -> Expr {
        let span = self.span(node.range());
        let Some(name) = node.first_token() else { return Expr::error(span) };
        if self.starts_negative_objective(&name) {
            return Expr::new(ExprKind::Int(0), Type::INT, span);
        }
        let mut subject = self.span(name.text_range());
        let id = self.resolve(&name);
        let mut ty = id.map_or(Type::ERROR, |id| self.type_here(id));
        let mut steps = room_for_children(node.syntax());
        let root = id.map(|id| match self.model.symbol(id).owner {
            Owner::Viewpoint(position) => Root::Global(position),
            Owner::Field { entity, position } => {
                steps.push(Step {
                    kind: StepKind::Field(position),
                    subject,
                    subject_type: Type::scalar(Base::Entity(entity)),
                });
                Root::Slot(self.model.entities[entity as usize].symbol)
            }
            _ => Root::Slot(id),
        });

        let mut has_wildcard = false;
        for step in node.steps() {
            self.index.types.push((subject, ty));
            let checked = match &step {
                ast::Step::Field(field) => self.field(field, subject, ty),
                ast::Step::Index(index) => self.index_step(index, subject, ty, &mut has_wildcard),
            };
            let subject_type = std::mem::replace(&mut ty, checked.as_ref().map_or(Type::ERROR, |checked| checked.1));
            steps.extend(checked.map(|(kind, _)| Step { kind, subject, subject_type }));
            subject = subject.to(self.span(step.range()));
        }

        let unknown_index = steps.iter().filter_map(Step::index).find(|index| index.ty.is_unknown());
        if let Some(index) = unknown_index.filter(|_| !ty.is_error()) {
            if ty.rank > 0 {
                let message = "an unknown index picks one int, not a row: give every dimension an index";
                return self.fail(Diagnostic::error(Code::Type, index.span, message));
            }
            ty = Type::UNKNOWN_INT;
        }
        let ty = if has_wildcard { ty.list() } else { ty };
        self.index.types.push((span, ty));
        root.map_or(Expr::error(span), |root| Expr::new(ExprKind::Access(root, steps), ty, span))
    }

    /// In `output`, variables have their values.
    fn type_here(&self, id: SymbolId) -> Type {
        let ty = self.model.symbol(id).ty;
        match ty.base {
            Base::Formula(_) if self.context == Context::Output => Type { base: Base::Bool, ..ty },
            Base::UnknownInt if self.context == Context::Output => Type { base: Base::Int, ..ty },
            _ => ty,
        }
    }

    fn field(&mut self, node: &ast::Field, subject: Span, ty: Type) -> Option<(StepKind, Type)> {
        let name = node.token(SyntaxKind::Ident).filter(|_| !ty.is_error())?;
        let span = self.span(name.text_range());
        let (Base::Entity(entity), 0) = (ty.base, ty.rank) else {
            let text = self.model.sources.excerpt(subject);
            let error = Diagnostic::error(Code::Type, span, format!("`{text}` is {}, which has no fields", self.a(ty)));
            let is_records = matches!(ty.base, Base::Entity(_));
            self.report(if ty.rank > 0 && matches!(name.text(), "len" | "size") && !is_records {
                error.note(format!("its length is `length({text})`"))
            } else if is_records {
                error.note(format!("`{text}[_].{name}` lists that field of each element"))
            } else {
                error
            });
            return None;
        };
        let fields = &self.names.fields[entity as usize];
        let Some(&id) = fields.get(name.text()) else {
            let message = format!("`{}` has no field `{name}`", self.model.type_name(ty));
            let error = Diagnostic::error(Code::UnknownName, span, message);
            self.report_unknown(name.text(), error.suggest(self.similar(name.text(), fields.values().copied())));
            return None;
        };
        self.refer(&name, id);
        let Owner::Field { position, .. } = self.model.symbol(id).owner else { return None };
        Some((StepKind::Field(position), self.type_here(id)))
    }

    fn index_step(
        &mut self,
        node: &ast::Index,
        subject: Span,
        ty: Type,
        has_wildcard: &mut bool,
    ) -> Option<(StepKind, Type)> {
        let span = self.span(node.range());
        let index = node.token(SyntaxKind::Underscore).is_none().then(|| self.expr_or_missing(node.expr(), span.range));
        let may_be_unknown = matches!(ty.base, Base::Int | Base::UnknownInt | Base::Error);
        let kind = match index {
            Some(index) if index.ty == Type::UNKNOWN_INT && may_be_unknown => StepKind::Index(index),
            Some(index) => {
                let advice = "only an array of ints takes an unknown index; otherwise go through the cases, as in \
                              `forall(i in 0..2) { x == i -> v[i]; };`";
                StepKind::Index(self.require_known_int(index, "an index", advice))
            }
            None => StepKind::Each,
        };
        if ty.is_error() {
            return None;
        }
        let Some(element) = ty.element() else {
            let message = format!("`{}` is {}, not an array", self.model.sources.excerpt(subject), self.a(ty));
            self.report(Diagnostic::error(Code::Type, span, message));
            return None;
        };
        if matches!(kind, StepKind::Each) && std::mem::replace(has_wildcard, true) {
            let error = Diagnostic::error(Code::Type, span, "an access takes only one `_`");
            self.report(error.note("a comprehension walks several dimensions: `[m[i][j] | i in 0..n-1, j in 0..n-1]`"));
            return None;
        }
        Some((kind, element))
    }
}
