//! Reads the successive texts of one document.

use super::dialect::Dialect;
use super::focus::{Focus, Reading};
use super::whole::Whole;
use crate::outline::{Members, Outline};
use crate::text::{Difference, Span};

#[derive(Default)]
pub struct Reader {
    whole: Whole,
    /// The function that the last edit was in.
    focus: Option<Focus>,
}

impl Reader {
    /// `previous` is the last text, with its outline.
    pub fn read<M: Members>(
        &mut self,
        dialect: &'static Dialect,
        separator: &str,
        text: &str,
        previous: Option<(&str, &Outline<M::Member>)>,
        members: &M,
    ) -> Outline<M::Member> {
        let (focus, reading) = (self.focus.take(), Reading { dialect, separator, members });
        let patched = previous.filter(|_| self.whole.has_read()).and_then(|(old_text, old)| {
            let difference = Difference::between(old_text, text);
            let edited = Span::new(difference.start, difference.old_end);
            let holds = |focus: &Focus| focus.holds(edited, old_text);
            let mut focus = focus
                .filter(holds)
                .or_else(|| Focus::around(edited, old_text, old, &reading).filter(holds))?;
            let outline = focus.patch(difference, text, old, &mut self.whole.loose, &reading)?;
            self.focus = Some(focus);
            // What was guessed from the layout of a broken file must not outlive its last error.
            Some(outline).filter(|it| !it.broken.is_empty() || !self.whole.had_holes)
        });
        patched.unwrap_or_else(|| self.whole.read(dialect, separator, text, members))
    }
}
