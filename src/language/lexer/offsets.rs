/// Leads from the offsets of a rewritten text back to those of its source.
#[derive(Default)]
pub struct OffsetMap {
    /// From each `(rewritten, source)` pair on, the two texts run in step.
    marks: Vec<(usize, usize)>,
}

impl OffsetMap {
    /// Notes that the two offsets stand for one place. They come in order.
    #[inline]
    pub fn align(&mut self, rewritten: usize, source: usize) {
        let (last_rewritten, last_source) = self.marks.last().copied().unwrap_or_default();
        if last_source + rewritten != source + last_rewritten {
            self.marks.push((rewritten, source));
        }
    }

    pub fn source_offset(&self, offset: usize) -> usize {
        let before = &self.marks[..self.marks.partition_point(|mark| mark.0 <= offset)];
        before.last().map_or(offset, |&(rewritten, source)| source + (offset - rewritten))
    }
}
