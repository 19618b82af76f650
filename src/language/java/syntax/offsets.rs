/// Leads from the offsets of a shortened text back to those of its source.
#[derive(Default)]
pub struct OffsetMap {
    /// From each `(shortened, source)` pair on, the two texts run in step.
    marks: Vec<(usize, usize)>,
}

impl OffsetMap {
    pub fn mark(&mut self, shortened: usize, source: usize) {
        self.marks.push((shortened, source));
    }

    pub fn forget_from(&mut self, shortened: usize) {
        while self.marks.pop_if(|mark| mark.0 >= shortened).is_some() {}
    }

    pub fn source_offset(&self, offset: usize) -> usize {
        let before = &self.marks[..self.marks.partition_point(|mark| mark.0 <= offset)];
        before.last().map_or(offset, |&(shortened, source)| source + (offset - shortened))
    }
}
