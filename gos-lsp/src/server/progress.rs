//! Showing the client that long work is going on.

use std::sync::Arc;
use std::time::Duration;

use gos_solve::Progress;
use tokio::sync::oneshot;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::state::Server;

/// Quick work shows nothing.
const TICK: Duration = Duration::from_millis(250);

impl Server {
    /// Reports progress under `token` until the result is dropped. `is_new` says that the client does not know it.
    pub(super) fn report(
        &self,
        title: String,
        token: ProgressToken,
        is_new: bool,
        progress: Arc<Progress>,
    ) -> oneshot::Sender<()> {
        let (server, (sender, mut done)) = (self.clone(), oneshot::channel());
        tokio::spawn(async move {
            let mut has_ended = async || tokio::time::timeout(TICK, &mut done).await.is_ok();
            if has_ended().await || (is_new && !server.create(&token).await) {
                return;
            }
            let send = |value| {
                server.notify::<notification::Progress>(ProgressParams {
                    token: token.clone(),
                    value: ProgressParamsValue::WorkDone(value),
                })
            };
            let (cancellable, message) = (Some(true), || Some(progress.to_string()));
            send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
                title,
                cancellable,
                message: message(),
                percentage: None,
            }));
            while !has_ended().await {
                send(WorkDoneProgress::Report(WorkDoneProgressReport {
                    cancellable,
                    message: message(),
                    percentage: None,
                }));
            }
            send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        });
        sender
    }

    async fn create(&self, token: &ProgressToken) -> bool {
        let params = WorkDoneProgressCreateParams { token: token.clone() };
        self.abilities().has("/window/workDoneProgress")
            && self.client.send_request::<WorkDoneProgressCreate>(params).await.is_ok()
    }

    pub(super) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.state().running.retain(|_, running| running.token != params.token);
    }
}
