//! Code lenses and code actions.

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::commands::{CNF, DOC, NEXT, SOLVE};
use super::requests::Request;
use super::settings::Abilities;
use crate::ide::lenses::{self, Action};

fn command(request: &Request, title: String, action: &Action) -> Command {
    let mut argument = json!({"uri": request.revision.uri});
    if let Action::Solve(Some(data)) = action {
        argument["data"] = json!(request.files.uri(data));
    }
    let name = match action {
        Action::Solve(_) => SOLVE,
        Action::Next => NEXT,
        Action::ShowCnf => CNF,
    };
    Command::new(title, name.into(), Some(vec![argument]))
}

pub(super) fn lenses(request: &Request) -> Option<Vec<CodeLens>> {
    let range = request.positions.range(lenses::anchor(&request.snapshot)?);
    let lens = |(title, action)| CodeLens { range, command: Some(command(request, title, &action)), data: None };
    Some(lenses::lenses(&request.snapshot, &request.revision.data_files()).into_iter().map(lens).collect())
}

pub(super) fn code_actions(request: &Request, params: &CodeActionParams) -> Option<Vec<CodeAction>> {
    let mut actions = fixes(request, params);
    if !request.snapshot.model().is_library {
        let has_next = lenses::lenses(&request.snapshot, &[]).iter().any(|(_, action)| *action == Action::Next);
        let next = has_next.then_some(("Next solution", Action::Next));
        for (title, action) in
            [("Solve", Action::Solve(None))].into_iter().chain(next).chain([("Show CNF", Action::ShowCnf)])
        {
            actions.push(CodeAction {
                title: title.into(),
                command: Some(command(request, title.into(), &action)),
                ..Default::default()
            });
        }
    }
    let title = "Show as LaTeX";
    let latex = Command::new(title.into(), DOC.into(), Some(vec![json!({"uri": params.text_document.uri})]));
    actions.push(CodeAction { title: title.into(), command: Some(latex), ..Default::default() });
    Some(actions)
}

/// The actions that the client asked for, in the form that it takes, with those that edit first.
pub(super) fn offer(
    abilities: &Abilities,
    params: &CodeActionParams,
    mut actions: Vec<CodeAction>,
) -> CodeActionResponse {
    actions.sort_by_key(|action| action.kind.is_none());
    let is_wanted = |action: &CodeAction| match (&params.context.only, &action.kind) {
        (None, _) => true,
        (Some(only), kind) => {
            only.iter().any(|wanted| kind.as_ref().map_or("", CodeActionKind::as_str).starts_with(wanted.as_str()))
        }
    };
    let takes_literals = abilities.has("/textDocument/codeAction/codeActionLiteralSupport");
    let offered = |action: CodeAction| match action {
        _ if takes_literals => Some(action.into()),
        CodeAction { edit: Some(edit), title, .. } => {
            Some(Command::new(title, super::commands::APPLY.into(), Some(vec![json!(edit)])).into())
        }
        _ => action.command.map(Into::into),
    };
    actions.into_iter().filter(is_wanted).filter_map(offered).collect()
}

/// Those of the diagnostics on the lines of the selection, since a cursor is seldom on the very spot.
fn fixes(request: &Request, params: &CodeActionParams) -> Vec<CodeAction> {
    let lines = Range::new(Position::new(params.range.start.line, 0), Position::new(params.range.end.line, u32::MAX));
    let (lines, selection) = (request.positions.text_range(lines), request.positions.text_range(params.range));
    let diagnostics = request.snapshot.analysis.diagnostics.iter();
    let mut near: Vec<_> = diagnostics
        .filter(|one| one.span.file == request.snapshot.file && one.span.range.intersect(lines).is_some())
        .collect();
    near.sort_by_key(|diagnostic| diagnostic.span.range.intersect(selection).is_none());
    let (mut actions, mut locator) = (Vec::new(), request.locator());
    for diagnostic in near.into_iter().take(20) {
        let shown = locator.diagnostic(diagnostic).map(|(_, shown)| vec![shown]);
        actions.extend(diagnostic.fixes.iter().enumerate().map(|(at, fix)| CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: shown.clone(),
            edit: Some(WorkspaceEdit::new(
                [(params.text_document.uri.clone(), request.positions.edits(&fix.edits))].into(),
            )),
            is_preferred: Some(at == 0),
            ..Default::default()
        }));
    }
    actions
}
