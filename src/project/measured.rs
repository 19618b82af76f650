//! A file's report, which is made no fuller than its reader asks.

use super::cache::Cache;
use super::source::SourceFile;
use crate::analysis::Analysis;
use crate::hints::Advisor;
use crate::render::report::FileReport;

pub struct Measured<'f> {
    file: &'f SourceFile,
    pub bytes: Vec<u8>,
    pub report: FileReport,
    analysis: Option<Analysis>,
    advisor: Advisor,
    cache: Option<(&'f Cache, blake3::Hash)>,
    /// Whether the cache holds all that the report does.
    is_stored: bool,
    /// Whether a bug of cyclens has left the report less than it should be.
    has_failed: bool,
}

impl<'f> Measured<'f> {
    pub fn of(file: &'f SourceFile, cache: Option<&'f Cache>) -> Result<Measured<'f>, String> {
        let bytes = file.read()?;
        let cache = cache.map(|cache| (cache, cache.key(file, &bytes)));
        let (report, analysis) = match cache.and_then(|(cache, key)| cache.get(&key)) {
            Some(stored) => (stored, None),
            None => file.analyse(bytes.clone()).map(|it| (FileReport::of(&it), Some(it)))?,
        };
        Ok(Measured {
            file,
            bytes,
            has_failed: report.errors.iter().any(|error| error.is_bug),
            report,
            is_stored: analysis.is_none(),
            analysis,
            advisor: Advisor::default(),
            cache,
        })
    }

    pub fn analysis(&mut self) -> Result<&Analysis, String> {
        let analysis =
            self.analysis.take().map_or_else(|| self.file.analyse(self.bytes.clone()), Ok)?;
        Ok(self.analysis.insert(analysis))
    }

    /// Gives the function at `index` up to `wanted` hints, if it is warned.
    pub fn advise(&mut self, index: usize, wanted: usize) -> Result<(), String> {
        let function = &self.report.functions[index];
        if function.is_warned()
            && function.detail.as_ref().is_some_and(|it| it.hints_wanted < wanted)
        {
            self.analysis()?;
            self.is_stored = false;
            if let Some((analysis, detail)) =
                self.analysis.as_ref().zip(self.report.functions[index].detail.as_mut())
            {
                let function = &analysis.functions[index];
                match self.advisor.hints(analysis, function, wanted) {
                    Ok(hints) => detail.set_hints(analysis, function, &hints, wanted),
                    Err(failure) => {
                        let line = analysis.text.line_number(function.name_span.start);
                        self.report
                            .notices
                            .push((line, format!("{failure} in `{}`", function.label())));
                        self.has_failed = true;
                    }
                }
            }
        }
        Ok(())
    }

    /// The report without its functions: only what could not be measured, and the notices.
    pub fn into_complaints(self) -> FileReport {
        FileReport { functions: Vec::new(), ..self.finish(0) }
    }

    /// The report, with no more than `hints` for each function.
    pub fn finish(mut self, hints: usize) -> FileReport {
        if let Some((cache, key)) = self.cache.filter(|_| !self.is_stored && !self.has_failed) {
            cache.put(&key, &self.report);
        }
        let details = self.report.functions.iter_mut().filter_map(|it| it.detail.as_mut());
        details.for_each(|detail| detail.hints.truncate(hints));
        self.report
    }
}
