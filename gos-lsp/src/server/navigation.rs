//! Definitions, references and renaming.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::requests::Request;
use super::state::failure;
use super::workspace::{Search, Workspace};
use crate::ide::references::{self, Role, Usage};
use crate::ide::{definition, rename};

/// Empty if a model has nothing here, and nothing if the workspace may know more.
pub(super) fn definition(request: &Request, position: Position) -> Option<Vec<Location>> {
    match definition::definition(&request.snapshot, request.positions.offset(position)) {
        Some(span) => Some(Vec::from_iter(request.locator().location(span))),
        None => (!request.snapshot.model().is_library).then(Vec::new),
    }
}

pub(super) fn places(
    workspace: &Workspace,
    at: &TextDocumentPositionParams,
    is_wanted: impl Fn(Role) -> bool,
) -> Option<Vec<Location>> {
    let mut locations = Vec::new();
    for places in workspace.search(&at.text_document.uri, at.position)?.usage.files.values() {
        let (uri, positions) = (workspace.files.uri_of(&places.file)?, workspace.positions(&places.file));
        let wanted = places.ranges.values().filter(|&&(_, role)| is_wanted(role));
        locations.extend(wanted.map(|&(range, _)| Location::new(uri.clone(), positions.range(range))));
    }
    Some(locations)
}

pub(super) fn highlights(request: &Request, position: Position) -> Option<Vec<DocumentHighlight>> {
    let highlight = |(range, role)| DocumentHighlight {
        range: request.positions.range(range),
        kind: Some(if role == Role::Declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    Some(
        references::highlights(&request.snapshot, request.positions.offset(position))?
            .into_iter()
            .map(highlight)
            .collect(),
    )
}

fn require_own(workspace: &Workspace, usage: &Usage) -> Result<()> {
    match usage
        .files
        .values()
        .any(|places| !places.ranges.is_empty() && workspace.files.scratch.is_standard(&places.file))
    {
        true => Err(failure(format!("Cannot rename `{}`: the standard library has this name", usage.name))),
        false => Ok(()),
    }
}

pub(super) fn prepare_rename(
    workspace: &Workspace,
    at: &TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let Some(Search { usage, .. }) = workspace.search(&at.text_document.uri, at.position) else { return Ok(None) };
    require_own(workspace, &usage)?;
    let document = workspace.files.open.get(&super::files::Key::of(&at.text_document.uri));
    Ok(document.map(|document| PrepareRenameResponse::RangeWithPlaceholder {
        range: workspace.positions(&document.source).range(usage.range),
        placeholder: usage.name,
    }))
}

pub(super) fn rename(workspace: &Workspace, params: &RenameParams) -> Result<Option<WorkspaceEdit>> {
    let at = &params.text_document_position;
    let Some(Search { usage, is_complete, unreadable }) = workspace.search(&at.text_document.uri, at.position) else {
        return Ok(None);
    };
    require_own(workspace, &usage)?;
    let edits = unreadable.map_or_else(|| rename::rename(&usage, &workspace.files, &params.new_name), Err);
    let edit = edits.and_then(|edits| workspace.edit(&edits));
    let edit = edit.map_err(|why| failure(format!("Cannot rename `{}`: {why}", usage.name)))?;
    if !is_complete && usage.files.len() > 1 {
        let warning = "The workspace is too large to search in full, so a closed model may still use the old name.";
        workspace.server.tell(MessageType::WARNING, warning);
    }
    Ok(Some(edit))
}
