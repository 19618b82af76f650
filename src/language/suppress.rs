//! `cyclens: ignore` in any language's comments, and the annotations that mean the same.

use super::lexer::TokenKind;
use super::tokens::{Tokens, is_in};
use crate::outline::{Directive, Reach};
use crate::text::{Edit, Span, bare_line_start, indentation, line_end, line_ending};

/// `annotations` are the names of those that take `"cyclens"`.
pub fn directives(tokens: &Tokens, comments: &[Span], annotations: &str) -> Vec<Directive> {
    let text = &*tokens.source.text;
    let mut directives = Vec::new();
    let mut places: Vec<usize> = memchr::memmem::find_iter(text.as_bytes(), b"cyclens").collect();
    places.dedup_by_key(|&mut at| {
        comments.partition_point(|comment| comment.end <= at)
            + tokens.list.partition_point(|token| token.span().end <= at)
    });
    for at in places {
        let comment = comments.get(comments.partition_point(|comment| comment.end <= at));
        match comment.filter(|comment| comment.start <= at) {
            Some(&comment) => directives.extend(in_comment(tokens, comment)),
            None => directives.extend(in_annotation(tokens, at, annotations)),
        }
    }
    directives
}

/// The edit that silences `rule` in the declaration which starts at `start`. `opening` starts a line comment.
pub fn suppressing_comment(text: &str, start: usize, rule: &str, opening: &str) -> Edit {
    match bare_line_start(text, start) {
        Some(line) => {
            let indent = indentation(text, start);
            let newline = line_ending(text);
            Edit::new(Span::at(line), format!("{indent}{opening} cyclens: ignore {rule}{newline}"))
        }
        None if opening != "//" => Edit::new(
            Span::at(line_end(text, start)),
            format!("  {opening} cyclens: ignore {rule}"),
        ),
        None => Edit::new(Span::at(start), format!("/* cyclens: ignore {rule} */ ")),
    }
}

fn in_comment(tokens: &Tokens, comment: Span) -> Option<Directive> {
    let rules = rules_in_comment(comment.of(&tokens.source.text))?;
    let span = tokens.source.written_span(comment);
    let next = tokens.within(comment).end;
    let ends_line = next == tokens.list.len() || tokens.starts_line(next);
    let trails_code =
        ends_line && bare_line_start(tokens.source.written, span.start).is_none() && next > 0;
    let start_of = |at: usize| tokens.written_span(at..at + 1).start;
    let mut anchors = vec![span.start];
    // Inside code that cannot be read, it is about that code.
    if let Some(hole) =
        next.checked_sub(1).filter(|&last| tokens.list[last].span().contains(comment))
    {
        anchors = vec![start_of(hole)];
    } else if !trails_code {
        anchors = reached_lines(tokens, next).into_iter().map(start_of).collect();
    }
    let opens_body = matches!(tokens.text_before(next), "{" | "")
        && next > 0
        && tokens.list[next - 1].kind.opens() > 0;
    let body = opens_body.then(|| start_of(next - 1));
    Some(Directive { span, anchors, reach: Reach::Line { opens: body }, rules })
}

/// The first token of each line that a comment above the token `at` is about: that line, and those
/// that follow an attribute or an open parenthesis.
fn reached_lines(tokens: &Tokens, mut at: usize) -> Vec<usize> {
    let mut lines = Vec::new();
    while at < tokens.list.len() && lines.len() < 20 {
        lines.push(at);
        let next_line = (at + 1..tokens.list.len()).find(|&next| tokens.starts_line(next));
        at = match (tokens.after_annotations(at), next_line) {
            (after, _) if after > at => after,
            (_, Some(next)) if tokens.text_before(next) == "(" => next,
            _ => break,
        };
    }
    lines
}

/// The directive may follow another tool's, as in `# noqa: C901  # cyclens: ignore`.
fn rules_in_comment(comment: &str) -> Option<Vec<String>> {
    let is_opener = |character| "/*#!".contains(character);
    let starts_directive = |before: &str| {
        let last_word =
            before.rsplit([' ', '\t']).find(|word| !word.is_empty()).unwrap_or_default();
        let is_inner_opener = is_in("# // /* --", last_word) || last_word.ends_with([';', ',']);
        before.trim_start_matches(is_opener).trim().is_empty() || is_inner_opener
    };
    let (at, _) =
        comment.match_indices("cyclens:").find(|&(at, _)| starts_directive(&comment[..at]))?;
    let rest = comment[at..].strip_prefix("cyclens:")?.trim_start().strip_prefix("ignore")?;
    if rest.starts_with(char::is_alphanumeric) {
        return None;
    }
    // The names end at the punctuation before a reason.
    let names = rest.split(|it: char| !(it.is_alphanumeric() || " \t,".contains(it))).next()?;
    Some(names.split([' ', '\t', ',']).filter(|name| !name.is_empty()).map(str::to_owned).collect())
}

/// `@SuppressWarnings("cyclens")` or `@Suppress("cyclens:drift")`, whose string holds `offset`.
fn in_annotation(tokens: &Tokens, offset: usize, annotations: &str) -> Option<Directive> {
    let at = tokens.list.partition_point(|token| token.span().end <= offset);
    let literal = tokens.list.get(at).filter(|token| token.kind == TokenKind::Literal)?;
    let rules = match literal.span().of(&tokens.source.text).trim_matches('"') {
        "cyclens" => Vec::new(),
        other => vec![other.strip_prefix("cyclens:")?.trim().to_owned()],
    };
    let mut around = std::iter::successors(tokens.parent(at), |&open| tokens.parent(open));
    let name = around.find(|&open| tokens.text(open) == "(")?.checked_sub(1)?;
    if !tokens.is_word(name)
        || !is_in(annotations, tokens.text(name))
        || !is_in("@ . :", tokens.text_before(name))
    {
        return None;
    }
    let reach =
        if tokens.text(name.wrapping_sub(2)) == "file" { Reach::File } else { Reach::Declaration };
    let declared = tokens.after_annotations(tokens.after(name + 1));
    let anchors = vec![tokens.written_span(declared..declared + 1).start];
    Some(Directive { span: tokens.written_span(at..at + 1), anchors, reach, rules })
}
