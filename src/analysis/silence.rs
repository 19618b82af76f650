//! Applies the comments and annotations that silence rules.

use super::{Function, Rule};
use crate::language::suppress::{Directive, applying};
use crate::outline::Declaration;
use crate::text::{Span, Text};

/// A complaint that fails nothing.
pub struct Notice {
    pub span: Span,
    pub message: String,
}

/// Takes the silenced warnings from `functions`, and tells of the rules that do not exist.
pub fn apply(
    text: &Text,
    mut directives: Vec<Directive>,
    declarations: impl Iterator<Item = Declaration>,
    functions: &mut [Function],
) -> Vec<Notice> {
    directives.sort_by_key(|directive| directive.anchor);
    for declaration in declarations.take_while(|_| !directives.is_empty()) {
        for Directive { rules, .. } in applying(text, &directives, declaration) {
            let first = functions.partition_point(|it| it.name_span.start < declaration.span.start);
            for function in functions[first..]
                .iter_mut()
                .take_while(|it| declaration.span.contains(it.name_span))
            {
                function.findings.retain(|it| {
                    !rules.is_empty() && !rules.iter().any(|name| name == it.rule.name())
                });
            }
        }
    }
    directives.dedup_by_key(|directive| directive.span);
    directives.iter().filter_map(notice).collect()
}

/// Words after a known rule are taken for a reason, unless they look like another rule.
fn notice(directive: &Directive) -> Option<Notice> {
    let known = Rule::ALL.map(Rule::name);
    let unknown: Vec<&String> =
        directive.rules.iter().filter(|it| !known.contains(&it.as_str())).collect();
    let likely = |name: &str| {
        known.into_iter().find(|it| strsim::jaro_winkler(&name.to_lowercase(), it) > 0.8)
    };
    let message = match unknown.iter().find_map(|name| Some((name, likely(name)?))) {
        Some((name, meant)) => format!("no rule is named \"{name}\"; did you mean \"{meant}\"?"),
        None if unknown.len() < directive.rules.len() => return None,
        None => format!(
            "no rule is named \"{}\", so this silences nothing; the rules are {}, and a reason follows a dash",
            unknown.first()?,
            known.join(" and ")
        ),
    };
    Some(Notice { span: directive.span, message })
}
