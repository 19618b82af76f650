//! Parses Java, finds its functions and lowers each to [`flow`](crate::flow).

mod abridge;
mod functions;
pub mod lower;
mod outline;

mod recover;
mod suppress;
pub mod syntax;

use crate::outline::{Host, Lowered, Members, Outline, Problem};
use abridge::{Abridged, WithStandIns};
use recover::Pieces;
pub use suppress::directives;
use syntax::{Parser, Syntax};

/// How many members around an edit are read again, before the whole file is.
const MARGINS: [usize; 2] = [1, 8];

/// Reads the successive texts of one document. Each parse starts from an earlier tree.
#[derive(Default)]
pub struct Reader {
    /// Of the last text that was valid, as it was abridged.
    tree: Option<Syntax>,
    pieces: Pieces,
}

impl Reader {
    /// `previous` is the last text, with its outline.
    pub fn read<M: Members>(
        &mut self,
        text: &str,
        previous: Option<(&str, &Outline<M::Member>)>,
        members: &M,
    ) -> Outline<M::Member> {
        let abridged = MARGINS.into_iter().find_map(|margin| {
            let abridged = Abridged::of(previous?, text, margin);
            abridged.restore(self.outline(&abridged.text, &WithStandIns(members)))
        });
        abridged.unwrap_or_else(|| {
            let outline = self.outline(text, members);
            self.tree = None;
            outline
        })
    }

    fn outline<M: Members>(&mut self, text: &str, members: &M) -> Outline<M::Member> {
        // A parse that is bound to fail would still run up to the error.
        let recovered = self
            .pieces
            .has_broken_member()
            .then(|| recover::outline(text, members, &mut self.pieces));
        let syntax = match recovered {
            Some(outline) if self.pieces.is_still_broken() => return outline,
            _ => Parser::valid_file(text, self.tree.as_ref()),
        };
        match syntax.and_then(|it| outline::of(self.tree.insert(it), text, members)) {
            Some(outline) => {
                self.pieces = Pieces::default();
                outline
            }
            None => recovered.unwrap_or_else(|| recover::outline(text, members, &mut self.pieces)),
        }
    }
}

/// Lowers the text of one member on its own.
pub fn lower_member(text: &str, host: Host) -> Result<Lowered, Problem> {
    let syntax = Parser::parse_member(text, host)?;
    Ok(functions::of(syntax.members(), 0))
}
