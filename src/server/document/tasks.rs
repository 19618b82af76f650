//! The three tasks behind each document: analysing, publishing diagnostics, and asking git.
//! They share no thread and no lock with another document's, and end when it is closed.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{mpsc, watch};
use tokio::task::spawn_blocking;
use tower_lsp_server::ls_types::MessageType;

use super::{Job, Pending};
use crate::analysis::{Analysis, Analyzer};
use crate::fault::lock;
use crate::paths;
use crate::server::context::Context;
use crate::server::handlers::diagnostics;
use crate::server::session::Session;
use crate::server::snapshot::{DocumentState, Snapshot};
use crate::settings::Options;

/// Texts that nobody asks about are analysed too, so that a stale pair is the last good one,
/// unless this many bytes of newer ones are waiting.
const BACKLOG_BYTES: usize = 1 << 20;
/// A smaller file keeps its tree only once it is edited. Most open files never are.
const KEEPS_TREE_BYTES: usize = 100_000;

/// Diagnostics and git wait this long after an analysis. That leaves the cores to the lenses, and
/// spares the work for a text that the next key replaces.
const PAUSE: Duration = Duration::from_millis(40);

type SnapshotSender = watch::Sender<Option<Arc<Snapshot>>>;

pub fn spawn(
    session: &Arc<Session>,
    document: DocumentState,
    latest: watch::Receiver<Pending>,
) -> mpsc::UnboundedSender<Job> {
    let (jobs, queue) = mpsc::unbounded_channel();
    let analysed = SnapshotSender::default();
    let reloaded = SnapshotSender::default();
    tokio::spawn(publish(session.clone(), analysed.subscribe(), latest));
    tokio::spawn(follow_head(session.clone(), reloaded.subscribe()));
    let worker = Worker {
        session: session.clone(),
        document: Arc::new(document),
        analyzer: Analyzer::default(),
        context: None,
        refused: false,
    };
    tokio::spawn(analyse(Box::new(worker), queue, analysed, reloaded));
    jobs
}

async fn analyse(
    mut worker: Box<Worker>,
    mut queue: mpsc::UnboundedReceiver<Job>,
    analysed: SnapshotSender,
    reloaded: SnapshotSender,
) {
    while let Some(job) = queue.recv().await {
        let is_behind = queue.is_closed() || queue.len() * job.text.as_str().len() > BACKLOG_BYTES;
        if is_behind && job.result.is_closed() && job.reload.is_none() {
            continue;
        }
        let Ok((returned, job, snapshot)) = spawn_blocking(move || {
            let snapshot = worker.run(&job);
            (worker, job, snapshot)
        })
        .await
        else {
            return;
        };
        worker = returned;
        job.result.send_replace(Some(snapshot.clone()));
        analysed.send_replace(Some(snapshot.clone()));
        if job.reload.is_some() {
            reloaded.send_replace(Some(snapshot));
        }
    }
}

struct Worker {
    session: Arc<Session>,
    document: Arc<DocumentState>,
    analyzer: Analyzer,
    context: Option<Arc<Context>>,
    /// Whether the last text was past a limit, which the user is told once.
    refused: bool,
}

impl Worker {
    fn run(&mut self, job: &Job) -> Arc<Snapshot> {
        let is_first = self.context.is_none();
        let context = self.context(job.reload.as_deref());
        let (text, language, metric) =
            (job.text.clone(), self.document.language, context.settings.metric);
        let analysis = match context.excluded || context.settings.selects(language) == Some(false) {
            true => Arc::new(Analysis::empty(text, language, metric)),
            false => self.analyzer.update(text, language, metric),
        };
        if (is_first || job.reload.is_some()) && job.text.as_str().len() < KEEPS_TREE_BYTES {
            self.analyzer.forget_tree();
        }
        let refusal = analysis.errors.iter().find(|error| error.is_refusal);
        if let Some(error) = refusal.filter(|_| !self.refused) {
            let place =
                self.document.uri.path().map_or(self.document.uri.as_str().to_owned(), |path| {
                    path.display().to_string()
                });
            self.session.show(
                MessageType::WARNING,
                format!("cyclens: {place}:{}: {}", error.line, error.message),
            );
        }
        self.refused = refusal.is_some();
        // These warnings depend on HEAD, and must not show for a moment while git is asked.
        if job.reload.is_some() && context.settings.new_only && self.session.git.is_some() {
            reload_head(&self.document, &context, &analysis);
        }
        Arc::new(Snapshot::new(job.version, analysis, context, self.document.clone()))
    }

    fn context(&mut self, reload: Option<&Options>) -> Arc<Context> {
        if let Some(editor) = reload {
            let path = path_of(&self.document);
            let context = self.session.context(path.as_deref(), self.document.language, editor);
            self.context = Some(Arc::new(context));
        }
        self.context.clone().unwrap_or_default()
    }
}

/// Publishes the diagnostics of the latest text, and of no other.
async fn publish(
    session: Arc<Session>,
    mut analysed: watch::Receiver<Option<Arc<Snapshot>>>,
    latest: watch::Receiver<Pending>,
) {
    while let Some(snapshot) = next(&mut analysed).await {
        let work = spawn_blocking({
            let session = session.clone();
            let snapshot = snapshot.clone();
            let latest = latest.clone();
            move || {
                let is_wanted = || is_latest(&snapshot, &latest);
                if !is_wanted() {
                    return None;
                }
                lock(&snapshot.document.advisor).keep_only(&snapshot.analysis);
                diagnostics::of(&snapshot, session.capabilities(), is_wanted)
            }
        });
        let Ok(Some(diagnostics)) = work.await else { continue };
        let _in_order = session.publishing.lock().await;
        if is_latest(&snapshot, &latest) {
            session.publish(&snapshot.document.uri, Some(snapshot.version), diagnostics).await;
        }
    }
}

/// False also once the document is closed.
fn is_latest(snapshot: &Arc<Snapshot>, latest: &watch::Receiver<Pending>) -> bool {
    latest.has_changed().is_ok()
        && latest.borrow().ready().is_some_and(|it| Arc::ptr_eq(&it, snapshot))
}

/// Reads the file at HEAD when it is opened or saved and when HEAD moves, never for an edit.
async fn follow_head(session: Arc<Session>, mut reloaded: watch::Receiver<Option<Arc<Snapshot>>>) {
    let Some(git) = &session.git else { return };
    while let Some(snapshot) = next(&mut reloaded).await {
        let lens = snapshot.context.settings.lens;
        if !lens.enable
            || !lens.changes
            || snapshot.context.excluded
            || snapshot.context.settings.new_only
        {
            continue;
        }
        let _turn = git.acquire().await;
        let session = session.clone();
        let work = spawn_blocking(move || {
            if reload_head(&snapshot.document, &snapshot.context, &snapshot.analysis) {
                session.lenses_changed.notify_one();
            }
        });
        let _ = work.await;
    }
}

/// Returns whether the document's state at HEAD has changed.
fn reload_head(document: &DocumentState, context: &Context, now: &Analysis) -> bool {
    let old = lock(&document.head).clone();
    let Some(path) = path_of(document) else { return false };
    let Some(head) = old.reloaded(&paths::followed(&path), context, now) else { return false };
    *lock(&document.head) = Arc::new(head);
    true
}

async fn next(snapshots: &mut watch::Receiver<Option<Arc<Snapshot>>>) -> Option<Arc<Snapshot>> {
    snapshots.changed().await.ok()?;
    tokio::time::sleep(PAUSE).await;
    snapshots.borrow_and_update().clone()
}

fn path_of(document: &DocumentState) -> Option<PathBuf> {
    document.uri.path().map(|path| paths::resolved(&path))
}
