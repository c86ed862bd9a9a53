//! Entities, the viewpoint, and what all declarations share.

use gos_syntax::ast::{self, AstNode};
use gos_syntax::{MAX_NESTING, SyntaxKind, closest};
use rustc_hash::FxHashSet;

use super::scope::Table;
use super::{Checker, Context};
use crate::model::{Declaration, Entity, Expr};
use crate::{Base, Code, Diagnostic, FileId, Owner, Shape, SymbolKind, Type};

impl Checker {
    pub(super) fn declare_entities(&mut self, tree: &ast::Source) -> Vec<ast::Entity> {
        let nodes: Vec<_> = tree.entities().collect();
        for (entity, node) in (0..).zip(&nodes) {
            let symbol =
                self.new_symbol(node.name(), node.range(), SymbolKind::Entity, Type::scalar(Base::Entity(entity)));
            self.declare(symbol, |names| &mut names.entities);
            self.model.entities.push(Entity {
                symbol,
                fields: Vec::new(),
                constraints: Vec::new(),
                has_variables: false,
                needs_data: false,
            });
            self.names.fields.push(Table::default());
            self.outside_uses.push(Vec::new());
        }
        for (entity, node) in (0..).zip(&nodes) {
            for (position, field) in (0..).zip(node.fields()) {
                let field = self.signature(&field, Owner::Field { entity, position });
                self.declare(field.symbol, |names| &mut names.fields[entity as usize]);
                self.model.entities[entity as usize].fields.push(field);
            }
        }
        nodes
    }

    pub(super) fn declare_viewpoint(&mut self, tree: &ast::Source) -> Vec<ast::Declaration> {
        let nodes: Vec<_> = tree.viewpoint().collect();
        for (position, node) in (0..).zip(&nodes) {
            let declaration = self.signature(node, Owner::Viewpoint(position));
            self.declare(declaration.symbol, |names| &mut names.viewpoint);
            self.model.viewpoint.push(declaration);
        }
        nodes
    }

    /// A declaration with its symbol and type, but no expressions yet.
    pub(super) fn signature(&mut self, node: &ast::Declaration, owner: Owner) -> Declaration {
        let (kind, ty) = self.declared_type(node, owner);
        let symbol = self.new_symbol(node.name(), node.range(), kind, ty);
        self.model.symbols[symbol.index()].owner = owner;
        Declaration { symbol, ty, sizes: Vec::new(), definition: None, domain: None }
    }

    pub(super) fn declared_type(&mut self, node: &ast::Declaration, owner: Owner) -> (SymbolKind, Type) {
        let is_int = node.token(SyntaxKind::IntKw).is_some();
        let (kind, base) = if let Some(name) = node.type_name() {
            (SymbolKind::Record, self.unless_broken(node.range(), |this| this.entity_type(&name, owner)))
        } else if node.token(SyntaxKind::VarKw).is_some() {
            (SymbolKind::Variable, if is_int { Base::UnknownInt } else { Base::Formula(Shape::Literal) })
        } else {
            (SymbolKind::Param, if is_int { Base::Int } else { Base::Bool })
        };
        let rank = node.sizes().count() as u32;
        if rank > MAX_NESTING {
            let message = format!("an array may have at most {MAX_NESTING} dimensions");
            self.report(Diagnostic::error(Code::Limit, self.span(node.range()), message));
        }
        // A missing `;` leaves no doubt about the type; other syntax errors do.
        let last = node.syntax().last_token().map_or(node.range().end(), |token| token.text_range().start());
        let in_doubt = self.parse.is_broken(gos_syntax::TextRange::new(node.range().start(), last));
        (kind, if in_doubt || base == Base::Error || rank > MAX_NESTING { Type::ERROR } else { Type { base, rank } })
    }

    fn entity_type(&mut self, name: &ast::TypeName, owner: Owner) -> Base {
        let Some(token) = name.first_token() else { return Base::Error };
        let text = token.text();
        let Some(&id) = self.names.entities.get(text) else {
            let error =
                Diagnostic::error(Code::UnknownName, self.span(name.range()), format!("there is no entity `{text}`"));
            let meant =
                self.similar(text, self.names.entities.values().copied()).or_else(|| closest(text, ["var", "param"]));
            self.report_unknown(text, error.suggest(meant));
            return Base::Error;
        };
        let span = self.refer(&token, id);
        let base = self.model.symbol(id).ty.base;
        if let (Base::Entity(used), Owner::Field { entity, .. }) = (base, owner)
            && used >= entity
        {
            let message = format!("an entity can only hold entities defined above it, and `{text}` is not");
            self.report(
                Diagnostic::error(Code::UnknownName, span, message).label(self.model.symbol(id).span, "defined here"),
            );
            return Base::Error;
        }
        base
    }

    pub(super) fn check_entities(&mut self, nodes: &[ast::Entity]) {
        let mut depths = Vec::new();
        for (entity, node) in (0..).zip(nodes) {
            let at = entity as usize;
            let mut depth = 1;
            for (fields, field) in (0..).zip(node.fields()) {
                self.context = Context::Entity { entity, fields };
                let signature = &self.model.entities[at].fields[fields as usize];
                let declaration = self.complete(&field, signature.symbol, signature.ty);
                if let Base::Entity(inner) = declaration.ty.base {
                    depth = depth.max(depths[inner as usize] + 1);
                    self.model.entities[at].has_variables |= self.model.entities[inner as usize].has_variables;
                }
                self.model.entities[at].has_variables |= declaration.ty.is_unknown();
                self.model.entities[at].needs_data |= self.model.needs_data(&declaration);
                self.model.entities[at].fields[fields as usize] = declaration;
            }
            if depth == MAX_NESTING + 1 {
                let span = self.model.symbol(self.model.entities[at].symbol).span;
                self.report(Diagnostic::error(
                    Code::Limit,
                    span,
                    format!("entities nest more than {MAX_NESTING} levels deep"),
                ));
            }
            depths.push(depth);
            self.context = Context::Entity { entity, fields: u32::MAX };
            let statements = node.constraints().into_iter().flat_map(|section| section.statements());
            self.model.entities[at].constraints = self.statements(statements);
        }
    }

    pub(super) fn check_viewpoint(&mut self, nodes: &[ast::Declaration]) {
        self.enter_file(FileId::MAIN);
        let mut instantiated = FxHashSet::default();
        for (position, node) in (0..).zip(nodes) {
            self.context = Context::Viewpoint(position);
            let signature = &self.model.viewpoint[position as usize];
            self.model.viewpoint[position as usize] = self.complete(node, signature.symbol, signature.ty);
            self.check_outside_uses(position, &mut instantiated);
        }
    }

    /// The viewpoint names that an entity uses must be declared above its first record.
    fn check_outside_uses(&mut self, position: u32, instantiated: &mut FxHashSet<u32>) {
        let record = &self.model.viewpoint[position as usize];
        let record_span = self.model.symbol(record.symbol).span;
        let mut pending = vec![record.ty.base];
        while let Some(base) = pending.pop() {
            let Base::Entity(entity) = base else { continue };
            if !instantiated.insert(entity) {
                continue;
            }
            pending.extend(self.model.entities[entity as usize].fields.iter().map(|field| field.ty.base));
            for (id, span) in std::mem::take(&mut self.outside_uses[entity as usize]) {
                let used = self.model.symbol(id);
                if matches!(used.owner, Owner::Viewpoint(declared) if declared >= position) {
                    let message = format!("`{}` must be declared above the records that use it", used.name);
                    let error = Diagnostic::error(Code::UnknownName, span, message);
                    self.report(
                        error.label(record_span, "this record needs it").label(used.span, "declared only here"),
                    );
                }
            }
        }
    }

    /// Checks the sizes, the definition and the domain.
    pub(super) fn complete(&mut self, node: &ast::Declaration, symbol: crate::SymbolId, ty: Type) -> Declaration {
        self.unless_broken(node.range(), |this| {
            let sizes = node.sizes().map(|size| this.known(size.expr(), size.range(), Type::INT, "a size")).collect();
            let definition = node.definition().map(|definition| this.definition(&definition, ty));
            let domain = node.domain().map(|domain| {
                if !matches!(ty.base, Base::Int | Base::UnknownInt | Base::Error) {
                    this.report(Diagnostic::error(
                        Code::Syntax,
                        this.span(domain.range()),
                        "only an int has a domain, as in `var int x in 0..9;`",
                    ));
                }
                this.known(domain.expr(), domain.range(), Type::INT.list(), "a domain")
            });
            if ty.base == Base::UnknownInt && domain.is_none() && definition.is_none() {
                let message = "an integer variable needs a domain, as in `var int x in 0..9;`";
                this.report(Diagnostic::error(Code::Syntax, this.model.symbol(symbol).span, message));
            }
            Declaration { symbol, ty, sizes, definition, domain }
        })
    }

    fn definition(&mut self, node: &ast::Definition, ty: Type) -> Expr {
        let value = self.expr_or_missing(node.expr(), node.range());
        if !matches!(ty.base, Base::Int | Base::Bool | Base::Error) {
            return self.fail(Diagnostic::error(
                Code::Syntax,
                self.span(node.range()),
                "only a param is defined with `:=`",
            ));
        }
        // One flat list may fill an array of any rank, row by row.
        let wanted = if ty.rank > 1 && value.ty.rank == 1 { Type { rank: 1, ..ty } } else { ty };
        self.require(value, wanted, "this param's value")
    }
}
