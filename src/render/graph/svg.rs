//! The picture as SVG. It has no script: pointing at a cycle lights it, and a click keeps it lit.

use super::layout::{Layout, ROW_HEIGHT};
use super::plane;
use crate::analysis::{CycleStory, Picture};
use crate::baseline::Standing;
use crate::cfg::Outcome;
use crate::render::cycles::plain_cycle;
use crate::render::escape::for_xml;
use crate::render::words;

/// A page can choose the theme with the class `light` or `dark` on an element around the picture.
pub const CSS: &str = include_str!("picture.css");

const HEADER: usize = 44;
const LIST_WIDTH: usize = 640;
const LIST_ROW: usize = 19;
const LIST_COLUMNS: usize = 96;
/// A taller graph is unlikely to fit a screen.
const SCREEN_HEIGHT: usize = 1000;

/// The graph, with the plane and the list of cycles beside it.
pub fn document(picture: &Picture) -> String {
    let layout = Layout::of(picture);
    let (side, list_top) = (layout.width + 16, plane::HEIGHT + 44);
    let cycles = picture.cycles.iter().enumerate().map(|(index, cycle)| {
        let told = plain_cycle(&picture.analysis.text, cycle);
        let short: String = told.chars().take(LIST_COLUMNS).chain((told.chars().count() > LIST_COLUMNS).then_some('…')).collect();
        let top = list_top + index * LIST_ROW;
        let row = format!(
            r#"<g class="row"><title>{}</title><rect x="{side}" y="{top}" width="{LIST_WIDTH}" height="{LIST_ROW}" rx="3"/><text class="strong end" x="{}" y="{y}">{}</text><text x="{}" y="{y}">{}</text></g>"#,
            for_xml(&told), side + 28, cycle.weight, side + 38, for_xml(&short), y = top + 14,
        );
        format!(r#"<g class="cycle" id="cycle-{index}" tabindex="0">{row}{}</g>"#, glow(picture, cycle))
    });
    let function = picture.function;
    let body = format!(
        r#"<style>{CSS}</style><rect class="paper" width="100%" height="100%"/>
<text class="heading" x="12" y="26">{} <tspan class="dim">{}</tspan></text>
<g transform="translate(0 {HEADER})">{}<g transform="translate({side} 0)">{}</g>
<text class="dim" x="{side}" y="{}">Cycle basis by weight. Point at a cycle or click it to light it.</text>{}{}</g>"#,
        for_xml(&function.title()),
        words::lens(function, &picture.analysis.metric, Standing::New, None),
        elements(&layout),
        plane::elements(picture),
        list_top - 10,
        cycles.collect::<String>(),
        opening_view(picture, &layout),
    );
    let height = layout.height.max(list_top + picture.cycles.len() * LIST_ROW + 8);
    wrap(side + LIST_WIDTH + 8, HEADER + height, &super::title(picture), &body)
}

/// Makes a browser open a big graph at its heaviest cycle, and light that until the next click.
///
/// A browser scrolls to the element that has the focus. The glow has no size until it is lit, so an
/// unseen copy of the cycle's first block gives the place.
fn opening_view(picture: &Picture, layout: &Layout) -> String {
    let Some(heaviest) = picture.cycles.first().filter(|_| layout.height > SCREEN_HEIGHT) else {
        return String::new();
    };
    let first_block = picture.blocks_on(heaviest).first().copied().unwrap_or(0);
    format!(
        r##"<g class="cycle" tabindex="-1" autofocus=""><use href="#block-{first_block}" opacity="0" pointer-events="none"/>{}</g>"##,
        glow(picture, heaviest)
    )
}

/// The graph alone, for a page that brings [`CSS`] and lists the cycles itself.
/// The class `lit` on `#cycle-N` lights that cycle.
pub fn graph(picture: &Picture) -> String {
    let layout = Layout::of(picture);
    let cycles = picture.cycles.iter().enumerate();
    let glows = cycles.map(|(index, cycle)| {
        format!(r#"<g class="cycle" id="cycle-{index}">{}</g>"#, glow(picture, cycle))
    });
    wrap(
        layout.width,
        layout.height,
        &super::title(picture),
        &(elements(&layout) + &glows.collect::<String>()),
    )
}

/// The plane alone, for such a page.
pub fn plane(picture: &Picture) -> String {
    wrap(plane::WIDTH, plane::HEIGHT, "ν against ω", &plane::elements(picture))
}

fn wrap(width: usize, height: usize, label: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"cyclens\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" aria-label=\"{}\">\n{body}\n</svg>\n",
        for_xml(label),
    )
}

fn elements(layout: &Layout) -> String {
    let mut svg = "<defs>".to_owned();
    for class in ["plain", "yes", "no"] {
        svg += &format!(
            r#"<marker id="to-{class}" markerUnits="userSpaceOnUse" markerWidth="8" markerHeight="8" refX="7" refY="4" orient="auto"><path class="tip {class}" d="M0 .5L7 4L0 7.5z"/></marker>"#
        );
    }
    svg += "</defs>\n";
    for (index, route) in layout.routes.iter().enumerate() {
        let (class, letter) = match route.arc.map(|arc| arc.fork.map(|fork| fork.1)) {
            None => ("plain virtual", ""),
            Some(Some(Outcome::True)) => ("yes", "T"),
            Some(Some(Outcome::False)) => ("no", "F"),
            Some(Some(Outcome::Caught)) => ("plain caught", ""),
            Some(_) => ("plain", ""),
        };
        svg +=
            &format!(r#"<g class="arc {class}"><path id="arc-{index}" d="{}"/></g>"#, route.path);
        if !letter.is_empty() {
            svg += &format!(
                r#"<text class="letter {class}" x="{}" y="{}">{letter}</text>"#,
                route.label_at.0, route.label_at.1
            );
        }
    }
    for (index, block) in layout.blocks.iter().enumerate() {
        let line = block
            .rows
            .iter()
            .find_map(|row| row.line)
            .map(|line| format!(r#" data-line="{line}""#));
        svg += &format!(
            "\n<g class=\"block\"{}><rect id=\"block-{index}\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"5\"/>",
            line.unwrap_or_default(),
            block.left,
            block.top,
            block.right - block.left,
            block.bottom - block.top,
        );
        for (position, row) in block.rows.iter().enumerate() {
            let (x, y) = (block.left + 8, block.top + 3 + (position + 1) * ROW_HEIGHT);
            let code = for_xml(&row.code);
            svg += &match row.line {
                Some(line) => format!(
                    r#"<text class="dim" x="{x}" y="{y}">{line}</text><text x="{}" y="{y}">{code}</text>"#,
                    x + layout.gutter
                ),
                None => format!(
                    r#"<text class="dim note" x="{}" y="{y}">{code}</text>"#,
                    x + layout.gutter
                ),
            };
        }
        svg += "</g>";
    }
    svg
}

/// Copies of a cycle's arcs and blocks, which show only while it is lit.
fn glow(picture: &Picture, cycle: &CycleStory) -> String {
    let arcs: String =
        cycle.arcs.iter().map(|arc| format!(r##"<use href="#arc-{arc}"/>"##)).collect();
    let blocks: String = picture
        .blocks_on(cycle)
        .iter()
        .map(|block| format!(r##"<use href="#block-{block}"/>"##))
        .collect();
    format!(r#"<g class="glow">{arcs}<g class="area">{blocks}</g></g>"#)
}
