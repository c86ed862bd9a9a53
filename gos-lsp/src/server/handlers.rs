//! Each message of the protocol, and where it is handled.

use serde_json::{Value, json};
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::capabilities::capabilities;
use super::files::{Key, path_of};
use super::settings::Abilities;
use super::state::Server;
use super::{actions, requests};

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

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer(&params.text_document.uri, actions::lenses).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.answer(&params.text_document.uri.clone(), move |request| actions::code_actions(request, &params)).await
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
