//! What lets a warning, or code that cannot be read, pass `check`.

use std::collections::HashSet;

use super::Outcome;
use super::baselines::Baselines;
use super::since::{self, Since};
use crate::analysis::Digest;
use crate::baseline::{self, Record, Standing, take_moved};
use crate::project::{Measured, SourceFile};
use crate::render::report::FileReport;

pub struct Gate {
    pub baselines: Baselines,
    pub since: Option<Since>,
    /// How many hints the format shows.
    pub hints: usize,
}

#[derive(Default)]
pub struct Tally {
    pub functions: usize,
    pub accepted: usize,
    /// The file's entries in the baseline that nothing needs.
    pub unused: Vec<Record>,
}

impl Gate {
    /// The report with only what fails against the file's own past.
    pub fn check(&self, file: &SourceFile, mut measured: Measured) -> Outcome<(FileReport, Tally)> {
        let now = &measured.report.records;
        let against_baseline = baseline::compare(self.baselines.records(file), now);
        let mut standings = against_baseline.standings;
        if let Some(since) = self.since.as_ref().filter(|_| !now.is_empty()) {
            let then = since.records(file, &measured.bytes, &measured.report)?;
            for (standing, other) in
                standings.iter_mut().zip(baseline::compare(&then, now).standings)
            {
                *standing = standing.or(other);
            }
        }
        for index in measured.report.warned() {
            if standings[index] != Standing::Accepted {
                measured.advise(index, self.hints)?;
            }
        }
        let mut report = measured.finish(self.hints);
        let functions = report.functions.len();
        for (function, standing) in report.functions.iter_mut().zip(&standings) {
            function.detail.iter_mut().for_each(|detail| detail.before = standing.before());
        }
        let flagged = report.records.iter().filter(|record| record.is_flagged()).count();
        let fails = report
            .records
            .iter()
            .zip(standings)
            .map(|(record, standing)| record.is_flagged() && standing != Standing::Accepted);
        report.keep(fails.collect());
        let tally = Tally {
            functions,
            accepted: flagged - report.records.len(),
            unused: against_baseline.unused,
        };
        Ok((report, tally))
    }

    /// Accepts what fails only because it has moved from another file. Returns the records that it had there.
    pub fn accept_moved(
        &self,
        files: &[SourceFile],
        reports: &mut [FileReport],
        tallies: &mut [Tally],
    ) -> Outcome<Vec<Record>> {
        let Some(failing) = reports.iter().position(|report| !report.records.is_empty()) else {
            return Ok(Vec::new());
        };
        let bodies: HashSet<Digest> = reports
            .iter()
            .flat_map(|report| &report.records)
            .filter_map(|record| record.body)
            .collect();
        let mut from_baselines = self.gone_from_baselines(files, &files[failing], &bodies);
        let mut from_revision = match &self.since {
            Some(since) => since.gone(files, &files[failing])?,
            None => Vec::new(),
        };
        let mut moved = Vec::new();
        for (report, tally) in reports.iter_mut().zip(tallies) {
            let mut fails = Vec::new();
            for record in &report.records {
                let entry = take_moved(&mut from_baselines, record);
                let is_accepted =
                    take_moved(&mut from_revision, record).is_some() || entry.is_some();
                moved.extend(entry);
                tally.accepted += usize::from(is_accepted);
                fails.push(!is_accepted);
            }
            report.keep(fails);
        }
        Ok(moved)
    }

    /// Looks only into the files that had one of `bodies`. One that is no part of the run is read as `like` is.
    fn gone_from_baselines(
        &self,
        files: &[SourceFile],
        like: &SourceFile,
        bodies: &HashSet<Digest>,
    ) -> Vec<Record> {
        let mut gone = Vec::new();
        for (path, records) in self.baselines.all.values().flat_map(|baseline| baseline.files()) {
            if records.iter().any(|record| record.body.is_some_and(|body| bodies.contains(&body))) {
                let unlisted = SourceFile::new(&path, path.clone(), like.layers.clone());
                let file = files.iter().find(|file| file.path == path).unwrap_or(&unlisted);
                gone.extend(since::left(file, records.to_vec()));
            }
        }
        gone
    }
}
