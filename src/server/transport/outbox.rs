//! The ways to the client that go past the framework.

use std::sync::{Weak, mpsc};

use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Response;

use super::frames;

/// A result that is JSON text already, so that the async thread need not walk a large one.
#[derive(Serialize)]
pub struct Written {
    /// The framework makes a `Value` of every result, in which this key tells the type.
    #[serde(rename = "cyclens/written")]
    json: String,
}

impl Written {
    pub fn of(result: &impl Serialize) -> serde_json::Result<Written> {
        Ok(Written { json: serde_json::to_string(result)? })
    }

    fn json_in(result: &Value) -> Option<&str> {
        result.get("cyclens/written")?.as_str()
    }
}

/// Sends in the order of the calls. It does not keep the output open.
#[derive(Clone)]
pub struct Outbox(pub(super) Weak<mpsc::Sender<Vec<u8>>>);

impl Outbox {
    /// The framework queues notifications apart from responses, so a response could overtake one.
    pub fn notify(&self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a response whose result is [`Written`], and returns any other for the framework.
    pub fn send_written(&self, response: Response) -> Option<Response> {
        let Some(result) = response.result().and_then(Written::json_in) else {
            return Some(response);
        };
        let id = json!(response.id());
        self.send(&format!(r#"{{"jsonrpc":"2.0","id":{id},"result":{result}}}"#));
        None
    }

    fn send(&self, body: &str) {
        if let Some(output) = self.0.upgrade() {
            // If the client reads no more, the end of its input follows.
            let _ = output.send(frames::framed(body));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn a_string_is_not_taken_for_written_json() {
        let (sender, sent) = mpsc::channel();
        let sender = Arc::new(sender);
        let outbox = Outbox(Arc::downgrade(&sender));
        let plain = Response::from_ok(1.into(), json!("[1]"));
        assert_eq!(outbox.send_written(plain.clone()), Some(plain));

        let written = Response::from_ok(2.into(), json!(Written::of(&[1]).unwrap()));
        assert_eq!(outbox.send_written(written), None);
        let sent: Vec<Vec<u8>> = sent.try_iter().collect();
        assert_eq!(sent, [frames::framed(r#"{"jsonrpc":"2.0","id":2,"result":[1]}"#)]);
    }
}
