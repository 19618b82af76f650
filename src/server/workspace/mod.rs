//! `cyclens/workspace`: the worst functions of the whole project.

mod scan;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};
use tokio::task::spawn_blocking;

use super::session::Session;
use super::state::State;
use super::uri::ClientUri;
use crate::fault::lock;
use crate::paths;
use crate::render::report::{FileReport, FunctionReport};
use crate::settings::Options;
use crate::text::Encoding;
use scan::{Progress, Scan};

const PROGRESS_PAUSE: Duration = Duration::from_millis(200);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params {
    /// The URIs of the folders, in place of the workspace's.
    folders: Option<Vec<String>>,
    limit: Option<usize>,
    /// Takes the closed files from the last scan, if there was one.
    #[serde(default)]
    reuse: bool,
    #[serde(default)]
    work_done_token: Value,
}

/// Holds the last scan. One request is served at a time.
#[derive(Default)]
pub struct Workspace(tokio::sync::Mutex<Option<Arc<Scan>>>);

impl Workspace {
    pub async fn worst(&self, state: &State, params: Params) -> Option<Value> {
        let session = &state.session;
        let roots: Vec<PathBuf> = match &params.folders {
            Some(uris) => uris
                .iter()
                .filter_map(|it| Some(paths::followed(&ClientUri::new(it).path()?)))
                .collect(),
            None => lock(&session.roots).clone(),
        };
        let open: Vec<_> = state.documents.iter().map(|it| it.pending.clone()).collect();
        let mut last = self.0.lock().await;
        let scan = match last.clone().filter(|it| params.reuse && it.roots == roots) {
            Some(scan) => scan,
            None => scanned(session, roots, state.editor_options(), params.work_done_token).await?,
        };
        *last = Some(scan.clone());

        let mut snapshots = Vec::new();
        for pending in open {
            snapshots.extend(pending.snapshot().await);
        }
        let encoding = session.capabilities().encoding;
        let listed = spawn_blocking(move || {
            let open = snapshots.iter().filter_map(|it| {
                let path = paths::resolved(&it.document.uri.path()?);
                scan.files.contains_key(&path).then(|| OpenFile {
                    path,
                    uri: it.document.uri.clone(),
                    report: FileReport::of(&it.analysis),
                })
            });
            list(&scan, &open.collect::<Vec<_>>(), params.limit.unwrap_or(usize::MAX), encoding)
        });
        listed.await.ok()
    }
}

/// Ends the scan and its progress when its request is answered, or is cancelled and so dropped.
struct Running {
    session: Arc<Session>,
    progress: Arc<Progress>,
    token: Value,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.progress.is_cancelled.store(true, Relaxed);
        self.session.progress(&self.token, json!({"kind": "end"}));
    }
}

async fn scanned(
    session: &Arc<Session>,
    roots: Vec<PathBuf>,
    editor: Arc<Options>,
    token: Value,
) -> Option<Arc<Scan>> {
    let progress = Arc::new(Progress::default());
    let running = Running { session: session.clone(), progress: progress.clone(), token };
    let begin = json!({"kind": "begin", "title": "Measuring the project", "percentage": 0});
    session.progress(&running.token, begin);
    let (for_work, shared) = (session.clone(), progress.clone());
    let mut work = spawn_blocking(move || Scan::of(&for_work, roots, &editor, &shared));
    loop {
        if let Ok(scan) = tokio::time::timeout(PROGRESS_PAUSE, &mut work).await {
            return scan.ok().map(Arc::new);
        }
        let (done, total) = (progress.done.load(Relaxed), progress.total.load(Relaxed));
        let report = json!({"kind": "report", "message": format!("{done} of {total} files"), "percentage": 100 * done / total.max(1)});
        session.progress(&running.token, report);
    }
}

/// A scanned file as the editor has it.
struct OpenFile {
    path: PathBuf,
    uri: ClientUri,
    report: FileReport,
}

/// A function in the list.
struct Row<'a> {
    path: &'a Path,
    /// The client's own URI for the file, if that is open.
    uri: Option<&'a ClientUri>,
    function: &'a FunctionReport,
    /// Where its name starts and ends, in the client's encoding.
    columns: (usize, usize),
}

/// The functions that are not fine, with those of an `open` document in place of its file's.
fn list(scan: &Scan, open: &[OpenFile], limit: usize, encoding: Encoding) -> Value {
    let mut all = Vec::new();
    for (path, saved) in &scan.files {
        let open_file = open.iter().find(|file| file.path == *path);
        let uri = open_file.map(|file| &file.uri);
        let functions = open_file.map_or(saved, |file| &file.report.functions);
        for function in functions {
            let Some(detail) = &function.detail else { continue };
            let columns =
                if encoding == Encoding::Utf8 { detail.byte_columns } else { detail.columns };
            all.push(Row { path, uri, function, columns });
        }
    }
    all.sort_by_key(|row| std::cmp::Reverse(row.function.rank()));
    let functions = all.iter().take(limit).map(|&Row { path, uri, function, columns }| {
        let (start, end) = columns;
        let [start, end] =
            [start, end].map(|column| json!({"line": function.line - 1, "character": column - 1}));
        let pair = function.pair();
        json!({
            "uri": uri.cloned().unwrap_or_else(|| ClientUri::of_path(path)),
            "range": {"start": start, "end": end},
            "name": function.title(),
            "title": format!("{pair} · {}", function.level.name()),
            "level": function.level,
            "score": function.measure.score,
            "load": function.measure.load,
            "nu": pair.nu, "omega": pair.omega, "exact": pair.exact,
        })
    });
    json!({"functions": functions.collect::<Vec<_>>(), "total": all.len(), "files": scan.files.len(), "notes": scan.notes})
}
