//! All that is known of one text of a document. Requests work on this alone.

use std::sync::{Arc, Mutex};

use super::context::Context;
use super::head::Head;
use super::uri::ClientUri;
use crate::analysis::{Analysis, Function, Warning};
use crate::baseline::{self, Record, Standing};
use crate::fault::lock;
use crate::hints::{Advisor, Failure, Hint, MAX_HINTS};
use crate::language::Language;
use crate::render::for_terminal;

pub struct Snapshot {
    pub version: i32,
    pub analysis: Arc<Analysis>,
    pub context: Arc<Context>,
    /// Against the baseline, and with `new-only` against HEAD, for each function.
    pub standings: Vec<Standing>,
    pub document: Arc<DocumentState>,
}

/// What is kept of an open document from one snapshot to the next.
pub struct DocumentState {
    /// As `didOpen` spelled it.
    pub uri: ClientUri,
    pub language: &'static Language,
    pub head: Mutex<Arc<Head>>,
    pub advisor: Mutex<Advisor>,
}

impl Snapshot {
    pub fn new(
        version: i32,
        analysis: Arc<Analysis>,
        context: Arc<Context>,
        document: Arc<DocumentState>,
    ) -> Snapshot {
        let mut standings = vec![Standing::New; analysis.functions.len()];
        let head = lock(&document.head).clone();
        let pasts = [Some(&context.accepted), context.settings.new_only.then_some(&head.past)];
        for past in pasts.into_iter().flatten().filter(|past| !past.is_empty()) {
            let against_past =
                baseline::standings(&past.own, &past.departed, &Record::all(&analysis));
            standings
                .iter_mut()
                .zip(against_past)
                .for_each(|(standing, other)| *standing = standing.or(other));
        }
        Snapshot { version, analysis, context, standings, document }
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

    /// The edits that are offered as refactorings alone.
    pub fn lesser_moves(&self, function: &Function) -> Arc<[Hint]> {
        lock(&self.document.advisor).lesser(&self.analysis, function).unwrap_or_default()
    }

    /// May search for moves, so it is never called on the way to a lens.
    pub fn hints(&self, function: &Function) -> Result<Arc<[Hint]>, Failure> {
        let hints = lock(&self.document.advisor).hints(&self.analysis, function, MAX_HINTS);
        let uri = self.document.uri.as_str();
        hints.inspect_err(|failure| {
            tracing::error!(
                "{}",
                for_terminal(&format!("{uri}: {failure} in `{}`", function.label()))
            )
        })
    }
}
