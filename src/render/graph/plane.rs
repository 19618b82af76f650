//! The plane of ν against ω, with the file's functions as points.

use std::collections::BTreeMap;

use crate::analysis::{Function, Picture};
use crate::render::escape::for_xml;

pub const WIDTH: usize = 340;
pub const HEIGHT: usize = 250;
const LEFT: f64 = 44.0;
const RIGHT: f64 = 328.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 192.0;

pub fn elements(picture: &Picture) -> String {
    let (functions, limit) =
        (&picture.analysis.functions, f64::from(picture.analysis.metric.drift_limit));
    let largest = |of: fn(&Function) -> u64| functions.iter().map(of).max().unwrap_or(0) as f64;
    let (nu_step, nu_end) = axis(largest(|it| it.pair().nu).max(5.0));
    let (omega_step, omega_end) = axis(largest(|it| it.pair().omega).max(2.0 * nu_end + limit));
    let x = |nu: f64| LEFT + (RIGHT - LEFT) * nu / nu_end;
    let y = |omega: f64| BOTTOM - (BOTTOM - TOP) * omega / omega_end;

    let (line_end, warning_start, warning_end) =
        (y(2.0 * nu_end), y(limit), y(2.0 * nu_end + limit));
    let mut svg = format!(
        r#"<path class="zone" d="M{LEFT} {warning_start:.1}L{RIGHT} {warning_end:.1}V{TOP}H{LEFT}z"/>"#
    );
    for nu in ticks(nu_step, nu_end) {
        svg += &format!(
            r#"<path class="grid" d="M{0:.1} {TOP}V{BOTTOM}"/><text class="dim middle" x="{0:.1}" y="{1}">{nu}</text>"#,
            x(nu),
            BOTTOM + 14.0
        );
    }
    for omega in ticks(omega_step, omega_end) {
        svg += &format!(
            r#"<path class="grid" d="M{LEFT} {:.1}H{RIGHT}"/><text class="dim end" x="{}" y="{:.1}">{omega}</text>"#,
            y(omega),
            LEFT - 5.0,
            y(omega) + 4.0
        );
    }
    svg += &format!(
        r#"<path class="optimal" d="M{LEFT} {BOTTOM}L{RIGHT} {line_end:.1}"/><path class="limit" d="M{LEFT} {warning_start:.1}L{RIGHT} {warning_end:.1}"/>
<text class="middle" x="{middle}" y="{}">ν</text><text x="2" y="{}">ω</text>
<path class="optimal" d="M{LEFT} 238h18"/><text class="dim" x="{}" y="242">ω = 2ν</text>
<path class="limit" d="M130 238h18"/><text class="dim" x="153" y="242">ω = 2ν + {limit}</text>
<circle class="point warned" cx="254" cy="238" r="3.5"/><text class="dim" x="263" y="242">warned</text>"#,
        BOTTOM + 28.0,
        (TOP + BOTTOM) / 2.0 - 8.0,
        LEFT + 23.0,
        middle = (LEFT + RIGHT) / 2.0,
    );
    let points: BTreeMap<_, _> = functions
        .iter()
        .rev()
        .map(|it| ((!it.warnings.is_empty(), it.pair().nu, it.pair().omega), it))
        .collect();
    let circle = |function: &Function, class: &str, radius: f64| {
        let (pair, name) = (function.pair(), for_xml(function.label()));
        let (x, y) = (x(pair.nu as f64), y(pair.omega as f64));
        format!(
            r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="{radius}"><title>{name} {pair}</title></circle>"#
        )
    };
    for ((warned, ..), function) in points {
        svg += &circle(function, if warned { "point warned" } else { "point" }, 3.5);
    }
    svg + &circle(picture.function, "this", 7.0)
}

/// A round step, and the first multiple of it above `largest`.
fn axis(largest: f64) -> (f64, f64) {
    let magnitude = 10f64.powf((largest / 5.0).log10().floor());
    let step =
        [1.0, 2.0, 5.0].map(|it| it * magnitude).into_iter().find(|step| largest / step <= 6.0);
    let step = step.unwrap_or(10.0 * magnitude);
    (step, ((largest / step).floor() + 1.0) * step)
}

fn ticks(step: f64, end: f64) -> impl Iterator<Item = f64> {
    (0..10).map(move |index| f64::from(index) * step).filter(move |&tick| tick <= end)
}
