//! Lets the user type a new method's name at once, in the best way that the client has.

use serde_json::{Value, json};

use crate::rewrite::Located;
use crate::server::capabilities::ClientCapabilities;
use crate::server::proto;
use crate::server::uri::ClientUri;
use crate::text::{self, Span, Text};

/// Links the given ranges. Unlike a snippet, it leaves the client no text to indent again.
const LINK_NAMES: &str = "cyclens.linkNames";
/// Starts a Java server's rename.
const RENAME: &str = "cyclens.rename";

/// Adds to the `action` whose edits are those of `located`.
pub fn add(
    action: &mut Value,
    text: &Text,
    located: &Located,
    capabilities: &ClientCapabilities,
    uri: &ClientUri,
) {
    let Some([first_call, _]) = located.names.first() else { return };
    let edited = Text::new(text::apply(text.as_str(), &located.edits));
    let range = |span| proto::range(&edited, span, capabilities.encoding);
    let command = |name: &str, place: Value| json!({"title": "Name the new method", "command": name, "arguments": [uri, place]});
    if capabilities.has_command(LINK_NAMES) {
        action["command"] = command(
            LINK_NAMES,
            located.names.iter().map(|places| json!(places.map(range))).collect(),
        );
    } else if capabilities.snippet_edits {
        action["edit"]["documentChanges"][0]["edits"] =
            json!([snippet(text, edited.as_str(), located, capabilities)]);
    } else if capabilities.has_command(RENAME) {
        action["command"] = command(RENAME, json!(range(*first_call).start));
    }
}

/// Places are linked only within one snippet, so it spans all the edits. It starts at the start of
/// a line, where a client has no indentation to add.
fn snippet(
    text: &Text,
    edited: &str,
    located: &Located,
    capabilities: &ClientCapabilities,
) -> Option<Value> {
    let replaced = text.line_at(located.edits.first()?.span.start).to(located.edits.last()?.span);
    let mut names: Vec<(Span, usize)> = located
        .names
        .iter()
        .zip(1..)
        .flat_map(|(places, stop)| places.map(|it| (it, stop)))
        .collect();
    names.sort_unstable();
    let plain =
        |span: Span| span.of(edited).replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}");
    let (mut value, mut copied) = (String::new(), replaced.start);
    for (name, stop) in names {
        value +=
            &format!("{}${{{stop}:{}}}", plain(Span::new(copied, name.start)), name.of(edited));
        copied = name.end;
    }
    value += &plain(Span::new(copied, edited.len() + replaced.end - text.as_str().len()));
    Some(
        json!({"range": proto::range(text, replaced, capabilities.encoding), "snippet": {"kind": "snippet", "value": value}}),
    )
}
