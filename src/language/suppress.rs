//! `cyclens: ignore`, in any language's comments.

use crate::outline::Declaration;
use crate::text::{Edit, Span, Text, bare_line_start, indentation, line_end, line_ending};

/// A comment or annotation that silences rules.
#[derive(Clone)]
pub struct Directive {
    pub span: Span,
    /// Where it applies: at its own place, or for a comment above code, at that code.
    pub anchor: usize,
    /// Whether it covers each declaration that starts on the anchor's line.
    pub takes_line: bool,
    /// Empty for every rule.
    pub rules: Vec<String>,
}

impl Directive {
    /// What the comment at `span` directs, if anything, with its anchor at its own place.
    pub fn in_comment(comment: &str, span: Span) -> Option<Directive> {
        let body = comment.trim_start_matches(['/', '*', '#', '!']).trim_start();
        let rest = body.strip_prefix("cyclens:")?.trim_start().strip_prefix("ignore")?;
        // The names end at the punctuation before a reason.
        let names = rest.split(|it: char| !(it.is_alphanumeric() || " \t,".contains(it))).next()?;
        let rules =
            names.split([' ', '\t', ',']).filter(|name| !name.is_empty()).map(str::to_owned);
        let directive =
            Directive { span, anchor: span.start, takes_line: true, rules: rules.collect() };
        (!rest.starts_with(char::is_alphanumeric)).then_some(directive)
    }
}

/// Whether the comment at `span` ends a line of code, and so is about that line.
pub fn trails(text: &str, span: Span) -> bool {
    let rest = text.get(span.end..).unwrap_or_default().trim_start_matches([' ', '\t']);
    let ends_line =
        rest.is_empty() || rest.starts_with(['\r', '\n']) || span.of(text).ends_with(['\r', '\n']);
    ends_line && bare_line_start(text, span.start).is_none()
}

/// The directives that apply to `declaration`, of all that are given in the order of their anchors.
pub fn applying<'d>(
    text: &Text,
    directives: &'d [Directive],
    Declaration { span, name }: Declaration,
) -> impl Iterator<Item = &'d Directive> + use<'d> {
    let lines = text.line_at(span.start).to(text.line_at(name.start));
    let first = directives.partition_point(|it| it.anchor < lines.start);
    let on_lines = directives[first..].iter().take_while(move |it| it.anchor <= lines.end);
    on_lines.filter(move |it| it.takes_line || span.to(name).touches(Span::at(it.anchor)))
}

/// The edit that silences `rule` in the declaration which starts at `start`. `opening` starts a line comment.
pub fn suppressing_comment(text: &str, start: usize, rule: &str, opening: &str) -> Edit {
    match bare_line_start(text, start) {
        Some(line) => {
            let (indent, newline) = (indentation(text, start), line_ending(text));
            Edit::new(Span::at(line), format!("{indent}{opening} cyclens: ignore {rule}{newline}"))
        }
        None if opening != "//" => Edit::new(
            Span::at(line_end(text, start)),
            format!("  {opening} cyclens: ignore {rule}"),
        ),
        None => Edit::new(Span::at(start), format!("/* cyclens: ignore {rule} */ ")),
    }
}
