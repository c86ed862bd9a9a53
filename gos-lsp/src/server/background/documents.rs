//! Writing a file for the user to look at, and showing it.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::request::ShowDocument;
use lsp_types::{MessageType, ProgressToken, ShowDocumentParams, Url};
use serde_json::{Value, json};

use super::notifications::Show;
use super::task::Task;
use crate::server::files::path_of;
use crate::server::state::{Revision, Server};
use crate::server::threads::{work, work_apart};
use crate::server::transport::Result;

pub(crate) async fn show_cnf(
    server: &Server,
    revision: Arc<Revision>,
    data: Option<PathBuf>,
    token: Option<ProgressToken>,
) -> Result<Value> {
    let task = Task::start(server, "Compiling", &revision, token);
    let (writer, budget, progress) = (server.clone(), task.budget.clone(), task.progress.clone());
    let compile = move || {
        let job = revision.job(data.as_deref(), true, budget, progress);
        let (report, formula) = job.formula(true);
        let mut answer = job.json(&report, &[]);
        let ending = if formula.as_ref().is_some_and(|formula| formula.is_weighted()) { "wcnf" } else { "cnf" };
        match (formula, report.errors().next()) {
            (Some(formula), _) => {
                answer["uri"] = json!(write_result(&writer, &revision, ending, |out| formula.write(out)))
            }
            (None, Some(error)) => {
                writer.client.tell(MessageType::ERROR, format!("There is no CNF yet: {}", error.message))
            }
            (None, None) => {}
        }
        answer
    };
    let answer = work_apart(compile).await?;
    show_file(server, &answer["uri"]);
    Ok(answer)
}

pub(crate) async fn show_latex(server: &Server, revision: Arc<Revision>) -> Result<Value> {
    let writer = server.clone();
    let write = move || {
        let analysis = revision.analysis();
        if let Some(error) = analysis.first_hole() {
            writer.client.tell(MessageType::ERROR, format!("There is no document yet: {}", error.message));
        }
        let latex = gos_doc::latex(analysis)?;
        write_result(&writer, &revision, "tex", |out| out.write_all(latex.as_bytes()))
    };
    let answer = json!({"uri": work(write).await?});
    show_file(server, &answer["uri"]);
    Ok(answer)
}

/// Writes a file named for the model into the server's temporary folder.
pub(super) fn write_result(
    server: &Server,
    revision: &Revision,
    ending: &str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Option<Url> {
    // Models in different folders may share a name.
    let folder = format!("{:x}", BuildHasherDefault::<DefaultHasher>::default().hash_one(&revision.key));
    let stem = revision.source.path().file_stem().unwrap_or_default().to_string_lossy().replace(':', "-");
    let written =
        revision.files.scratch.write(&Path::new(&folder).join(format!("{stem}.{ending}")), |file| write(file));
    let path = written.inspect_err(|error| {
        server.client.tell(MessageType::ERROR, format!("GOS cannot write a temporary file: {error}"))
    });
    Url::from_file_path(path.ok()?).ok()
}

/// Opens a file of ours, given as a JSON string, or else says where it is.
fn show_file(server: &Server, uri: &Value) {
    let Some(uri) = uri.as_str().and_then(|uri| Url::parse(uri).ok()) else { return };
    if server.abilities.shows_results() {
        server.client.notify::<Show>(json!({"uri": uri}));
    } else {
        show_document(server, uri);
    }
}

/// Asks the client to open a file, or else says where it is.
pub(crate) fn show_document(server: &Server, uri: Url) {
    if server.abilities.has("/window/showDocument/support") {
        server.client.demand::<ShowDocument>(shown(uri));
    } else {
        server.client.tell(MessageType::INFO, format!("Written to {}", path_of(&uri).display()));
    }
}

pub(super) fn shown(uri: Url) -> ShowDocumentParams {
    ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None }
}
