//! Answering a question about a file, from a snapshot.

use std::sync::Arc;

use gos_sema::FileId;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::files::{Files, Key};
use super::locator::Locator;
use super::positions::Positions;
use super::revision::Revision;
use super::state::Server;
use super::threads::work;
use crate::ide::markup::Markup;
use crate::ide::{self, Snapshot};

/// What a question about an open BUP file is answered from.
pub(super) struct Request {
    pub(super) server: Server,
    /// The files as they were when the question came.
    pub(super) files: Files,
    /// Of the file itself, or for a library, of an open model that includes it.
    pub(super) revision: Arc<Revision>,
    pub(super) snapshot: Snapshot,
    pub(super) positions: Positions,
}

impl Server {
    pub(super) async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Request) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let (server, key) = (self.clone(), Key::of(uri));
        let (files, revisions) = {
            let state = self.state();
            (state.files.fresh(), state.revisions.clone())
        };
        work(move || {
            let own = revisions.get(&key)?;
            let models = revisions.values().filter(|_| own.analysis().model.is_library);
            let includer = models
                .filter(|other| !other.analysis().model.is_library)
                .find_map(|model| Some((model, model.included(&key)?)));
            let (revision, file) = includer.unwrap_or((own, FileId::MAIN));
            let snapshot = revision.snapshot(file);
            let positions = Positions::new(snapshot.source(), server.abilities().unit());
            answer(&Request { server, files, revision: revision.clone(), snapshot, positions })
        })
        .await
    }
}

impl Request {
    /// For spans in the BUP files.
    pub(super) fn locator(&self) -> Locator<'_> {
        Locator::new(&self.snapshot.model().sources, &self.files, self.server.abilities())
    }

    /// `formats` is the path of the capability that lists what the client can show.
    pub(super) fn markup(&self, markup: &Markup, formats: &str) -> MarkupContent {
        match self.server.abilities().lists(formats, "markdown") {
            true => MarkupContent { kind: MarkupKind::Markdown, value: markup.markdown() },
            false => MarkupContent { kind: MarkupKind::PlainText, value: markup.plain() },
        }
    }
}

pub(super) fn hover(request: &Request, position: Position) -> Option<Hover> {
    let (range, markup) = ide::hover::hover(&request.snapshot, request.positions.offset(position))?;
    let contents = HoverContents::Markup(request.markup(&markup, "/textDocument/hover/contentFormat"));
    Some(Hover { contents, range: Some(request.positions.range(range)) })
}

pub(super) fn inlay_hints(request: &Request, range: Range) -> Option<Vec<InlayHint>> {
    let hint = |(at, label): (_, String)| InlayHint {
        position: request.positions.position(at),
        label: label.into(),
        padding_left: Some(true),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_right: None,
        data: None,
    };
    let is_wanted = request.server.state().settings.inlay_hints;
    let hints =
        is_wanted.then(|| ide::inlay_hints::inlay_hints(&request.snapshot, request.positions.text_range(range)));
    Some(hints.into_iter().flatten().map(hint).collect())
}
