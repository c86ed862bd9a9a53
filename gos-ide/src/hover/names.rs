//! What a hover says of a name.

use gos_sema::model::Model;
use gos_sema::rules::Lengths;
use gos_sema::{Base, EnumId, Owner, Role, SymbolId, SymbolKind};
use gos_solve::Report;

use super::Sketch;
use crate::markup::Markup;
use crate::members::{Quoted, member_names};
use crate::values::{Layout, owner_name};
use crate::{Snapshot, counted, declaration};

pub(super) fn name(snapshot: &Snapshot, id: SymbolId, sketch: Sketch) -> Markup {
    let (model, mut markup) = (snapshot.model(), Markup::default());
    markup.bup(heading(snapshot, id));
    if let Some(documentation) = snapshot.documentation(id) {
        markup.prose(documentation);
    }

    let grounded = snapshot.grounded.as_ref();
    let measured = grounded.and_then(|grounded| Some((Layout::of(model, id, &grounded.job)?, &grounded.report)));
    // What was measured is of an earlier text while this one has errors, and a size may have changed since.
    let needs_sketch = declaration(model, id).is_some() && (measured.is_none() || snapshot.analysis.has_errors());
    let instance = if needs_sketch { sketch() } else { None };
    let sketched = instance.as_ref().and_then(|instance| Layout::new(model, id, instance));
    let layout = sketched.as_ref().or(measured.as_ref().map(|(layout, _)| layout));

    let mut facts = Vec::from_iter(kind_of_value(model, id));
    facts.extend(owner_name(model, id).map(|entity| format!("field of `{entity}`")));
    facts.extend((model.symbol(id).owner == Owner::Local).then(|| "new for each call".into()));
    facts.extend(layout.into_iter().flat_map(extent));
    facts.extend(measured.as_ref().and_then(|(layout, report)| encoding(layout, report)));
    if !facts.is_empty() {
        markup.prose(facts.join(" · "));
    }
    if let Some(lines) = measured.as_ref().and_then(|(layout, report)| layout.narrowed_lines(report)) {
        markup.prose("Narrowed by the constraints:");
        markup.bup(lines);
    }
    let lists_members = matches!(model.symbol(id).role, Role::Enum(of) if model.enums[of.index()].members.is_some());
    if let Some(values) = layout.filter(|_| !lists_members).and_then(Layout::params) {
        markup.bup(values);
    }
    if let Some(solved) = &snapshot.solved
        && let Some(solution) = &solved.solution
        && let Some(values) =
            Layout::of(model, id, &solved.job).and_then(|layout| layout.solution(&solution.assignment))
    {
        markup.prose("In the solution:");
        markup.table(values);
    }
    if let Some(solved) = &snapshot.solved
        && let Some(possible) = solved.report.possible.as_ref().filter(|possible| possible.all().next().is_some())
        && let Some(values) = Layout::of(model, id, &solved.job).and_then(|layout| layout.possible(possible))
    {
        markup.prose("Possible values:");
        markup.table(values);
    }
    markup
}

/// Nothing unless the enum is known to have the member.
pub(super) fn quoted_member(snapshot: &Snapshot, quoted: &Quoted) -> Option<Markup> {
    let position = member_names(snapshot, quoted.of).iter().position(|&name| name == quoted.name)?;
    let mut markup = Markup::default();
    markup.prose(membership(snapshot.model(), quoted.of, position));
    Some(markup)
}

fn membership(model: &Model, of: EnumId, position: usize) -> String {
    format!("member of `{}` · position {position}", model.enum_name(of))
}

fn heading(snapshot: &Snapshot, id: SymbolId) -> String {
    let symbol = snapshot.model().symbol(id);
    match symbol.ty.base {
        Base::Entity(entity) if symbol.kind == SymbolKind::Entity => {
            let fields = snapshot.model().entities[entity as usize].fields.iter().take(20);
            let fields: String = fields.map(|field| format!("    {};\n", snapshot.signature(field.symbol))).collect();
            format!("{} {{\n{fields}}}", symbol.name)
        }
        _ if symbol.role == Role::Rule => crate::shorten(snapshot.model().sources.text(symbol.declaration), 1000),
        _ => snapshot.signature(id),
    }
}

fn kind_of_value(model: &Model, id: SymbolId) -> Option<String> {
    let symbol = model.symbol(id);
    match symbol.role {
        Role::Enum(of) if model.enums[of.index()].members.is_none() => Some("enum from the data".into()),
        Role::Enum(_) => Some("enum".into()),
        Role::Member(of, position) => Some(membership(model, of, position as usize)),
        Role::Function => {
            let written = model.predicates.iter().find(|predicate| predicate.symbol == id)?.function?;
            let value = model.functions[written as usize].value.as_ref().filter(|value| !value.ty.is_error())?;
            Some(format!("function · value: {}", model.refined_type_name(value.ty, value.refinement)))
        }
        Role::Rule => {
            let rule = model.predicates.iter().find(|predicate| predicate.symbol == id)?.rule.as_ref()?;
            Some(match rule.lengths {
                None => "rule · derives no word".into(),
                Some(Lengths { least, most }) if least == most => {
                    format!("rule · derives {}", counted(least as u64, "symbol"))
                }
                Some(Lengths { least, most: usize::MAX }) => format!("rule · derives {least} or more symbols"),
                Some(Lengths { least, most }) => format!("rule · derives {least} to {most} symbols"),
            })
        }
        _ if symbol.ty.is_error() || symbol.kind == SymbolKind::Entity => None,
        _ => Some(model.refined_type_name(symbol.ty, symbol.refinement)),
    }
}

fn extent(layout: &Layout) -> Vec<String> {
    let mut facts = Vec::from_iter(layout.size().map(|size| format!("size {size}")));
    facts.extend(layout.members());
    facts.extend(layout.variables());
    let domains = layout.domains();
    facts.extend((!domains.is_empty()).then(|| format!("domain `{}`", domains.join("`, `"))));
    facts
}

fn encoding(layout: &Layout, report: &Report) -> Option<String> {
    let all = report.measures.iter().flat_map(|measures| &measures.encodings);
    let own: Vec<_> = all.filter(|(symbol, _)| *symbol == layout.declaration.symbol).map(|&(_, name)| name).collect();
    (!own.is_empty()).then(|| format!("{} encoding", own.join(" and ")))
}
