//! From the user's text to a valid syntax tree, or to the first problem. No tree with an error
//! in it leaves this module.

mod brackets;
mod condense;
mod escapes;
mod kinds;
mod lexer;
mod node;
mod offsets;

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState, Tree};

use crate::outline::{Cause, Host, Problem};

use crate::language::trees::{Growth, edit_between, first_error};
use condense::Condensed;
pub use escapes::Unescaped;
pub use kinds::declares_type;
pub use lexer::{Lexer, Token, TokenKind};
pub use node::Node;

/// The parser's own error recovery is slow, and serves only to tell exactly where an error is.
/// In a text longer than this it is cut short, a few tokens after the error.
const RECOVERED_BYTES: usize = 4096;

pub struct Syntax {
    tree: Tree,
    condensed: Condensed,
}

impl Syntax {
    pub fn root(&self) -> Node<'_> {
        Node::new(self.tree.root_node(), &self.condensed)
    }

    /// What was parsed by [`Parser::parse_member`].
    pub fn members(&self) -> Vec<Node<'_>> {
        let body = self.root().first_child().and_then(|wrapper| wrapper.field("body"));
        body.map(Node::children).unwrap_or_default()
    }
}

pub struct Parser(tree_sitter::Parser);

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

impl Parser {
    pub fn parse_file(text: &str) -> Result<Syntax, Problem> {
        let condensed = Condensed::of(text, "", "")?;
        PARSER.with_borrow_mut(|parser| parser.parse(condensed, None, RECOVERED_BYTES))
    }

    /// Spends no time on telling where an error is.
    pub fn valid_file(text: &str, previous: Option<&Syntax>) -> Option<Syntax> {
        let condensed = Condensed::of(text, "", "").ok()?;
        PARSER.with_borrow_mut(|parser| parser.parse(condensed, previous, 0)).ok()
    }

    pub fn parse_member(text: &str, host: Host) -> Result<Syntax, Problem> {
        let opening = match host {
            Host::Class | Host::Module | Host::File => "class X{",
            Host::EnumConstants => "enum X{",
            Host::Annotation => "@interface X{",
        };
        let condensed = Condensed::of(text, opening, "}")?;
        PARSER.with_borrow_mut(|parser| parser.parse(condensed, None, RECOVERED_BYTES))
    }

    fn new() -> Parser {
        let mut parser = tree_sitter::Parser::new();
        // A parser without a language returns no tree, which is reported like any other failure.
        if let Err(error) = parser.set_language(&kinds::language()) {
            tracing::error!("the Java grammar does not load: {error}");
        }
        Parser(parser)
    }

    fn parse(
        &mut self,
        condensed: Condensed,
        previous: Option<&Syntax>,
        recovered_bytes: usize,
    ) -> Result<Syntax, Problem> {
        let edited = previous.map(|previous| {
            let mut tree = previous.tree.clone();
            tree.edit(&edit_between(previous.condensed.for_parser(), condensed.for_parser()));
            tree
        });
        let is_long = condensed.text.len() > recovered_bytes;
        let (mut reached, growth) = (0, Growth::start());
        let mut stop_at_error = |state: &ParseState| {
            reached = state.current_byte_offset();
            if is_long && (state.has_error() || growth.is_runaway(state)) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let bytes = condensed.for_parser().as_bytes();
        let tree = self.0.parse_with_options(
            &mut |offset, _| bytes.get(offset..).unwrap_or_default(),
            edited.as_ref(),
            Some(ParseOptions::new().progress_callback(&mut stop_at_error)),
        );
        let offset = match tree {
            Some(tree) if !tree.root_node().has_error() => return Ok(Syntax { tree, condensed }),
            Some(tree) => first_error(&tree),
            None => {
                // Without this the next parse would resume the cancelled one.
                self.0.reset();
                reached
            }
        };
        Err(Problem { offset: condensed.source_offset(offset), cause: Cause::Syntax })
    }
}
