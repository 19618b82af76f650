//! Finds the smallest pieces that the grammar cannot read, among tokens whose brackets match.
//!
//! A piece is parsed alone, in the *context* of what is around it. If it fails, so does either its
//! *frame*, which is the piece with its brackets emptied, or a piece within those brackets.

use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashMap;

use super::changes::{Change, Changes, applied};
use super::{gaps, layout};
use crate::language::lexer::{Bracket, Token, TokenKind, Treatment};
use crate::language::syntax::{Condensed, Grammar};
use crate::language::tokens::{Range, Tokens};
use crate::limits::recurse;
use crate::outline::{Cause, Problem};

/// How many tokens may be parsed: at all, and for each in the text.
const WORK: usize = 200_000;
const WORK_PER_TOKEN: usize = 40;

/// The most gaps that are closed in one frame.
const MAX_GAPS: usize = 8;

/// How each text parsed, by its hash. While a document is typed, most are those of the key before.
#[derive(Default)]
pub struct Verdicts {
    now: FxHashMap<u64, Option<Problem>>,
    earlier: FxHashMap<u64, Option<Problem>>,
    hasher: RandomState,
}

pub fn changes(tokens: &Tokens, grammar: &Grammar, known: &mut Verdicts) -> Changes {
    known.earlier = std::mem::take(&mut known.now);
    let work_left = WORK + WORK_PER_TOKEN * tokens.list.len();
    let mut search = Search { tokens, grammar, known, changes: Changes::default(), work_left };
    search.pieces(tokens.pieces(tokens.all()), Context::default());
    search.changes
}

/// The tokens that a piece is parsed between.
#[derive(Default)]
struct Context {
    before: Vec<Token>,
    after: Vec<Token>,
    is_enum: bool,
}

struct Search<'a> {
    tokens: &'a Tokens<'a>,
    grammar: &'a Grammar,
    known: &'a mut Verdicts,
    changes: Changes,
    work_left: usize,
}

impl<'a> Search<'a> {
    fn pieces(&mut self, pieces: Vec<Range>, mut context: Context) {
        let tokens = self.tokens;
        for (index, piece) in pieces.iter().enumerate() {
            if self.work_left == 0 && !context.before.is_empty() {
                let rest = piece.start..pieces[pieces.len() - 1].end;
                return self.take_out(rest, Problem { offset: 0, cause: Cause::TooSlow });
            }
            recurse(|| self.piece(piece.clone(), &context));
            // The later pieces are valid only after a switch's first label, or an enum's constants.
            if index == 0 && matches!(tokens.text(piece.start), "case" | "default") {
                // Python's `case` has a block of its own, and is no label for the pieces after it.
                let has_labels = !tokens.phrasing.lexicon.is_indented;
                let colon = tokens.items(piece.clone()).find(|&at| tokens.text(at) == ":");
                if has_labels && let Some(colon) = colon {
                    context.before.extend(&tokens.list[piece.start..=colon]);
                }
            } else if index == 0 && context.is_enum && tokens.text(piece.end - 1) == ";" {
                context.before.push(tokens.list[piece.end - 1]);
            }
        }
    }

    fn piece(&mut self, piece: Range, context: &Context) {
        let Some(problem) = self.problem(piece.clone(), &[], context) else { return };
        let bodies = self.bodies(piece.clone());
        let mut frame: Vec<Change> = bodies.iter().map(|&open| self.emptying(open)).collect();
        let checkpoint = self.changes.checkpoint();
        if let Some(problem) = self.problem(piece.clone(), &frame, context) {
            if let Some(cut) = self.start_of_next_piece(&piece, &frame, context) {
                self.piece(piece.start..cut, context);
                return self.piece(cut..piece.end, context);
            }
            if !self.close_gaps(&piece, &frame, context, problem)
                && !self.take_out_header(&piece, problem)
            {
                return self.take_out(piece, problem);
            }
            frame.extend_from_slice(self.changes.since(checkpoint));
        }
        for open in bodies {
            self.body(open, &piece, &frame, context);
        }
        let changes = self.changes.since(checkpoint).to_vec();
        if self.problem(piece.clone(), &changes, context).is_some() {
            self.changes.roll_back(checkpoint);
            self.take_out(piece, problem);
        }
    }

    fn body(&mut self, open: usize, piece: &Range, frame: &[Change], outer: &Context) {
        let tokens = self.tokens;
        let inside = tokens.inside(open);
        let context = Context {
            before: [
                &outer.before[..],
                &applied(tokens, piece.start..open, frame),
                &[tokens.list[open]],
            ]
            .concat(),
            after: [&applied(tokens, inside.end..piece.end, frame), &outer.after[..]].concat(),
            is_enum: tokens
                .container_word(piece.start)
                .is_some_and(|word| tokens.text(word) == "enum"),
        };
        let pieces = if self.holds_statements(open) { tokens.pieces(inside) } else { vec![inside] };
        self.pieces(pieces, context);
    }

    /// The outermost brackets in `range` that can be emptied, and hold something for the parser.
    fn bodies(&self, range: Range) -> Vec<usize> {
        let tokens = self.tokens;
        let mut bodies = Vec::new();
        let mut at = range.start;
        while at < range.end {
            let inside = tokens.inside(at);
            let can_be_emptied = match (&self.grammar.shorthand, tokens.list[at].kind) {
                _ if inside.is_empty() => false,
                (None, _) => self.holds_statements(at),
                _ if tokens.is_plain(inside) => false,
                (_, TokenKind::Open(Bracket::Literal)) => false,
                (_, TokenKind::Open(Bracket::Interpolation)) => true,
                (Some(shorthand), _) => {
                    self.holds_statements(at) || (shorthand.filler)(tokens, at).is_some()
                }
            };
            bodies.extend(can_be_emptied.then_some(at));
            at = if can_be_emptied { tokens.after(at) } else { at + 1 };
        }
        bodies
    }

    fn holds_statements(&self, open: usize) -> bool {
        let block =
            if self.tokens.phrasing.lexicon.is_indented { Bracket::Block } else { Bracket::Curly };
        self.tokens.kind(open) == Some(TokenKind::Open(block))
    }

    /// The bracket itself stays in sight, so that the code around it is still parsed.
    fn emptying(&self, open: usize) -> Change {
        let inside = self.tokens.inside(open);
        let mut replacement = self.tokens.list[open..inside.end].to_vec();
        replacement.iter_mut().for_each(|token| token.treatment = Treatment::Hidden);
        replacement[0].treatment = Treatment::Verbatim;
        if self.holds_statements(open) {
            replacement.truncate(1);
        }
        Change { range: open..inside.end, replacement }
    }

    /// An unfinished line runs on into the declaration below it. This is where that starts.
    fn start_of_next_piece(
        &mut self,
        piece: &Range,
        frame: &[Change],
        context: &Context,
    ) -> Option<usize> {
        let tokens = self.tokens;
        let cut = layout::piece_end(tokens, piece.clone(), tokens.list[piece.start].indent);
        let is_apart = cut < piece.end && tokens.parent(cut) == tokens.parent(piece.start);
        (is_apart && self.work_left > 0 && self.problem(cut..piece.end, frame, context).is_none())
            .then_some(cut)
    }

    /// Where no change makes the frame parse, the one that moves its error furthest is kept, and
    /// the search goes on after it.
    fn close_gaps(
        &mut self,
        piece: &Range,
        frame: &[Change],
        context: &Context,
        problem: Problem,
    ) -> bool {
        let Some(shorthand) = &self.grammar.shorthand else { return false };
        let mut attempts = gaps::attempts(self.tokens, piece, shorthand);
        let mut kept: Vec<Change> = Vec::new();
        let markers = self.in_context(piece.clone(), frame, context).markers();
        let mut furthest = problem.offset;
        while kept.len() < MAX_GAPS {
            let mut best = None;
            for attempt in &attempts {
                if self.work_left == 0 {
                    return false;
                }
                let changes = [frame, &kept, std::slice::from_ref(attempt)].concat();
                let changed = self.in_context(piece.clone(), &changes, context);
                // Whether a token is a marker may depend on its neighbours.
                if changed.markers() < markers {
                    continue;
                }
                let Some(problem) = self.problem_in(&changed, true) else {
                    self.changes.list.extend_from_slice(&changes[frame.len()..]);
                    return true;
                };
                if problem.offset
                    > furthest.max(self.tokens.written_span(attempt.range.clone()).end)
                {
                    furthest = problem.offset;
                    best = Some(attempt.clone());
                }
            }
            let Some(best) = best else { break };
            attempts.retain(|attempt| attempt.range.start >= best.range.end);
            kept.push(best);
        }
        false
    }

    /// Takes out what follows the name of a class, so that its members can still be read.
    fn take_out_header(&mut self, piece: &Range, problem: Problem) -> bool {
        let tokens = self.tokens;
        let Some(keyword) = tokens.container_word(piece.start) else { return false };
        let open = tokens.partner(piece.end - 1);
        let rest = keyword + 2..open - usize::from(tokens.text_before(open) == ":");
        let is_class =
            !rest.is_empty() && self.holds_statements(open) && self.bodies(rest.clone()).is_empty();
        if is_class {
            self.take_out(rest, problem);
            self.changes.holes.last_mut().into_iter().for_each(|hole| hole.name = None);
        }
        is_class
    }

    fn take_out(&mut self, piece: Range, problem: Problem) {
        self.changes.take_out(self.tokens, piece, problem, self.grammar.is_strict());
    }

    fn in_context(&mut self, range: Range, changes: &[Change], context: &Context) -> Tokens<'a> {
        let list =
            [&context.before[..], &applied(self.tokens, range, changes), &context.after].concat();
        self.work_left = self.work_left.saturating_sub(list.len());
        self.tokens.with_list(list)
    }

    fn problem(&mut self, range: Range, changes: &[Change], context: &Context) -> Option<Problem> {
        let tokens = self.in_context(range, changes, context);
        self.problem_in(&tokens, false)
    }

    fn problem_in(&mut self, tokens: &Tokens, is_repaired: bool) -> Option<Problem> {
        if tokens.fault.is_some() {
            return tokens.fault;
        }
        let condensed = Condensed::of(tokens, self.grammar);
        let key = self.known.hasher.hash_one((condensed.for_parser(), is_repaired));
        let known = self.known.now.get(&key).or(self.known.earlier.get(&key)).copied();
        let problem = known.unwrap_or_else(|| condensed.problem(self.grammar, is_repaired));
        self.known.now.insert(key, problem);
        problem.map(|problem| condensed.locate(problem, tokens))
    }
}
