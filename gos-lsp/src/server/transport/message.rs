//! What a client can send, and how a request can fail.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::server::threads::Failed;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Params that were left out are null.
#[derive(Debug)]
pub(crate) enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    Response {
        id: Value,
        result: Result<Value>,
    },
    /// It is answered with `error`. The id is null if it is not known.
    Malformed {
        id: Value,
        error: Error,
    },
}

impl Message {
    pub(super) fn new(value: Value) -> Self {
        let invalid = |id, why| Self::Malformed { id, error: Error::invalid_request(why) };
        let Value::Object(mut fields) = value else { return invalid(Value::Null, "a message is a JSON object") };
        let mut take = |name| fields.remove(name).filter(|value| !value.is_null());
        let (params, result) = (take("params").unwrap_or_default(), take("result").unwrap_or_default());
        match (take("method"), take("id"), take("error")) {
            (_, Some(id), _) if !id.is_string() && !id.is_number() => {
                invalid(Value::Null, "an id is a number or a string")
            }
            (Some(Value::String(method)), Some(id), _) => Self::Request { id, method, params },
            (Some(Value::String(method)), None, _) => Self::Notification { method, params },
            (None, id, Some(error)) => {
                let error = Error::deserialize(error).unwrap_or_else(|_| Error::internal());
                Self::Response { id: id.unwrap_or_default(), result: Err(error) }
            }
            (None, Some(id), None) => Self::Response { id, result: Ok(result) },
            (_, id, _) => invalid(id.unwrap_or_default(), "a request has a method, which is a string"),
        }
    }
}

#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct Error {
    pub(crate) code: i64,
    pub(crate) message: String,
}

impl Error {
    fn new(code: i64, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    pub(super) fn unparsable(why: impl Into<String>) -> Self {
        Self::new(-32700, why)
    }

    pub(crate) fn invalid_request(why: impl Into<String>) -> Self {
        Self::new(-32600, why)
    }

    pub(crate) fn unknown_method(method: &str) -> Self {
        Self::new(-32601, format!("there is no method `{method}`"))
    }

    pub(crate) fn invalid_params(why: impl Into<String>) -> Self {
        Self::new(-32602, why)
    }

    pub(crate) fn internal() -> Self {
        Self::new(-32603, "Internal error")
    }

    pub(crate) fn not_initialized() -> Self {
        Self::new(-32002, "the first request must be `initialize`")
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(-32800, "Canceled")
    }

    /// The request was in order, but cannot be met.
    pub(crate) fn refused(why: impl Into<String>) -> Self {
        Self::new(-32803, why)
    }
}

impl From<Failed> for Error {
    fn from(_: Failed) -> Self {
        Self::internal()
    }
}
