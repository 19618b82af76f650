//! Applies the comments and annotations that silence rules.

use super::{Error, Function, Rule};
use crate::outline::{Declaration, Directive, Reach};
use crate::text::{Span, Text};

/// A complaint that fails nothing.
pub struct Notice {
    pub span: Span,
    pub message: String,
}

/// Takes the silenced warnings from `functions`, and tells of the rules that do not exist. A
/// directive for every rule also accepts code that cannot be read.
pub fn apply(
    text: &Text,
    directives: &[Directive],
    mut declarations: Vec<Declaration>,
    functions: &mut [Function],
    errors: &mut Vec<Error>,
) -> Vec<Notice> {
    declarations.sort_by_key(|declaration| declaration.span.start);
    for directive in directives {
        for span in silenced_by(directive, text, &declarations, functions) {
            if directive.rules.is_empty() {
                errors.retain(|error| error.is_bug || !span.contains(Span::at(error.offset)));
            }
            let first = functions.partition_point(|function| function.name_span.start < span.start);
            for function in
                functions[first..].iter_mut().take_while(|it| span.contains(it.name_span))
            {
                let rules = &directive.rules;
                function.findings.retain(|it| {
                    !rules.is_empty() && !rules.iter().any(|name| name == it.rule.name())
                });
            }
        }
    }
    directives.iter().filter_map(notice).collect()
}

/// How many declarations before a directive's line may still have their name on or after it.
const LOOKBEHIND: usize = 8;

/// The spans of the declarations that `directive` is about.
fn silenced_by(
    directive: &Directive,
    text: &Text,
    declarations: &[Declaration],
    functions: &[Function],
) -> Vec<Span> {
    let (Some(&first), Some(&last)) = (directive.anchors.first(), directive.anchors.last()) else {
        return Vec::new();
    };
    let lines = text.line_at(first).to(text.line_at(last));
    let from =
        declarations.partition_point(|it| it.span.start < lines.start).saturating_sub(LOOKBEHIND);
    let near = declarations[from..].iter().take_while(|it| it.span.start <= lines.end);
    match directive.reach {
        Reach::File => vec![Span::new(0, text.as_str().len())],
        Reach::Declaration => near
            .filter(|it| it.span.to(it.name).touches(Span::at(first)))
            .map(|it| it.span)
            .collect(),
        Reach::Line { opens } => {
            let on_lines = near.clone().filter(|it| text.line_at(it.name.start).end >= lines.start);
            let spans: Vec<Span> = on_lines.map(|it| it.span).collect();
            let is_listed =
                |span: &Span| functions.iter().any(|function| span.contains(function.name_span));
            if opens.is_none() || spans.iter().any(is_listed) {
                return spans;
            }
            near.filter(|it| it.body == opens || it.body == Some(first))
                .map(|it| it.span)
                .chain(spans)
                .collect()
        }
    }
}

/// Words after a known rule are taken for a reason, unless they look like another rule.
fn notice(directive: &Directive) -> Option<Notice> {
    let known = Rule::WITH_OPTIONAL.map(Rule::name);
    let unknown: Vec<&String> =
        directive.rules.iter().filter(|it| !known.contains(&it.as_str())).collect();
    let likely = |name: &str| {
        // `nu` is so short that the words of a reason, such as "null", would look like it.
        let mut long_names = Rule::ALL.into_iter().map(Rule::name);
        long_names.find(|it| strsim::jaro_winkler(&name.to_lowercase(), it) > 0.8)
    };
    let message = match unknown.iter().find_map(|name| Some((name, likely(name)?))) {
        Some((name, meant)) => format!("no rule is named \"{name}\"; did you mean \"{meant}\"?"),
        None if unknown.len() < directive.rules.len() => return None,
        None => format!(
            "no rule is named \"{}\", so this silences nothing; the rules are {}, and a reason follows a dash",
            unknown.first()?,
            known.join(", ")
        ),
    };
    Some(Notice { span: directive.span, message })
}
