//! A hover on a function's name or on a keyword that decides. Anywhere else is another server's.

use tower_lsp_server::ls_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::analysis::Picture;
use crate::render::{Markup, hover};
use crate::server::capabilities::ClientCapabilities;
use crate::server::proto;
use crate::server::snapshot::Snapshot;
use crate::server::uri::ClientUri;
use crate::text::Span;

/// The start of a function's hover as plain text, for a message.
pub fn verdict(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    position: Position,
) -> Option<String> {
    let offset = Span::at(proto::offset(&snapshot.analysis.text, position, capabilities.encoding));
    let (function, _, standing) = snapshot.functions().find(|it| it.0.name_span.touches(offset))?;
    Some(hover::verdict(&snapshot.analysis, function, standing, Markup::Plain))
}

pub fn at(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    uri: &ClientUri,
    position: Position,
) -> Option<Hover> {
    let (analysis, link) = (&snapshot.analysis, uri.for_link());
    let offset = proto::offset(&analysis.text, position, capabilities.encoding);
    let (markup, kind) = match capabilities.markdown {
        true => (Markup::Markdown(capabilities.line_links.then_some(&link)), MarkupKind::Markdown),
        false => (Markup::Plain, MarkupKind::PlainText),
    };
    let (value, span) = match snapshot
        .functions()
        .find(|(function, ..)| function.name_span.touches(Span::at(offset)))
    {
        Some((function, warnings, standing)) => {
            let hints =
                if warnings.is_empty() { Ok(Default::default()) } else { snapshot.hints(function) };
            (
                hover::function(
                    analysis,
                    function,
                    standing,
                    hints.as_deref().map_err(|&failure| failure),
                    markup,
                ),
                function.name_span,
            )
        }
        None => {
            let picture = Picture::of(analysis, analysis.function_at(offset)?)?;
            let (written, known) = picture.keyword_at(offset)?;
            (hover::keyword(&picture, written, known, markup), written.span)
        }
    };
    let range = Some(proto::range(&analysis.text, span, capabilities.encoding));
    Some(Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range })
}
