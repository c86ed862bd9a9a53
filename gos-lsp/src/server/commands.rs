//! The commands that a client can run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gos_sema::Loader;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, Url};

use super::files::{Key, path_of};
use super::revision::Revision;
use super::state::Server;
use super::threads::work;

pub(super) const SOLVE: &str = "gos.solve";
pub(super) const NEXT: &str = "gos.next";
pub(super) const CNF: &str = "gos.cnf";
pub(super) const DOC: &str = "gos.doc";
pub(super) const APPLY: &str = "gos.applyEdit";
pub(super) const CREATE_DATA: &str = "gos.createData";
const STOP: &str = "gos.stop";
const DATA_FILES: &str = "gos.dataFiles";
const SELECT_DATA: &str = "gos.selectData";
pub(super) const COMMANDS: [&str; 9] = [SOLVE, NEXT, STOP, CNF, DOC, DATA_FILES, SELECT_DATA, APPLY, CREATE_DATA];

#[derive(Deserialize)]
struct Target {
    uri: Url,
    /// A URI, or a path from the model's folder.
    data: Option<String>,
}

impl Server {
    pub(super) async fn execute(&self, params: ExecuteCommandParams) -> Result<Value> {
        let (name, token) = (params.command.as_str(), params.work_done_progress_params.work_done_token);
        let argument = params.arguments.into_iter().next().unwrap_or_default();
        let wrong =
            |error| Error::invalid_params(format!("`{name}` takes one argument, such as {{\"uri\": MODEL}}: {error}"));
        match name {
            STOP => return Ok(self.stop(Target::deserialize(argument).ok().map(|target| Key::of(&target.uri))).into()),
            APPLY => {
                let (client, edit) = (self.client.clone(), serde_json::from_value(argument).map_err(wrong)?);
                tokio::spawn(async move { client.apply_edit(edit).await });
                return Ok(Value::Null);
            }
            _ if !COMMANDS.contains(&name) => {
                return Err(Error::invalid_params(format!("there is no command `{name}`")));
            }
            _ => {}
        }
        let target = Target::deserialize(argument).map_err(wrong)?;
        let revision = self.revision_or_file(&target.uri).await?;
        let data = target.data.map(|data| data_path(&data, revision.source.path()));
        match name {
            SOLVE => self.solve(revision, data, 0, token).await,
            NEXT => self.solve_next(revision, token).await,
            CNF => self.show_cnf(revision, data, token).await,
            DOC => self.show_latex(revision).await,
            CREATE_DATA => self.create_data(revision, data).await,
            DATA_FILES => work(move || data_files(&revision)).await,
            _ => {
                let (mut state, key) = (self.state(), revision.key.clone());
                match data {
                    Some(data) => state.picked.insert(key.clone(), data),
                    None => state.picked.remove(&key),
                };
                if state.revisions.contains_key(&key) {
                    self.recheck(&mut state, key);
                }
                Ok(Value::Null)
            }
        }
    }

    /// A model that is not open is read from disk.
    async fn revision_or_file(&self, uri: &Url) -> Result<Arc<Revision>> {
        if let Some(revision) = self.revision(uri) {
            return Ok(revision);
        }
        let (key, uri) = (Key::of(uri), uri.clone());
        let (files, picked) = {
            let state = self.state();
            (state.files.fresh(), state.picked.get(&key).cloned())
        };
        let read = move || match files.load(&path_of(&uri)) {
            Ok(source) => Ok(Arc::new(Revision::new(key, uri, source, files, picked))),
            Err(why) => Err(Error::invalid_params(format!("cannot read {}: {}", path_of(&uri).display(), why.reason))),
        };
        work(read).await?
    }
}

fn data_path(text: &str, model: &Path) -> PathBuf {
    // `C:\data.json` would parse as a URI with the scheme `c`.
    match Url::parse(text).ok().filter(|uri| uri.scheme().len() > 1) {
        Some(uri) => path_of(&uri),
        None => model.parent().unwrap_or(Path::new("")).join(text),
    }
}

/// The data file in use, and those to offer in its place: the model's own, then the others in its folder.
fn data_files(revision: &Revision) -> Value {
    let mut files = revision.data_files();
    let current = files.first().and_then(|path| revision.files.uri(path));
    let entries =
        revision.source.path().parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let mut others: Vec<_> = entries
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "json"))
        .collect();
    others.sort();
    others.retain(|other| files.iter().all(|own| Key::new(own) != Key::new(other)));
    files.extend(others);
    json!({"current": current, "files": Vec::from_iter(files.iter().filter_map(|path| revision.files.uri(path)))})
}
