//! Changes to a list of tokens, and the holes that they leave.

use crate::language::lexer::{Token, TokenKind};
use crate::language::tokens::{Range, Tokens, is_in};
use crate::outline::Problem;
use crate::text::Span;

/// Code that cannot be read. Its spans are of the written text.
pub struct Hole {
    pub span: Span,
    pub problem: Problem,
    /// The name of the function that it seems to be.
    pub name: Option<Span>,
}

#[derive(Clone)]
pub struct Change {
    pub range: Range,
    pub replacement: Vec<Token>,
}

#[derive(Default)]
pub struct Changes {
    /// They do not overlap.
    pub list: Vec<Change>,
    /// In source order.
    pub holes: Vec<Hole>,
}

/// How far a [`Changes`] had come.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    changes: usize,
    holes: usize,
}

impl Change {
    pub fn removing(range: Range) -> Change {
        Change { range, replacement: Vec::new() }
    }

    /// Puts one token in the place of `range`.
    pub fn replacing(tokens: &Tokens, range: Range, kind: TokenKind) -> Change {
        let token = tokens.list[range.start].replaced(kind, tokens.span(range.clone()));
        Change { range, replacement: vec![token] }
    }
}

/// The tokens of `range`, after those of `changes` that lie in it.
pub fn applied(tokens: &Tokens, range: Range, changes: &[Change]) -> Vec<Token> {
    let is_inside =
        |change: &&Change| range.start <= change.range.start && change.range.end <= range.end;
    let mut changes: Vec<&Change> = changes.iter().filter(is_inside).collect();
    changes.sort_by_key(|change| (change.range.start, change.range.end));
    let mut result = Vec::new();
    let mut copied = range.start;
    for change in changes {
        result.extend(tokens.list.get(copied..change.range.start).unwrap_or_default());
        result.extend(&change.replacement);
        copied = change.range.end;
    }
    result.extend(tokens.list.get(copied..range.end).unwrap_or_default());
    result
}

impl Changes {
    pub fn applied(&self, tokens: &Tokens, range: Range) -> Vec<Token> {
        applied(tokens, range, &self.list)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { changes: self.list.len(), holes: self.holes.len() }
    }

    pub fn since(&self, checkpoint: Checkpoint) -> &[Change] {
        &self.list[checkpoint.changes..]
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.list.truncate(checkpoint.changes);
        self.holes.truncate(checkpoint.holes);
    }

    /// Takes out `piece`. In Java its `;` stays, which may be the one that ends an enum's constants.
    pub fn take_out(&mut self, tokens: &Tokens, piece: Range, problem: Problem, is_strict: bool) {
        let span = tokens.written_span(piece.clone());
        let name = name_of(tokens, &piece, is_strict).map(|at| tokens.written_span(at..at + 1));
        let problem = Problem { offset: problem.offset.clamp(span.start, span.end), ..problem };
        self.holes.push(Hole { span, problem, name });

        let keeps_semicolon = is_strict && piece.len() > 1 && tokens.text(piece.end - 1) == ";";
        let taken = piece.start..piece.end - usize::from(keeps_semicolon);
        self.list.push(Change::replacing(tokens, taken, TokenKind::Hole));
    }
}

/// The name of the function that `piece` declares. In Java, a field's value is one too.
pub fn name_of(tokens: &Tokens, piece: &Range, is_strict: bool) -> Option<usize> {
    let starts_function = |at: usize| {
        tokens.text(at) == "=>" || is_in(tokens.phrasing.function_words, tokens.text(at))
    };
    let binds_function =
        |name: &usize| is_strict || tokens.items(name + 2..piece.end).take(4).any(starts_function);
    let name = tokens
        .function_name(piece.start)
        .or_else(|| tokens.assigned_name(piece.start).filter(binds_function));
    name.filter(|name| piece.contains(name))
}
