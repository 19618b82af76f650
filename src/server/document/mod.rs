//! An open document, and the snapshots of it that requests work on.

mod tasks;

use std::sync::{Arc, Mutex};

use tokio::sync::{mpsc, watch};
use tower_lsp_server::ls_types::TextDocumentContentChangeEvent;

use super::context::{Context, Head};
use super::proto;
use super::state::{State, lock};
use super::uri::ClientUri;
use crate::analysis::{Analysis, Function, Warning};
use crate::baseline::{self, Standing};
use crate::hints::{Advisor, Hint};
use crate::settings::Options;
use crate::text::{Encoding, Text};

pub struct Document {
    pub uri: ClientUri,
    text: Arc<Text>,
    version: i32,
    /// The result for the text and settings of now, once it is there.
    pub pending: Pending,
    jobs: mpsc::UnboundedSender<Job>,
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

/// All that is known of one text of a document.
pub struct Snapshot {
    pub version: i32,
    pub analysis: Arc<Analysis>,
    pub context: Arc<Context>,
    /// Against the baseline, for each function.
    pub standings: Vec<Standing>,
    pub lasting: Arc<Lasting>,
}

/// What outlives a snapshot.
pub struct Lasting {
    /// As `didOpen` spelled it.
    pub uri: ClientUri,
    pub head: Mutex<Arc<Head>>,
    advisor: Mutex<Advisor>,
}

impl Document {
    pub fn open(state: &Arc<State>, uri: ClientUri, text: String, version: i32) -> Document {
        let jobs = tasks::spawn(
            state,
            Lasting { uri: uri.clone(), head: Mutex::default(), advisor: Mutex::default() },
        );
        let pending = Pending(watch::channel(None).1);
        let mut document =
            Document { uri, text: Arc::new(Text::new(text)), version, pending, jobs };
        document.submit(Some(state.editor_options()));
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
        // If the task has ended, the job is dropped and whoever waits for it gets nothing.
        let _ =
            self.jobs.send(Job { text: self.text.clone(), version: self.version, reload, result });
    }
}

impl Pending {
    pub async fn snapshot(mut self) -> Option<Arc<Snapshot>> {
        self.0.wait_for(Option::is_some).await.ok()?.clone()
    }

    fn is(&self, snapshot: &Arc<Snapshot>) -> bool {
        self.0.borrow().as_ref().is_some_and(|ready| Arc::ptr_eq(ready, snapshot))
    }
}

impl Snapshot {
    fn new(
        version: i32,
        analysis: Arc<Analysis>,
        context: Arc<Context>,
        lasting: Arc<Lasting>,
    ) -> Snapshot {
        let standings = baseline::compare(&context.accepted, &analysis).standings;
        Snapshot { version, analysis, context, standings, lasting }
    }

    /// Each function with the warnings that the baseline does not accept.
    pub fn functions(&self) -> impl Iterator<Item = (&Function, &[Warning], Standing)> {
        self.analysis.functions.iter().zip(&self.standings).map(|(function, &standing)| {
            (
                function,
                if standing == Standing::Accepted { &[][..] } else { &function.warnings },
                standing,
            )
        })
    }

    /// May search for moves, so it is never called on the way to a lens.
    pub fn hints(&self, function: &Function) -> Arc<[Hint]> {
        lock(&self.lasting.advisor).hints(&self.analysis, function)
    }
}
