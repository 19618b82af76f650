//! A text as its layout shows it: lines of code, and the blocks that their indentation makes.

use std::ops::Range;

use super::lexer::{Lexer, Lexicon, Token, TokenKind};
use crate::text::{Span, line_start};

/// A line that starts with one of these goes on with the block above it.
const CONTINUING: [&str; 17] = [
    ")", "]", "}", "{", ">", ".", ":", "=", "|", "&", "?", "else", "elif", "except", "finally",
    "catch", "where",
];

/// A line with code, together with the further lines of a literal that starts on it.
pub struct Line<'t> {
    /// From the start of the line to the end of its last token.
    pub span: Span,
    indent: usize,
    pub first: &'t str,
    last: &'t str,
    tokens: usize,
    /// How many more brackets it opens than it closes.
    surplus: isize,
}

pub struct Layout<'t> {
    pub lines: Vec<Line<'t>>,
    is_indented: bool,
}

/// A block that holds others, as ranges of lines.
pub struct Parts {
    pub header: Range<usize>,
    pub body: Range<usize>,
    pub closer: Range<usize>,
}

impl<'t> Layout<'t> {
    pub fn of(text: &'t str, lexicon: &'t Lexicon) -> Layout<'t> {
        let (lines, has_runaway) = lines_of(text, Lexer::new(text, lexicon));
        // One quote too many turns all later literals inside out, and shows only at the last.
        let lines =
            if has_runaway { lines_of(text, Lexer::new(text, lexicon).wary()).0 } else { lines };
        Layout { lines, is_indented: lexicon.is_indented }
    }

    pub fn span(&self, range: &Range<usize>) -> Span {
        let lines = self.lines.get(range.clone()).unwrap_or_default();
        lines
            .first()
            .zip(lines.last())
            .map_or(Span::default(), |(first, last)| first.span.to(last.span))
    }

    /// Whether all lines go on with the first, and none is indented less.
    pub fn is_one_block(&self) -> bool {
        self.blocks(0..self.lines.len()).len() == 1
            && self.lines.iter().all(|it| it.indent >= self.lines[0].indent)
    }

    /// Cuts `range` at each line that starts something at the indentation of the block before it.
    pub fn blocks(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let mut blocks: Vec<Range<usize>> = Vec::new();
        let (mut is_decoration, mut depth) = (false, 0);
        for (index, line) in
            self.lines[range.clone()].iter().enumerate().map(|(at, it)| (range.start + at, it))
        {
            let is_label = !self.is_indented && line.tokens == 2 && line.last == ":";
            let is_deeper =
                blocks.last().is_some_and(|block| line.indent > self.lines[block.start].indent);
            let goes_on = is_deeper || is_label || CONTINUING.contains(&line.first);
            match blocks.last_mut() {
                Some(block) if goes_on || is_decoration => block.end = index + 1,
                _ => {
                    blocks.push(index..index + 1);
                    depth = 0;
                }
            }
            depth += line.surplus;
            // An attribute on a line of its own belongs to what follows.
            if !goes_on {
                is_decoration = matches!(line.first, "@" | "#" | "[")
                    && !matches!(line.last, "{" | "}" | ":" | ";");
            } else if depth == 0 && matches!(line.last, "}" | ";") {
                is_decoration = false;
            }
        }
        blocks
    }

    /// The last run of deeper lines in `block`, with what stands before and after it.
    pub fn parts(&self, block: &Range<usize>) -> Option<Parts> {
        let indent = self.lines[block.start].indent;
        let is_deeper = |&index: &usize| self.lines[index].indent > indent;
        let end = block.clone().rfind(is_deeper)? + 1;
        let outer = (block.start..end).rfind(|it| !is_deeper(it))?;
        let start = (outer..end)
            .find(|&it| self.lines[it].last == if self.is_indented { ":" } else { "{" })?
            + 1;
        (start < end).then_some(Parts {
            header: block.start..start,
            body: start..end,
            closer: end..block.end,
        })
    }
}

/// Also whether a literal or comment that may span lines is left open.
fn lines_of<'t>(text: &'t str, tokens: Lexer<'t>) -> (Vec<Line<'t>>, bool) {
    let (mut lines, mut has_runaway) = (Vec::<Line>::new(), false);
    for Token { kind, span } in tokens.filter(|it| it.kind != TokenKind::Comment) {
        has_runaway |= matches!(kind, TokenKind::Unclosed { could_span_lines: true, .. });
        let (word, gap) =
            (span.of(text), &text.as_bytes()[lines.last().map_or(0, |it| it.span.end)..span.start]);
        if lines.last().is_none_or(|line| {
            line.last != "\\" && gap.iter().any(|it| matches!(it, b'\n' | b'\r'))
        }) {
            // After a comment on the same line, the line starts at its first token.
            let start = line_start(text, span.start);
            let indent = text.as_bytes()[start..span.start]
                .iter()
                .take_while(|it| it.is_ascii_whitespace())
                .count();
            let start = if start + indent == span.start { start } else { span.start };
            lines.push(Line {
                span: Span::at(start),
                indent,
                first: word,
                last: word,
                tokens: 0,
                surplus: 0,
            });
        }
        if let Some(line) = lines.last_mut() {
            (line.span.end, line.last, line.tokens) = (span.end, word, line.tokens + 1);
            line.surplus += kind.opens();
        }
    }
    (lines, has_runaway)
}
