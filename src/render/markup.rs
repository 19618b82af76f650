//! One sentence, in Markdown or as plain text.

use super::escape::{as_code_span, for_terminal};

#[derive(Clone, Copy)]
pub enum Markup<'a> {
    /// With lines linked into the document at this URI, if any, which is fit to stand in a link.
    Markdown(Option<&'a str>),
    Plain,
}

impl Markup<'_> {
    /// For cyclens's own words alone.
    pub fn strong(self, text: &str) -> String {
        match self {
            Markup::Markdown(_) => format!("**{text}**"),
            Markup::Plain => text.to_owned(),
        }
    }

    pub fn code(self, code: &str) -> String {
        match self {
            Markup::Markdown(_) => as_code_span(code),
            Markup::Plain => for_terminal(code),
        }
    }

    pub fn line(self, number: usize) -> String {
        match self {
            Markup::Markdown(Some(uri)) => format!("[{number}]({uri}#L{number})"),
            _ => number.to_string(),
        }
    }
}
