//! From tokens to a valid syntax tree, or to the first problem. No tree with an error in it leaves
//! this module.

mod condense;
mod grammar;
mod node;
mod parse;

use tree_sitter::Tree;

pub use condense::Condensed;
pub use grammar::{Grammar, Shorthand, Spelling, Tables, any_name};
pub use node::Node;
use parse::Effort;
pub use parse::Parsed;

use super::tokens::{Tokens, is_in};
use crate::outline::{Cause, Problem};
use crate::text::Span;

/// A marker that is one of these is never a name.
const KEYWORDS: &str = "if else for foreach while switch when catch def fn fun func function";

pub struct Syntax<'t> {
    pub tokens: &'t Tokens<'t>,
    pub grammar: &'static Grammar,
    condensed: Condensed,
    tree: Tree,
}

impl<'t> Syntax<'t> {
    /// The parse starts from `previous`, as far as that is alike.
    pub fn parse(
        tokens: &'t Tokens<'t>,
        grammar: &'static Grammar,
        previous: Option<&Parsed>,
    ) -> Result<Syntax<'t>, Problem> {
        if let Some(fault) = tokens.fault {
            return Err(fault);
        }
        let condensed = Condensed::of(tokens, grammar);
        match condensed.parse(grammar, previous, Effort::StopAtError) {
            Ok(tree) => Ok(Syntax { tokens, grammar, condensed, tree }),
            Err(problem) => Err(condensed.locate(problem, tokens)),
        }
    }

    /// A tree with every token, in which any node is taken to branch.
    pub fn parse_whole(
        tokens: &'t Tokens<'t>,
        comments: &[Span],
        grammar: &'static Grammar,
    ) -> Result<Syntax<'t>, Problem> {
        let condensed = Condensed::whole(tokens, comments, grammar);
        let tree = condensed.parse(grammar, None, Effort::StopAtError)?;
        Ok(Syntax { tokens, grammar, condensed, tree })
    }

    pub fn root(&self) -> Node<'_> {
        Node::new(self.tree.root_node(), self)
    }

    /// What a later parse can start from.
    pub fn into_parsed(self) -> Parsed {
        Parsed { text: self.condensed.for_parser().to_owned(), tree: self.tree }
    }
}

impl Condensed {
    /// Why a short piece does not parse, at an offset of the condensed text. A grammar takes a
    /// keyword for a name where only a name can stand, which a repair must not bring about.
    pub fn problem(&self, grammar: &Grammar, is_repaired: bool) -> Option<Problem> {
        let tree = match self.parse(grammar, None, Effort::LocateError) {
            Ok(tree) if is_repaired => tree,
            unrepaired => return unrepaired.err(),
        };
        let is_misread = |&offset: &usize| {
            let leaf = tree.root_node().descendant_for_byte_range(offset, offset + 1);
            let name = leaf
                .filter(|leaf| is_in("identifier simple_identifier type_identifier", leaf.kind()));
            name.is_some_and(|name| {
                is_in(KEYWORDS, self.text.get(name.byte_range()).unwrap_or_default())
            })
        };
        self.markers
            .iter()
            .copied()
            .find(is_misread)
            .map(|offset| Problem { offset, cause: Cause::Syntax })
    }

    fn parse(
        &self,
        grammar: &Grammar,
        previous: Option<&Parsed>,
        effort: Effort,
    ) -> Result<Tree, Problem> {
        let tree = parse::valid(self.for_parser(), grammar, previous, effort)?;
        match (grammar.misplaced)(tree.root_node()) {
            Some(offset) => Err(Problem { offset, cause: Cause::Syntax }),
            None => Ok(tree),
        }
    }

    /// A problem of the condensed text as one of the written text.
    pub fn locate(&self, problem: Problem, tokens: &Tokens) -> Problem {
        Problem {
            offset: tokens.source.written_offset(self.offsets.source_offset(problem.offset)),
            ..problem
        }
    }
}
