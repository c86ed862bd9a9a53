//! Asking the client to fetch again what it cannot know to have changed.

use lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh};

use crate::server::state::{Server, State};

pub(super) fn lenses_and_hints(server: &Server) {
    if server.abilities.has("/workspace/codeLens/refreshSupport") {
        server.client.demand::<CodeLensRefresh>(());
    }
    if server.abilities.has("/workspace/inlayHint/refreshSupport") {
        server.client.demand::<InlayHintRefreshRequest>(());
    }
}

pub(super) fn stale_tokens(server: &Server, state: &mut State) {
    if std::mem::take(&mut state.has_stale_tokens) && server.abilities.has("/workspace/semanticTokens/refreshSupport") {
        server.client.demand::<SemanticTokensRefresh>(());
    }
}
