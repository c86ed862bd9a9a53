//! The actions that create a data file, or add the keys that it lacks.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gos_sema::{Budget, Code, FileId, TextEdit, missing_data};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::commands::CREATE_DATA;
use super::files::Key;
use super::locator::Locator;
use super::revision::Revision;
use super::settings::seconds;
use super::state::{Server, failure, lock};
use super::threads::work;
use super::workspace::Workspace;

const MOST_VALUES: u64 = 2_000_000;
const SECONDS: f64 = 2.0;

fn missing(revision: &Revision, text: &str) -> Option<Vec<TextEdit>> {
    let mut budget = Budget::default().with_timeout(Some(seconds(SECONDS)));
    budget.limits.elements = MOST_VALUES;
    missing_data(revision.analysis(), text, &budget)
}

/// The data file in use, or else the one that would be.
fn data_path(revision: &Revision) -> PathBuf {
    revision.data_files().into_iter().next().unwrap_or_else(|| revision.source.path().with_extension("json"))
}

/// For a model, or for the data file of an open one.
pub(super) fn actions(workspace: &Workspace, params: &CodeActionParams) -> Vec<CodeAction> {
    let key = Key::of(&params.text_document.uri);
    let models = workspace.revisions.values().filter(|model| model.key == key || Key::new(&data_path(model)) == key);
    models.filter_map(|model| action(workspace, model, params)).collect()
}

fn action(workspace: &Workspace, revision: &Revision, params: &CodeActionParams) -> Option<CodeAction> {
    let model = &revision.analysis().model;
    model.viewpoint.iter().find(|declaration| model.needs_data(declaration))?;
    let path = data_path(revision);
    let name = path.file_name()?.to_string_lossy();
    let kind = Some(CodeActionKind::QUICKFIX);
    if !workspace.files.exists(&path) {
        let title = format!("Create {name} from the params");
        let command = Command::new(title.clone(), CREATE_DATA.into(), Some(vec![json!({"uri": revision.uri})]));
        return path.is_absolute().then(|| CodeAction { title, kind, command: Some(command), ..Default::default() });
    }
    let data = workspace.files.data(&path).ok()?;
    let grounded = lock(&revision.known).grounded.clone();
    let bind = || revision.job(None, false, revision.background_budget(SECONDS), Arc::default());
    let job = grounded.map_or_else(bind, |grounded| grounded.job.clone());
    let lacking = job.diagnostics().iter().filter(|error| error.code == Code::Data && error.span.file == FileId::MAIN);
    // A model with syntax errors is not bound, so it has no such diagnostics to go by.
    if lacking.clone().next().is_none() && !data.text().trim().is_empty() && !revision.analysis().has_errors() {
        return None;
    }
    let edits = missing(revision, data.text()).filter(|edits| !edits.is_empty())?;
    let mut locator = Locator::new(job.sources(), &workspace.files, workspace.server.abilities());
    let messages: Vec<_> =
        lacking.filter_map(|error| locator.diagnostic(error)).map(|(_, shown)| shown.message).collect();
    let is_mended =
        |shown: &&Diagnostic| messages.iter().any(|message| message.lines().next() == shown.message.lines().next());
    let diagnostics: Vec<_> = params.context.diagnostics.iter().filter(is_mended).cloned().collect();
    Some(CodeAction {
        title: format!("Add the missing keys to {name}"),
        kind,
        is_preferred: Some(!diagnostics.is_empty()),
        diagnostics: Some(diagnostics).filter(|diagnostics| !diagnostics.is_empty()),
        edit: Some(workspace.edit(&[(data, edits)]).ok()?),
        ..Default::default()
    })
}

impl Server {
    /// Returns the URI of the new file.
    pub(super) async fn create_data(&self, revision: Arc<Revision>, path: Option<PathBuf>) -> Result<Value> {
        let files = self.state().files.fresh();
        let create = move || {
            let path = path.unwrap_or_else(|| data_path(&revision));
            let refusal = |why: &str| failure(format!("Cannot create {}: {why}", path.display()));
            let uri = Url::from_file_path(&path).map_err(|()| refusal("save the model first"))?;
            if files.exists(&path) {
                return Err(refusal("it exists already"));
            }
            let edits = missing(&revision, "").ok_or_else(|| refusal("the model's arrays are too large"))?;
            write_new(&path, &edits[0].text).map_err(|error| refusal(&error.to_string()))?;
            Ok(uri)
        };
        let uri = work(create).await??;
        self.changed_on_disk(&[Key::of(&uri)]);
        self.show_document(uri.clone());
        Ok(json!({"uri": uri}))
    }
}

fn write_new(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let written = std::fs::File::create_new(path)?.write_all(text.as_bytes());
    written.inspect_err(|_| drop(std::fs::remove_file(path)))
}
