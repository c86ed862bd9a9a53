//! Headers and bodies.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

use super::message::{Error, Message};
use super::repair::repaired;

#[derive(Default)]
struct Headers {
    length: Option<u64>,
    /// Only if it is not UTF-8.
    foreign_charset: Option<String>,
}

/// The next message, or nothing at the end of the input.
pub(crate) fn read(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    let Some(headers) = read_headers(input)? else { return Ok(None) };
    let unparsable = |why: String| Message::Malformed { id: Value::Null, error: Error::unparsable(why) };
    let Some(length) = headers.length else {
        return Ok(Some(unparsable("the header has no valid `Content-Length`".into())));
    };
    let mut body = Vec::new();
    if (input.take(length).read_to_end(&mut body)? as u64) < length {
        return Ok(None);
    }
    let parsed = serde_json::from_slice::<Value>(&body).or_else(|_| serde_json::from_str(&repaired(&body)));
    Ok(Some(match (parsed, headers.foreign_charset) {
        (Err(error), _) => unparsable(format!("the message is not JSON: {error}")),
        (Ok(value), Some(charset)) => Message::Malformed {
            id: value.get("method").map_or(Value::Null, |_| value["id"].clone()),
            error: Error::invalid_request(format!("the charset must be utf-8, not {charset}")),
        },
        (Ok(value), None) => Message::new(value),
    }))
}

fn read_headers(input: &mut impl BufRead) -> io::Result<Option<Headers>> {
    let mut headers = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() {
            match headers {
                Some(_) => return Ok(headers),
                None => continue,
            }
        }
        let headers: &mut Headers = headers.get_or_insert_default();
        // After a wrong or missing length, the rest of that body precedes the next header on its line.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            headers.length = digits.trim().parse().ok();
        } else if let Some(media_type) = line.strip_prefix("content-type:") {
            let charset = media_type.split(';').find_map(|parameter| parameter.trim().strip_prefix("charset="));
            let charset = charset.map(|name| name.trim_matches('"'));
            headers.foreign_charset = charset.filter(|name| !matches!(*name, "utf-8" | "utf8")).map(str::to_owned);
        }
    }
}

pub(super) fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}
