//! An open document, and the snapshots of it that requests work on.

mod tasks;

use std::sync::{Arc, Mutex};

use tokio::sync::{mpsc, watch};
use tower_lsp_server::ls_types::{TextDocumentContentChangeEvent, TextDocumentItem};

use super::proto;
use super::session::Session;
use super::snapshot::{DocumentState, Snapshot};
use super::uri::ClientUri;
use crate::language::{FIRST, Language};
use crate::settings::Options;
use crate::text::{Encoding, Text};

pub struct Document {
    pub uri: ClientUri,
    text: Arc<Text>,
    version: i32,
    /// The result for the text and settings of now, once it is there.
    pub pending: Pending,
    jobs: mpsc::UnboundedSender<Job>,
    /// The same for its tasks, which end when the document is dropped.
    latest: watch::Sender<Pending>,
}

/// One text to analyse. A document's jobs are done in order.
struct Job {
    text: Arc<Text>,
    version: i32,
    /// The editor's settings, if the context is to be read again.
    reload: Option<Arc<Options>>,
    result: watch::Sender<Option<Arc<Snapshot>>>,
}

#[derive(Clone)]
pub struct Pending(watch::Receiver<Option<Arc<Snapshot>>>);

impl Document {
    pub fn open(
        session: &Arc<Session>,
        editor: Arc<Options>,
        uri: ClientUri,
        item: TextDocumentItem,
    ) -> Document {
        let TextDocumentItem { text, version, language_id, .. } = item;
        let language =
            Language::of_document(uri.path().as_deref(), &language_id, &text).unwrap_or(FIRST);
        let pending = Pending(watch::channel(None).1);
        let (latest, followed) = watch::channel(pending.clone());
        let state = DocumentState {
            uri: uri.clone(),
            language,
            head: Mutex::default(),
            advisor: Mutex::default(),
        };
        let jobs = tasks::spawn(session, state, followed);
        let mut document =
            Document { uri, text: Arc::new(Text::new(text)), version, pending, jobs, latest };
        document.submit(Some(editor));
        document
    }

    pub fn change(
        &mut self,
        changes: Vec<TextDocumentContentChangeEvent>,
        version: i32,
        encoding: Encoding,
    ) {
        for change in changes {
            self.text = Arc::new(match change.range {
                Some(range) => {
                    self.text.replaced(proto::span(&self.text, range, encoding), &change.text)
                }
                None => Text::new(change.text),
            });
        }
        self.version = version;
        self.submit(None);
    }

    pub fn reload(&mut self, editor: Arc<Options>) {
        self.submit(Some(editor));
    }

    fn submit(&mut self, reload: Option<Arc<Options>>) {
        let (result, pending) = watch::channel(None);
        self.pending = Pending(pending);
        self.latest.send_replace(self.pending.clone());
        // If the task has ended, the job is dropped and whoever waits for it gets nothing.
        let _ =
            self.jobs.send(Job { text: self.text.clone(), version: self.version, reload, result });
    }
}

impl Pending {
    pub async fn snapshot(mut self) -> Option<Arc<Snapshot>> {
        self.0.wait_for(Option::is_some).await.ok()?.clone()
    }

    pub fn ready(&self) -> Option<Arc<Snapshot>> {
        self.0.borrow().clone()
    }
}
