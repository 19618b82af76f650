//! Names from what the author wrote in words: a comment above the code, or an error message in it.

use super::Run;
use super::words::{Name, is_verb};
use crate::language::is_in;
use crate::language::lexer::TokenKind;
use crate::text::{Span, line_breaks, words};

const FILLERS: &str = "a all also an any each finally first here its just next now our out some the their \
    then these this those up";
/// A name ends before one of these.
const CONNECTIVES: &str = "according after against as at based because before by for from if in into \
    of on since so to until using via when while with within without";
/// After one of these, the words before it were not the whole of what is done.
const COMPLICATIONS: &str = "and are be but can do has have is it no not one or should that them there \
    unless was we whether which will";
/// A comment that opens with one of these may be a heading, as "Log streams" is.
const ALSO_NOUNS: &str =
    "cache filter format import log mark match output record report start stop";
const FAILURES: [&str; 5] = ["could not ", "couldn't ", "failed to ", "unable to ", "cannot "];

impl Run<'_, '_> {
    /// A comment above the code that starts with a verb, unless the code goes on to something else.
    pub(super) fn name_from_comment(&self) -> Option<Name> {
        let code = self.code;
        let mut gaps =
            self.statements.windows(2).map(|pair| Span::new(pair[0].span.end, pair[1].span.start));
        if gaps.any(|gap| line_breaks(code.source(gap)) > 1) {
            return None;
        }
        let above = Span::new(code.layout.with_comments(self.span).start, self.span.start);
        let comment = code.layout.comments_in(above).collect::<Vec<_>>().join(" ");
        let sentence = comment.split(['.', ',', ':', ';', '(']).next()?;
        let is_banner = !sentence.contains(char::is_lowercase);
        if is_banner || sentence.contains(['\'', '=', '-', '"', '`']) {
            return None;
        }
        phrase(sentence)
            .filter(|name| !is_in(ALSO_NOUNS, name.verb()) || self.calls_verb(name.verb()))
    }

    /// The one thing that its messages say may fail, as in "could not load the config".
    pub(super) fn name_from_message(&self) -> Option<Name> {
        let tokens = self.code.tokens.within(self.span).iter();
        let literals =
            tokens.filter(|token| !matches!(token.kind, TokenKind::Word | TokenKind::Symbol));
        let mut failures = literals.filter_map(|literal| {
            let message = literal.text.to_lowercase();
            let (_, rest) = FAILURES.iter().find_map(|opening| message.split_once(opening))?;
            Some(phrase(
                rest.split(|letter: char| !letter.is_alphabetic() && letter != ' ').next()?,
            ))
        });
        let first = failures.next()??;
        let is_only_one = failures.all(|other| other.as_ref() == Some(&first));
        // A check that only says what cannot be done does not do it.
        let is_cleanup = is_in("close delete release remove", first.verb());
        (is_only_one && !is_cleanup && self.calls_verb(first.verb())).then_some(first)
    }
}

/// The verb that `sentence` starts with, and its object.
fn phrase(sentence: &str) -> Option<Name> {
    let is_among = |list, word: &str| is_in(list, &word.to_lowercase());
    let told = words(sentence).filter(|word| !is_among(FILLERS, word));
    let told: Vec<&str> = told.take_while(|word| !is_among(CONNECTIVES, word)).collect();
    let (verb, object) = told.split_first()?;
    let is_whole =
        (1..=3).contains(&object.len()) && !object.iter().any(|word| is_among(COMPLICATIONS, word));
    if is_verb(&verb.to_lowercase()) && is_whole { Name::of(verb, &object.join(" ")) } else { None }
}
