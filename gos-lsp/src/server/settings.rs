//! What the user can set, and what the client can do.

use std::time::Duration;

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::lsp_types::ClientCapabilities;

use super::positions::Unit;

/// Times are in seconds.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Settings {
    pub(super) ground_on_type: bool,
    pub(super) ground_delay: f64,
    pub(super) ground_timeout: f64,
    pub(super) inlay_hints: bool,
    pub(super) solver: String,
    /// 0 is no limit.
    pub(super) solve_timeout: f64,
    pub(super) solve_on_type: bool,
    pub(super) solve_on_type_timeout: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            ground_on_type: true,
            ground_delay: 0.25,
            ground_timeout: 2.0,
            inlay_hints: true,
            solver: "auto".into(),
            solve_timeout: 0.0,
            solve_on_type: false,
            solve_on_type_timeout: 1.0,
        }
    }
}

impl Settings {
    /// Reads `{"gos": {…}}`, or the inner object alone. An error names the setting.
    pub(super) fn read(value: &Value) -> Result<Self, String> {
        let object = value.get("gos").unwrap_or(value).as_object().cloned().unwrap_or_default();
        for (name, value) in &object {
            let alone = Self::deserialize(serde_json::json!({name: value}))
                .map_err(|error| format!("`gos.{name}`: {error}"))?;
            let times = [alone.ground_delay, alone.ground_timeout, alone.solve_timeout, alone.solve_on_type_timeout];
            if times.into_iter().any(|seconds| !(0.0..=1e9).contains(&seconds)) {
                return Err(format!("`gos.{name}` is a number of seconds, from 0 up"));
            }
            alone.solver.parse::<gos_solve::Engine>().map_err(|why| format!("`gos.{name}`: {why}"))?;
        }
        Self::deserialize(Value::Object(object)).map_err(|error| error.to_string())
    }
}

pub(super) fn seconds(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

/// The client's stated capabilities.
#[derive(Default)]
pub(super) struct Abilities(Value);

impl Abilities {
    pub(super) fn new(capabilities: &ClientCapabilities) -> Self {
        Self(serde_json::to_value(capabilities).unwrap_or_default())
    }

    /// Whether the capability at a path, such as `/window/showDocument/support`, is there and not false.
    pub(super) fn has(&self, path: &str) -> bool {
        !matches!(self.0.pointer(path), None | Some(Value::Null | Value::Bool(false)))
    }

    /// Whether the list at a path holds `entry`.
    pub(super) fn lists(&self, path: &str, entry: impl Into<Value>) -> bool {
        self.0.pointer(path).and_then(Value::as_array).is_some_and(|list| list.contains(&entry.into()))
    }

    pub(super) fn count(&self, path: &str) -> Option<usize> {
        self.0.pointer(path)?.as_u64()?.try_into().ok()
    }

    pub(super) fn unit(&self) -> Unit {
        if self.lists("/general/positionEncodings", "utf-8") { Unit::Utf8 } else { Unit::Utf16 }
    }

    /// Whether it is one of our plugins, which show results themselves.
    pub(super) fn shows_results(&self) -> bool {
        self.has("/experimental/gosResults")
    }
}
