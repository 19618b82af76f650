//! How much code the branches hold.

use crate::flow::{Part, Sizes, Stmt, StmtKind};

/// About this many tokens make a line of code.
const TOKENS_PER_LINE: u64 = 8;
/// What a statement weighs apart from its tokens.
const STATEMENT_TOKENS: u64 = 8;
/// A longer header of a loop holds data, such as the cases of a table-driven test.
const HEADER_TOKENS: u32 = 64;

/// The sum, over the code of `body`, of how deep it stands in blocks and brackets. `depth` is the
/// number of levels around `body` itself.
///
/// It is in units of about one line, but is counted in statements and tokens, so that neither
/// comments nor layout move it.
pub fn bulk(body: &Stmt, sizes: &Sizes, depth: usize) -> u64 {
    let mut total = 0;
    let mut pending = vec![(Part::Stmt(body), depth as u64)];
    let mut children = Vec::new();
    while let Some((part, level)) = pending.pop() {
        if let Part::Stmt(statement) = part {
            total += weight(statement, sizes, level);
        }
        part.push_children(&mut children);
        for child in children.drain(..) {
            pending.push((child, level + u64::from(indents(part, child))));
        }
    }
    total / (TOKENS_PER_LINE + STATEMENT_TOKENS)
}

fn weight(statement: &Stmt, sizes: &Sizes, level: u64) -> u64 {
    let is_wrapper = matches!(statement.kind, StmtKind::Block(_) | StmtKind::Labelled(..));
    // What runs whatever happens is held by no branch.
    if is_wrapper || level == 0 && statement.is_plain() {
        return 0;
    }
    let mut size = sizes.of(statement);
    if matches!(statement.kind, StmtKind::Loop(_)) {
        size.tokens = size.tokens.min(HEADER_TOKENS);
        size.brackets = size.brackets.min(HEADER_TOKENS);
    }
    level * (STATEMENT_TOKENS + u64::from(size.tokens)) + u64::from(size.brackets)
}

/// A `try` or a lock adds no level of nesting, but a reader has to keep it in mind all the same.
fn indents(part: Part, child: Part) -> bool {
    let wraps =
        matches!(part, Part::Stmt(Stmt { kind: StmtKind::Try(_) | StmtKind::Locked(..), .. }));
    part.nests(child) || wraps && matches!(child, Part::Stmt(_))
}
