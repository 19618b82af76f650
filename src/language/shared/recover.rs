//! Finds what to blank in a text that does not parse, so that the rest does.
//!
//! A grammar's own recovery lets one missing bracket swallow the functions after it. So the text is
//! cut into blocks by its layout, and each block is parsed alone, between the first and last lines
//! of the blocks around it.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::blocks::{Layout, Parts};
use super::dialect::Dialect;
use super::lexer::{Lexer, TokenKind};
use super::parse;
use super::survey::survey;
use crate::outline::{Cause, Problem};
use crate::text::{Edit, Span, words};

/// A longer block is taken apart without a parse of its own, so that no key costs a long one.
const SHORT_LINES: usize = 40;
/// After this many holes in a row, none is joined with the next.
const MAX_RUN: usize = 16;

/// The most blocks in one another that are taken apart, and in a row that are joined.
const MAX_DEPTH: usize = 8;
/// The parser's own recovery is slow. It is used up to this size to tell exactly where an error is,
/// and up to the second to tell whether it is harmless.
const RECOVERED_BYTES: [usize; 2] = [1 << 10, 16 << 10];
const CONTAINER_WORDS: [&str; 11] = [
    "class",
    "struct",
    "interface",
    "record",
    "enum",
    "object",
    "impl",
    "trait",
    "mod",
    "namespace",
    "module",
];

/// Code that does not parse.
pub struct Hole {
    pub span: Span,
    pub problem: Problem,
    /// The name of the function that it seems to be.
    pub name: Option<Span>,
}

/// What each block was found to be, by a hash of its text: the harmless errors in it, or its problem.
#[derive(Default)]
pub struct Verdicts(FxHashMap<u64, Verdict>, std::hash::RandomState);

type Verdict = Result<Vec<Span>, Problem>;

#[derive(Default)]
pub struct Repair {
    pub holes: Vec<Hole>,
    /// Types that the grammar cannot read.
    harmless: Vec<Span>,
}

impl Repair {
    /// Blocks that lie outside `suspect` are taken to be valid.
    pub fn of(text: &str, dialect: &Dialect, suspect: Span, known: &mut Verdicts) -> Repair {
        let layout = Layout::of(text, &dialect.lexicon);
        let earlier = std::mem::take(&mut known.0);
        let mut search = Search {
            text,
            dialect,
            layout: &layout,
            suspect,
            earlier,
            known,
            repair: Repair::default(),
        };
        search.blocks(0..layout.lines.len(), &Around::default());
        search.repair
    }

    /// In order. A type keeps its `:`, and becomes a name.
    pub fn edits(&self, text: &str) -> Vec<Edit> {
        let holes = self.holes.iter().map(|hole| Edit::blanking(hole.span, text));
        let types = self.harmless.iter().map(|&span| {
            let kept = if span.of(text).starts_with(':') { ":T" } else { "" };
            Edit::new(span, format!("{kept}{}", " ".repeat(span.len().saturating_sub(kept.len()))))
        });
        let mut edits: Vec<Edit> =
            holes.chain(types).filter(|edit| edit.text.len() == edit.span.len()).collect();
        edits.sort_by_key(|edit| edit.span);
        edits
    }
}

/// The text that a block is parsed between.
#[derive(Default)]
struct Around {
    before: String,
    after: String,
    depth: usize,
}

struct Search<'a> {
    text: &'a str,
    dialect: &'a Dialect,
    layout: &'a Layout<'a>,
    suspect: Span,
    earlier: FxHashMap<u64, Verdict>,
    known: &'a mut Verdicts,
    repair: Repair,
}

impl Search<'_> {
    fn blocks(&mut self, range: Range<usize>, around: &Around) {
        let blocks = self.layout.blocks(range);
        // The first lines of the last blocks, while each was one hole.
        let mut run: Vec<usize> = Vec::new();
        for (index, block) in blocks.iter().enumerate() {
            // What follows a hole may have been valid only as a part of it.
            if !run.is_empty() {
                self.suspect.end = self.suspect.end.max(self.layout.span(block).start);
            }
            self.block(block, around);
            if let Some(above) = index.checked_sub(1).map(|it| &blocks[it]) {
                self.retry_with_header(above, block, around);
            }
            if !self.ends_in_hole(block) {
                run.clear();
                continue;
            }
            // Odd layout can cut one valid block into several that are not.
            let layout = self.layout;
            let is_whole = |&start: &usize| {
                self.verdict(layout.span(&(start..block.end)), around).is_ok_and(|it| it.is_empty())
            };
            match run
                .iter()
                .rev()
                .take(if run.len() < MAX_RUN { MAX_DEPTH } else { 0 })
                .position(is_whole)
            {
                Some(earlier) => {
                    self.repair.holes.truncate(self.repair.holes.len().saturating_sub(earlier + 2));
                    run.clear();
                }
                None => run.push(block.start),
            }
        }
    }

    fn ends_in_hole(&self, block: &Range<usize>) -> bool {
        self.repair.holes.last().is_some_and(|it| it.span == self.layout.span(block))
    }

    /// The header of a class may take several lines at one indentation, and so be cut from its body.
    fn retry_with_header(&mut self, above: &Range<usize>, block: &Range<usize>, around: &Around) {
        let header = self.layout.span(above);
        let is_header = || {
            !header.of(self.text).contains(['{', ';'])
                && words(header.of(self.text)).any(|it| CONTAINER_WORDS.contains(&it))
        };
        if self.ends_in_hole(block) && !self.dialect.lexicon.is_indented && is_header() {
            self.repair.holes.retain(|hole| hole.span.start < header.start);
            self.repair.harmless.retain(|it| it.start < header.start);
            self.block(&(above.start..block.end), around);
        }
    }

    fn block(&mut self, block: &Range<usize>, around: &Around) {
        let span = self.layout.span(block);
        if !span.touches(self.suspect) {
            return;
        }
        let parts = self
            .layout
            .parts(block)
            .filter(|parts| around.depth < MAX_DEPTH && self.holds_functions(parts));
        let problem = match &parts {
            Some(_) if block.len() > SHORT_LINES => None,
            _ => match self.verdict(span, around) {
                Ok(harmless) => return self.repair.harmless.extend(harmless),
                Err(problem) => Some(problem),
            },
        };
        if let Some(Parts { header, body, closer }) = parts {
            let [header, closer] =
                [header, closer].map(|lines| self.layout.span(&lines).of(self.text));
            let inner = Around {
                before: [&around.before, header, "\n"].concat(),
                after: ["\n", closer, &around.after].concat(),
                depth: around.depth + 1,
            };
            let found = (self.repair.holes.len(), self.repair.harmless.len());
            if self.verdict(Span::at(span.start), &inner).is_ok_and(|it| it.is_empty()) {
                self.blocks(body, &inner);
                if problem.is_none()
                    || found != (self.repair.holes.len(), self.repair.harmless.len())
                {
                    return;
                }
            }
        }
        match problem.map_or_else(|| self.verdict(span, around), Err) {
            Ok(harmless) => self.repair.harmless.extend(harmless),
            Err(problem) => {
                self.repair.holes.push(Hole { span, problem, name: self.name_in(span) })
            }
        }
    }

    /// A class or the like. Where functions need no keyword, any long block may hold some.
    fn holds_functions(&self, parts: &Parts) -> bool {
        let header = self.layout.span(&parts.header).of(self.text);
        let is_function = |word: &&str| self.dialect.function_words.contains(word);
        let mut words = Lexer::new(header, &self.dialect.lexicon)
            .filter(|it| it.kind == TokenKind::Word)
            .map(|it| it.span.of(header));
        match words.find(|word| is_function(word) || CONTAINER_WORDS.contains(word)) {
            Some(word) if !is_function(&word) => true,
            Some(word) => word == "function" && parts.body.len() > SHORT_LINES,
            None => {
                self.dialect.function_words.contains(&"function")
                    || self.dialect.lexicon.is_indented
            }
        }
    }

    fn verdict(&mut self, span: Span, around: &Around) -> Verdict {
        let text = [&around.before, span.of(self.text), &around.after, "\n"].concat();
        let key = self.known.1.hash_one(&text);
        let verdict = self
            .earlier
            .remove(&key)
            .or_else(|| self.known.0.get(&key).cloned())
            .unwrap_or_else(|| {
                survey(&text, self.dialect)?;
                match text.len() <= RECOVERED_BYTES[usize::from(!self.dialect.harmless.is_empty())]
                {
                    true => parse::harmless_errors(&text, self.dialect),
                    false => parse::valid(&text, self.dialect, None).map(|_| Vec::new()),
                }
            });
        self.known.0.insert(key, verdict.clone());
        let place =
            |offset: usize| (span.start + offset.saturating_sub(around.before.len())).min(span.end);
        match verdict {
            Ok(harmless) => Ok(harmless
                .into_iter()
                .map(|it| Span::new(place(it.start), place(it.end)))
                .collect()),
            Err(problem) => Err(Problem { offset: place(problem.offset), ..problem }),
        }
    }

    /// The word before the first `(` or `=` of the first line that has one, past any receiver.
    fn name_in(&self, span: Span) -> Option<Span> {
        let code = span.of(self.text);
        let (mut name, mut depth, mut is_decoration) = (None, 0usize, false);
        for token in Lexer::new(code, &self.dialect.lexicon).take(200) {
            match token.kind {
                TokenKind::Symbol(b'(' | b'=') if depth == 0 && name.is_some() => return name,
                TokenKind::Symbol(b'(' | b'[' | b'<') => depth += 1,
                TokenKind::Symbol(b')' | b']' | b'>') => depth = depth.saturating_sub(1),
                TokenKind::Symbol(b'{' | b';') if depth == 0 => break,
                TokenKind::Word if depth == 0 => {
                    let word = token.span.of(code);
                    let is_keyword = self.dialect.function_words.contains(&word)
                        || matches!(word, "pub" | "if" | "for" | "while" | "switch" | "return");
                    name = (!is_keyword && !is_decoration).then(|| token.span.shifted(span.start));
                }
                _ => {}
            }
            is_decoration = token.kind == TokenKind::Symbol(b'@')
                || is_decoration && token.span.of(code).len() == 1 && depth == 0;
        }
        None
    }
}

impl Hole {
    /// For a text in which nothing could be saved.
    pub fn whole(text: &str, problem: Problem) -> Hole {
        let cause = if problem.cause == Cause::Bug { Cause::Syntax } else { problem.cause };
        Hole { span: Span::new(0, text.len()), problem: Problem { cause, ..problem }, name: None }
    }
}
