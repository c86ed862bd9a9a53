//! What runs in the playground's workers. Requests and answers are JSON, as `src/engine/requests.ts` types them.

mod diagnostics;
mod features;
mod host;
mod offsets;
mod revision;
mod solving;
mod tokens;
mod watch;

use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use revision::{Editor, Revision, Work};
use solving::{Command, Order};

/// The error is a sentence for the user.
type Answer = Result<Value, String>;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Request {
    Load { work: Work },
    Check,
    Ground,
    Hover { at: u32 },
    Complete { editor: Editor, at: u32 },
    Definition { at: u32 },
    Rename { editor: Editor, at: u32, name: String },
    Format,
    FillData,
    Assume { formula: String },
    Solve { order: Order },
    Render { format: String, view: usize },
    Cnf,
    Run { command: Command },
}

#[wasm_bindgen]
pub struct Engine(Revision);

#[wasm_bindgen]
impl Engine {
    pub fn start() -> Self {
        std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
        Self(Revision::new(Work::default(), None))
    }

    pub fn answer(&mut self, request: &str) -> Result<String, String> {
        let revision = &mut self.0;
        let answer = match serde_json::from_str(request).map_err(|error| error.to_string())? {
            Request::Load { work } => {
                *revision = Revision::new(work, Some(revision));
                Value::Null
            }
            Request::Check => {
                json!({"problems": diagnostics::of_check(revision), "tokens": tokens::tokens(revision)})
            }
            Request::Ground => {
                json!({"problems": diagnostics::of_grounding(revision), "hints": features::hints(revision)})
            }
            Request::Hover { at } => features::hover(revision, at).into(),
            Request::Complete { editor, at } => features::complete(revision, editor, at).into(),
            Request::Definition { at } => features::definition(revision, at).into(),
            Request::Rename { editor, at, name } => features::rename(revision, editor, at, &name)?,
            Request::Format => features::format(revision)?,
            Request::FillData => features::fill_data(revision)?,
            Request::Assume { formula } => solving::check_assumption(revision, formula)?,
            Request::Solve { order } => solving::solve(revision, order)?,
            Request::Render { format, view } => solving::render(revision, &format, view)?,
            Request::Cnf => solving::cnf(revision)?,
            Request::Run { command } => solving::run(revision, command),
        };
        Ok(answer.to_string())
    }
}

/// The text of a file, in any encoding that the command line reads.
#[wasm_bindgen]
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    gos_disk::decode(bytes).map_err(|error| error.reason)
}
