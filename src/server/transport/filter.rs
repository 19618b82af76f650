//! Mends what clients send into what the framework accepts, or answers it with an error.

use serde_json::{Value, json};

use super::frames::Frame;
use crate::limits;
use crate::server::uri::ClientUri;

/// Requests about a document are served under other names. The framework's own routes fix the
/// types of the answers, which are slow to write and cannot hold every spelling of a URI.
pub const CODE_LENS: &str = "cyclens/textDocument/codeLens";
pub const INLAY_HINT: &str = "cyclens/textDocument/inlayHint";
pub const HOVER: &str = "cyclens/textDocument/hover";
pub const CODE_ACTION: &str = "cyclens/textDocument/codeAction";

const PARSE_ERROR: i64 = -32700;
const INVALID_REQUEST: i64 = -32600;
const METHOD_NOT_FOUND: i64 = -32601;

#[derive(Debug)]
pub enum FilterAction {
    Forward(Value),
    Initialize(Value),
    Reply(Value),
    Exit,
}

#[derive(Default)]
pub struct Filter {
    initialized: bool,
    shut_down: bool,
}

impl Filter {
    pub fn is_shut_down(&self) -> bool {
        self.shut_down
    }

    pub fn admit(&mut self, frame: Frame) -> Vec<FilterAction> {
        match frame {
            Frame::BadHeader => {
                vec![refusal(Value::Null, PARSE_ERROR, "the header has no valid Content-Length")]
            }
            Frame::TooLong(sample) => too_long(&String::from_utf8_lossy(&sample)),
            Frame::Body(mut body) => {
                replace_lone_surrogates(&mut body);
                match serde_json::from_str(&String::from_utf8_lossy(&body)) {
                    Ok(message @ Value::Object(_)) => self.message(message).into_iter().collect(),
                    Ok(_) => {
                        vec![refusal(Value::Null, INVALID_REQUEST, "a message must be an object")]
                    }
                    Err(error) => vec![refusal(
                        Value::Null,
                        PARSE_ERROR,
                        &format!("the message is not JSON: {error}"),
                    )],
                }
            }
        }
    }

    fn message(&mut self, mut message: Value) -> Option<FilterAction> {
        let id = Some(message["id"].take()).filter(|id| !id.is_null());
        let valid_id = id.clone().filter(|id| id.is_string() || id.is_i64());
        let Value::String(method) = message["method"].take() else {
            return response(valid_id, &message);
        };
        if id != valid_id {
            return Some(refusal(
                Value::Null,
                INVALID_REQUEST,
                "an id must be a whole number or a string",
            ));
        }
        let mut params = message["params"].take();
        match (method.as_str(), &id) {
            ("exit", _) => return Some(FilterAction::Exit),
            ("shutdown", _) => {
                self.shut_down |= self.initialized;
                params = Value::Null;
            }
            // Passed on untyped, so that one odd capability or URI does not fail it.
            ("initialize", _) => {
                params = json!({"capabilities": {}, "initializationOptions": params})
            }
            ("initialized", _) => params = json!({}),
            ("cyclens/workspace", _) if params.is_null() => params = json!({}),
            ("workspace/didChangeConfiguration", _) => {
                params = json!({"settings": params.get("settings")})
            }
            (_, Some(id)) if method.starts_with("$/") => {
                return Some(refusal(id.clone(), METHOD_NOT_FOUND, "Method not found"));
            }
            _ => mend(&mut params),
        }
        let mut routes = [CODE_LENS, INLAY_HINT, HOVER, CODE_ACTION].into_iter();
        let method =
            routes.find(|route| route.strip_prefix("cyclens/") == Some(&method)).unwrap_or(&method);
        let mut request = json!({"jsonrpc": "2.0", "method": method});
        for (key, value) in [("id", id.clone().unwrap_or_default()), ("params", params)] {
            if !value.is_null() {
                request[key] = value;
            }
        }
        let initializes = method == "initialize" && id.is_some();
        self.initialized |= initializes;
        Some(if initializes {
            FilterAction::Initialize(request)
        } else {
            FilterAction::Forward(request)
        })
    }
}

fn response(id: Option<Value>, message: &Value) -> Option<FilterAction> {
    let outcome = match (
        message.get("error").filter(|error| !error.is_null()),
        message.get("result"),
    ) {
        (Some(error), _) => {
            json!({"jsonrpc": "2.0", "id": id?, "error": {"code": -32603, "message": error.to_string()}})
        }
        (None, Some(result)) => json!({"jsonrpc": "2.0", "id": id?, "result": result}),
        (None, None) => {
            return Some(refusal(
                id.unwrap_or_default(),
                INVALID_REQUEST,
                "the message has no method",
            ));
        }
    };
    Some(FilterAction::Forward(outcome))
}

/// Wraps each URI, brings positions into range, and fills in a missing version.
fn mend(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(mend),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), &*field) {
                    ("uri", Value::String(uri)) => *field = ClientUri::wrap(uri).into(),
                    ("line" | "character" | "rangeLength", Value::Number(number)) => {
                        *field = (number.as_f64().unwrap_or(0.0) as u32).into();
                    }
                    ("version", Value::Null) => *field = 0.into(),
                    _ => mend(field),
                }
            }
        }
        _ => {}
    }
}

/// A document whose change is lost would be misread from then on, so it is closed.
fn too_long(sample: &str) -> Vec<FilterAction> {
    let field = |key: &str| {
        let after = sample.split_once(&format!("\"{key}\""))?.1.trim_start().strip_prefix(':')?;
        serde_json::Deserializer::from_str(after).into_iter::<Value>().next()?.ok()
    };
    let problem =
        format!("a message is larger than the limit of {} MiB", limits::MESSAGE_BYTES >> 20);
    if let Some(id) = field("id").filter(|id| id.is_string() || id.is_i64()) {
        return vec![refusal(id, INVALID_REQUEST, &problem)];
    }
    let shown = json!({"type": 2, "message": format!("cyclens: {problem}. Its document is not measured until it is opened again.")});
    let close = field("uri").as_ref().and_then(Value::as_str).map(|uri| {
        let params = json!({"textDocument": {"uri": ClientUri::wrap(uri)}});
        FilterAction::Forward(
            json!({"jsonrpc": "2.0", "method": "textDocument/didClose", "params": params}),
        )
    });
    close
        .into_iter()
        .chain([FilterAction::Reply(
            json!({"jsonrpc": "2.0", "method": "window/showMessage", "params": shown}),
        )])
        .collect()
}

fn refusal(id: Value, code: i64, message: &str) -> FilterAction {
    tracing::warn!("refused a message: {message}");
    FilterAction::Reply(
        json!({"jsonrpc": "2.0", "id": id, "error": {"code": code, "message": message}}),
    )
}

/// Replaces the escape of each lone surrogate by that of U+FFFD, which is as wide in any encoding.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit_at = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(offset) = json.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += offset;
        at += match unit_at(json, at) {
            Some(0xD800..0xDC00) if matches!(unit_at(json, at + 6), Some(0xDC00..0xE000)) => 12,
            Some(0xD800..0xE000) => {
                json[at + 2..at + 6].copy_from_slice(b"FFFD");
                6
            }
            _ => 2,
        };
    }
}
