//! Each message of the protocol, and the function that handles it.
//!
//! A question is answered on a worker thread, by a function of a [`Snapshot`], or of a [`View`] of one file in it. Only
//! notifications and commands get the [`Server`], and may change its state.

mod actions;
mod assumptions;
mod capabilities;
mod commands;
mod fixes;
mod formatting;
mod hover;
pub(crate) mod lifecycle;
mod navigation;
mod results;
mod search;
mod settings;
mod skeleton;
mod structure;
mod synchronization;
mod typing;

use std::pin::Pin;

use lsp_types::notification::{self as n, Notification};
use lsp_types::request::{self as r, Request};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::state::{Server, Snapshot, View};
use super::threads::work;
use super::transport::{Error, Result};

pub(crate) type Answer = Pin<Box<dyn Future<Output = Result<Value>> + Send>>;

/// Nothing happens until the answer is polled.
pub(crate) fn request(server: Server, method: String, params: Value) -> Answer {
    Box::pin(async move { route(Call { server, params }, &method)?.await })
}

fn route(call: Call, method: &str) -> Result<Answer> {
    match method {
        r::CodeActionRequest::METHOD => call.on_snapshot::<r::CodeActionRequest>(actions::code_actions),
        r::CodeLensRequest::METHOD => call.on_file::<r::CodeLensRequest>(actions::lenses),
        r::Completion::METHOD => call.on_snapshot::<r::Completion>(typing::completion),
        r::DocumentHighlightRequest::METHOD => call.on_file::<r::DocumentHighlightRequest>(navigation::highlights),
        r::DocumentSymbolRequest::METHOD => call.on_file::<r::DocumentSymbolRequest>(structure::document_symbols),
        r::ExecuteCommand::METHOD => Ok(Box::pin(commands::execute(call.server, parse(call.params)?))),
        r::FoldingRangeRequest::METHOD => call.on_file::<r::FoldingRangeRequest>(structure::folds),
        r::Formatting::METHOD => call.on_file::<r::Formatting>(formatting::formatting),
        r::GotoDefinition::METHOD => call.on_snapshot::<r::GotoDefinition>(navigation::definition),
        r::HoverRequest::METHOD => call.on_file::<r::HoverRequest>(hover::hover),
        r::InlayHintRequest::METHOD => call.on_file::<r::InlayHintRequest>(hover::inlay_hints),
        r::PrepareRenameRequest::METHOD => call.on_snapshot::<r::PrepareRenameRequest>(navigation::prepare_rename),
        r::References::METHOD => call.on_snapshot::<r::References>(navigation::references),
        r::Rename::METHOD => call.on_snapshot::<r::Rename>(navigation::rename),
        r::SelectionRangeRequest::METHOD => call.on_file::<r::SelectionRangeRequest>(structure::selection_ranges),
        r::SemanticTokensFullRequest::METHOD => call.on_file::<r::SemanticTokensFullRequest>(structure::all_tokens),
        r::SemanticTokensRangeRequest::METHOD => call.on_file::<r::SemanticTokensRangeRequest>(structure::some_tokens),
        r::SignatureHelpRequest::METHOD => call.on_file::<r::SignatureHelpRequest>(typing::signature_help),
        r::WorkspaceSymbolRequest::METHOD => {
            call.on_snapshot::<r::WorkspaceSymbolRequest>(structure::workspace_symbols)
        }
        _ => Err(Error::unknown_method(method)),
    }
}

/// One that we do not know is ignored.
pub(crate) fn notification(server: &Server, method: &str, params: Value) -> Result<()> {
    match method {
        n::DidChangeConfiguration::METHOD => settings::did_change(server, &params["settings"]),
        n::DidChangeTextDocument::METHOD => synchronization::did_change(server, parse(params)?),
        n::DidChangeWatchedFiles::METHOD => synchronization::did_change_files(server, parse(params)?),
        n::DidChangeWorkspaceFolders::METHOD => synchronization::did_change_folders(server, parse(params)?),
        n::DidCloseTextDocument::METHOD => synchronization::did_close(server, parse(params)?),
        n::DidOpenTextDocument::METHOD => {
            let spelling = parse(params["textDocument"]["uri"].clone());
            synchronization::did_open(server, parse(params)?, spelling?);
        }
        n::Initialized::METHOD => lifecycle::initialized(server),
        n::WorkDoneProgressCancel::METHOD => commands::cancel_progress(server, parse(params)?),
        _ => {}
    }
    Ok(())
}

struct Call {
    server: Server,
    params: Value,
}

impl Call {
    fn on_snapshot<R: Request>(
        self,
        handler: impl FnOnce(&Snapshot, R::Params) -> Result<R::Result> + Send + 'static,
    ) -> Result<Answer> {
        let snapshot = self.server.snapshot();
        let answer = move || handler(&snapshot, parse(self.params)?).map(|result| json!(result));
        Ok(Box::pin(async { work(answer).await? }))
    }

    /// For a request about a BUP file. The answer is null if that is not open.
    fn on_file<R: Request<Result: Default> + 'static>(
        self,
        handler: fn(&View, R::Params) -> R::Result,
    ) -> Result<Answer> {
        let file: lsp_types::TextDocumentIdentifier = parse(self.params["textDocument"].clone())?;
        self.on_snapshot::<R>(move |snapshot, params| {
            Ok(snapshot.view(&file.uri).map(|view| handler(&view, params)).unwrap_or_default())
        })
    }
}

fn parse<T: DeserializeOwned>(params: Value) -> Result<T> {
    serde_json::from_value(params).map_err(|error| Error::invalid_params(error.to_string()))
}
