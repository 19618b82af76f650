//! An LSP client that drives the real binary over stdio. The benchmarks use it too.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Only so that a hang ends as a failure. Nothing is timed here.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    pub stdin: Option<ChildStdin>,
    incoming: Receiver<(Value, Instant)>,
    /// When the last byte of the latest message came in.
    pub arrival: Instant,
    /// What arrived while something else was awaited.
    pub inbox: VecDeque<Value>,
    /// The answer to `workspace/configuration`. With `None`, the server's requests go unanswered.
    pub settings: Option<Value>,
    pub capabilities: Value,
    pub version: i64,
    next_id: i64,
}

/// What a current editor offers.
pub fn full_capabilities() -> Value {
    json!({
        "workspace": {"workspaceEdit": {"documentChanges": true}, "codeLens": {"refreshSupport": true}},
        "textDocument": {
            "codeLens": {},
            "inlayHint": {},
            "hover": {"contentFormat": ["markdown"]},
            "publishDiagnostics": {"relatedInformation": true, "versionSupport": true, "codeDescriptionSupport": true},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor"]}}},
        },
    })
}

pub fn file_uri(path: &Path) -> String {
    let slash = if cfg!(windows) { "/" } else { "" };
    format!("file://{slash}{}", path.display()).replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn cyclens() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cyclens"));
    command.env("CYCLENS_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
    command
}

impl Client {
    pub fn spawn() -> Client {
        Client::spawn_with(|_| {})
    }

    pub fn spawn_with(prepare: impl FnOnce(&mut Command)) -> Client {
        let mut command = cyclens();
        prepare(command.args(["server", "--stdio"]));
        let mut process = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let (sender, incoming) = channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while stdout.read_line(&mut header).unwrap() > 0 {
                let length: usize = header
                    .strip_prefix("Content-Length: ")
                    .expect("only frames on stdout")
                    .trim()
                    .parse()
                    .unwrap();
                let mut body = vec![0; length + 2];
                let arrival = stdout.read_exact(&mut body).map(|()| Instant::now());
                if !arrival.is_ok_and(|it| {
                    sender.send((serde_json::from_slice(&body).unwrap(), it)).is_ok()
                }) {
                    break;
                }
                header.clear();
            }
        });
        let stdin = process.stdin.take();
        Client {
            process,
            stdin,
            incoming,
            arrival: Instant::now(),
            inbox: VecDeque::new(),
            settings: Some(Value::Null),
            capabilities: Value::Null,
            version: 0,
            next_id: 0,
        }
    }

    pub fn start() -> Client {
        Client::with_settings(Value::Null)
    }

    pub fn with_settings(settings: Value) -> Client {
        Client::initialized(
            json!({"capabilities": full_capabilities(), "initializationOptions": settings}),
        )
    }

    pub fn initialized(params: Value) -> Client {
        Client::spawn().initialize(params)
    }

    pub fn initialize(mut self, params: Value) -> Client {
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    /// Asks again after each refresh, as an editor does, until the first lens has this title.
    pub fn await_title(&mut self, uri: &str, title: &str) {
        while self.titles(uri).first().is_none_or(|first| first != title) {
            self.notification("workspace/codeLens/refresh");
        }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request without waiting, and returns its id.
    pub fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.next_id += 1;
        self.send_body(
            &json!({"jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params})
                .to_string(),
        );
        self.next_id
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.inbox.iter().position(&wanted) {
            return self.inbox.remove(index).unwrap();
        }
        loop {
            let message;
            (message, self.arrival) =
                self.incoming.recv_timeout(PATIENCE).expect("the server sent what was awaited");
            if let (Some(id), Some(method), Some(settings)) =
                (message.get("id"), message.get("method"), &self.settings)
            {
                let result = if method == "workspace/configuration" {
                    json!([settings])
                } else {
                    Value::Null
                };
                self.send_body(&json!({"jsonrpc": "2.0", "id": id, "result": result}).to_string());
            }
            if wanted(&message) {
                return message;
            }
            self.inbox.push_back(message);
        }
    }

    pub fn notification(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)["params"].take()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.version += 1;
        self.notify("textDocument/didOpen", json!({"textDocument": {"uri": uri, "languageId": "java", "version": self.version, "text": text}}));
    }

    pub fn change(&mut self, uri: &str, changes: Value) {
        self.version += 1;
        self.notify("textDocument/didChange", json!({"textDocument": {"uri": uri, "version": self.version}, "contentChanges": changes}));
    }

    pub fn set_text(&mut self, uri: &str, text: &str) {
        self.change(uri, json!([{"text": text}]));
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", about(uri));
    }

    pub fn lenses(&mut self, uri: &str) -> Vec<Value> {
        list(self.request("textDocument/codeLens", about(uri)))
    }

    /// Each lens as `line: title`, with lines from 1.
    pub fn titles(&mut self, uri: &str) -> Vec<String> {
        let title = |lens: &Value| {
            format!(
                "{}: {}",
                lens["range"]["start"]["line"].as_u64().unwrap() + 1,
                lens["command"]["title"].as_str().unwrap()
            )
        };
        self.lenses(uri).iter().map(title).collect()
    }

    pub fn functions(&mut self, uri: &str) -> Vec<Value> {
        list(self.request("cyclens/functions", about(uri)))
    }

    /// The diagnostics of the last text that was sent, which must be this document's.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let version = self.version;
        let is_wanted = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics"
                && it["params"]["uri"] == uri
                && it["params"]["version"] == version
        };
        list(self.wait_for(is_wanted)["params"]["diagnostics"].take())
    }

    pub fn hover(&mut self, uri: &str, position: Value) -> Option<String> {
        let hover = self.request(
            "textDocument/hover",
            json!({"textDocument": {"uri": uri}, "position": position}),
        );
        hover["contents"]["value"].as_str().map(str::to_owned)
    }

    pub fn actions(&mut self, uri: &str, range: &Value, only: &[&str]) -> Vec<Value> {
        let context = json!({"diagnostics": [], "only": only});
        list(self.request(
            "textDocument/codeAction",
            json!({"textDocument": {"uri": uri}, "range": range, "context": context}),
        ))
    }

    /// The resident memory of the server, or its peak with `VmHWM`, in MB.
    pub fn memory(&self, field: &str) -> f64 {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).unwrap();
        let line = status.lines().find(|line| line.starts_with(field)).unwrap();
        line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub fn about(uri: &str) -> Value {
    json!({"textDocument": {"uri": uri}})
}

pub fn list(value: Value) -> Vec<Value> {
    if let Value::Array(items) = value { items } else { Vec::new() }
}
