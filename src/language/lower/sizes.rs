//! Counts the tokens of each statement.

use crate::flow::{Part, Size, Sizes, Stmt, StmtKind};
use crate::language::tokens::Tokens;
use crate::text::Span;

/// A statement whose tokens are being counted.
struct Counted {
    span: Span,
    /// False for a function inside the code, whose tokens are its own.
    counts: bool,
    size: Size,
    open_brackets: u32,
}

/// The sizes of `statements` and of all inside them. Their spans count from `origin`, and those of
/// the `functions` inside them do not.
pub fn sizes(statements: &[&Stmt], functions: &[Span], tokens: &Tokens, origin: usize) -> Sizes {
    let mut all = to_count(statements, functions, origin);
    let mut started = 0;
    let mut around: Vec<usize> = Vec::new();
    for statement in statements {
        let mut remaining = tokens.within_written(statement.span.shifted(origin));
        while let Some(at) = remaining.next() {
            let offset = tokens.written_span(at..at + 1).start.saturating_sub(origin);
            while all.get(started).is_some_and(|next| next.span.start <= offset) {
                around.push(started);
                started += 1;
            }
            while around.pop_if(|index| all[*index].span.end <= offset).is_some() {}
            let (Some(&innermost), Some(kind)) = (around.last(), tokens.kind(at)) else { continue };
            if all[innermost].counts {
                all[innermost].add_token(kind.opens());
                continue;
            }
            // Going through an inner function's tokens would take quadratic time where many nest.
            let end = all[innermost].span.end;
            let resume = all.get(started).map_or(end, |next| next.span.start.min(end));
            let passed = tokens.within_written(Span::new(offset, resume).shifted(origin));
            remaining.start = remaining.start.max(passed.end);
        }
    }
    Sizes::new(all.iter().filter(|it| it.counts).map(|it| (it.span, it.size)).collect())
}

/// In source order, outer ones first. A block's braces count for nothing.
fn to_count(statements: &[&Stmt], functions: &[Span], origin: usize) -> Vec<Counted> {
    let counted = |span, counts| Counted { span, counts, size: Size::default(), open_brackets: 0 };
    let mut all = Vec::new();
    for part in statements.iter().flat_map(|statement| Part::Stmt(statement).descendants()) {
        if let Part::Stmt(Stmt { span, kind }) = part {
            all.push(counted(*span, !matches!(kind, StmtKind::Block(_))));
        }
    }
    all.extend(functions.iter().map(|span| counted(span.relative_to(origin), false)));
    all.sort_by_key(|it| (it.span.start, std::cmp::Reverse(it.span.end)));
    all
}

impl Counted {
    /// `opens` is 1 for an opening bracket, and -1 for a closing one.
    fn add_token(&mut self, opens: isize) {
        self.open_brackets = self.open_brackets.saturating_sub(u32::from(opens < 0));
        self.size.tokens += 1;
        self.size.brackets = self.size.brackets.saturating_add(self.open_brackets);
        self.open_brackets += u32::from(opens > 0);
    }
}
