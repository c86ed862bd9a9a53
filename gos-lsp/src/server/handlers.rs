//! Each message of the protocol, and where it is handled.

use serde_json::{Value, json};
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::capabilities::capabilities;
use super::files::{Key, path_of};
use super::settings::Abilities;
use super::state::Server;
use super::{actions, navigation, requests, skeleton, structure, typing};
use crate::ide::references::Role;

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = self.abilities.get_or_init(|| Abilities::new(&params.capabilities));
        let folders =
            params.workspace_folders.map(|folders| Vec::from_iter(folders.into_iter().map(|folder| folder.uri)));
        self.state().roots = folders.unwrap_or_else(|| Vec::from_iter(params.root_uri)).iter().map(path_of).collect();
        self.configure(&params.initialization_options.unwrap_or_default());
        let server_info = Some(ServerInfo { name: "gos".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        Ok(InitializeResult { capabilities: capabilities(abilities), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        tokio::spawn(self.clone().watch_disk());
        if self.abilities().has("/workspace/didChangeWatchedFiles/dynamicRegistration") {
            let register_options = Some(json!({"watchers": [{"globPattern": "**/*.{bup,sat,json}"}]}));
            let registration =
                Registration { id: "files".into(), method: "workspace/didChangeWatchedFiles".into(), register_options };
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
        self.fetch_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.state().is_shut_down = true;
        self.close();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let (key, unit) = (Key::of(&params.text_document.uri), self.abilities().unit());
        self.change(&key, |open| {
            if let Some(document) = open.get_mut(&key) {
                document.edit(params.text_document.version, params.content_changes, unit);
            }
        });
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let key = Key::of(&params.text_document.uri);
        self.change(&key, |open| drop(open.remove(&key)));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.changed_on_disk(&Vec::from_iter(params.changes.iter().map(|change| Key::of(&change.uri))));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.is_object() { self.configure(&params.settings) } else { self.fetch_settings() }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let mut state = self.state();
        state.roots.retain(|root| params.event.removed.iter().all(|folder| path_of(&folder.uri) != *root));
        state.roots.extend(params.event.added.iter().map(|folder| path_of(&folder.uri)));
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(params).await.map(Some)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        self.answer(&at.text_document.uri, move |request| requests::hover(request, at.position)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer(&params.text_document.uri, move |request| requests::inlay_hints(request, params.range)).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(&params.text_document.uri, super::formatting::formatting).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer(&params.text_document.uri, actions::lenses).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let (for_text, for_data) = (params.clone(), params.clone());
        let (own, data) = tokio::try_join!(
            self.answer(&params.text_document.uri, move |request| actions::code_actions(request, &for_text)),
            self.survey(move |workspace| skeleton::actions(workspace, &for_data)),
        )?;
        Ok(Some(actions::offer(self.abilities(), &params, own.into_iter().flatten().chain(data).collect())))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.answer(&uri, move |request| typing::completion(request, &params)).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let at = params.text_document_position_params;
        self.answer(&at.text_document.uri, move |request| typing::signature_help(request, at.position)).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        let found = match self
            .answer(&at.text_document.uri, move |request| navigation::definition(request, at.position))
            .await?
        {
            None => {
                self.survey(move |workspace| navigation::places(workspace, &at, |role| role == Role::Declaration))
                    .await?
            }
            found => found,
        };
        Ok(found.filter(|found| !found.is_empty()).map(Into::into))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let is_wanted = move |role| params.context.include_declaration || role != Role::Declaration;
        self.survey(move |workspace| navigation::places(workspace, &params.text_document_position, is_wanted)).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.answer(&at.text_document.uri, move |request| navigation::highlights(request, at.position)).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.survey(move |workspace| navigation::prepare_rename(workspace, &params)).await?
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.survey(move |workspace| navigation::rename(workspace, &params)).await?
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        let uri = params.text_document.uri;
        self.answer(&uri.clone(), move |request| structure::document_symbols(request, &uri)).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        self.survey(move |workspace| structure::workspace_symbols(workspace, &params.query)).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(&params.text_document.uri, structure::folds).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.answer(&params.text_document.uri, move |request| structure::selection_ranges(request, &params.positions))
            .await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.answer(&params.text_document.uri, |request| structure::semantic_tokens(request, None).map(Into::into))
            .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let tokens = move |request: &_| structure::semantic_tokens(request, Some(params.range)).map(Into::into);
        self.answer(&params.text_document.uri, tokens).await
    }
}

impl Server {
    fn fetch_settings(&self) {
        if !self.abilities().has("/workspace/configuration") {
            return;
        }
        let server = self.clone();
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some("gos".into()) };
            if let Ok([settings @ Value::Object(_)]) = server.client.configuration(vec![item]).await.as_deref() {
                server.configure(settings);
            }
        });
    }
}
