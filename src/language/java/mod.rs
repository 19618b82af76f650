//! Parses Java, finds its functions and lowers each to [`flow`](crate::flow).

mod functions;
pub mod lower;
mod outline;
mod patch;
mod recover;
mod suppress;
pub mod syntax;

use crate::outline::{Host, Lowered, Members, Outline, Problem};
pub use suppress::directives;
use syntax::{Parser, Syntax};

/// Reads the successive texts of one document. Each parse starts from an earlier tree.
#[derive(Default)]
pub struct Reader {
    /// The last valid trees of the whole file, and of a member that was edited.
    file: Option<Syntax>,
    member: Option<Syntax>,
}

impl Reader {
    /// `previous` is the last text, with its outline.
    pub fn read<M: Members>(
        &mut self,
        text: &str,
        previous: Option<(&str, &Outline<M::Member>)>,
        members: &M,
    ) -> Outline<M::Member> {
        if let Some(patched) =
            previous.and_then(|it| patch::outline(it, text, members, &mut self.member))
        {
            return patched;
        }
        match Parser::parse_file(text, self.file.as_ref()) {
            Ok(syntax) => {
                let outline = outline::of(&syntax, text, members);
                self.file = Some(syntax);
                outline.unwrap_or_else(|| recover::outline(text, members))
            }
            Err(_) => recover::outline(text, members),
        }
    }
}

/// Lowers the text of one member on its own.
pub fn lower_member(text: &str, host: Host) -> Result<Lowered, Problem> {
    let syntax = Parser::parse_member(text, host, None)?;
    Ok(functions::of(syntax.members(), 0))
}
