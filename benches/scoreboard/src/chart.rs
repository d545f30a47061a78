//! The headline rows as an SVG chart, with a bar for each instruction set on a logarithmic axis.

use crate::published::{Published, distinct, figure_at, peers_of};
use crate::report::Figure;

const COLOURS: [&str; 5] = ["#5b9bd5", "#ed9b4f", "#70ad47", "#b07cc6", "#999999"];

const WIDTH: f64 = 860.0;
const LABELS_END: f64 = 290.0;
const PLOT: (f64, f64) = (305.0, 830.0);
const TOP: f64 = 92.0;
const ROW_HEIGHT: f64 = 38.0;
const TICKS: [f64; 6] = [0.5, 1.0, 2.0, 5.0, 10.0, 20.0];
const AXIS: (f64, f64) = (0.3, 35.0);

/// Returns `ratio` as a headline shows it, such as `2.1×`.
pub fn as_factor(ratio: f64) -> String {
    format!("{ratio:.*}×", usize::from(ratio < 10.0))
}

fn x(ratio: f64) -> f64 {
    let along = (ratio.clamp(AXIS.0, AXIS.1) / AXIS.0).ln() / (AXIS.1 / AXIS.0).ln();
    PLOT.0 + along * (PLOT.1 - PLOT.0)
}

fn text(x: f64, y: f64, style: &str, content: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}" {style}>{}</text>"#, content.replace('&', "&amp;"))
}

fn rectangle(left: f64, top: f64, width: f64, height: f64, fill: &str) -> String {
    format!(
        r#"<rect x="{left:.0}" y="{top:.0}" width="{width:.0}" height="{height:.0}" fill="{fill}"/>"#
    )
}

pub fn draw(published: &Published) -> String {
    let lines = published.headlines();
    let instruction_sets = distinct(&lines, |line| &line.platform);
    let labels = distinct(&lines, |line| &line.figure.work);
    let bottom = TOP + ROW_HEIGHT * labels.len() as f64;
    let height = bottom + 16.0;
    let legend = "Right of 1× eqfind is faster. A bar is the mean of a row's cases, and a dot its worst case.";
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">"#
        ),
        rectangle(0.0, 0.0, WIDTH, height, "white"),
        text(
            20.0,
            32.0,
            r#"font-size="18" font-weight="bold""#,
            "eqfind's speed over the fastest other library",
        ),
        text(20.0, 54.0, r#"fill="dimgray""#, legend),
    ];
    for (place, (instruction_set, colour)) in instruction_sets.iter().zip(COLOURS).enumerate() {
        let left = 20.0 + 90.0 * place as f64;
        parts.extend([
            rectangle(left, 70.0, 12.0, 12.0, colour),
            text(left + 17.0, 81.0, "", instruction_set),
        ]);
    }
    for tick in TICKS {
        let (at, stroke) = (x(tick), if tick == 1.0 { "black" } else { "gainsboro" });
        parts.push(format!(r#"<path d="M{at:.0} {TOP}V{bottom}" stroke="{stroke}"/>"#));
        parts.push(text(at, TOP - 6.0, r#"text-anchor="middle""#, &format!("{tick}×")));
    }
    let thickness = 24.0 / instruction_sets.len() as f64;
    for (index, label) in labels.into_iter().enumerate() {
        let y = TOP + ROW_HEIGHT * (index as f64 + 0.5);
        parts.push(text(LABELS_END, y - 2.0, r#"text-anchor="end""#, label));
        parts.push(text(
            LABELS_END,
            y + 12.0,
            r#"text-anchor="end" font-size="11" fill="dimgray""#,
            &format!("against {}", peers_of(&lines, label)),
        ));
        for (place, (instruction_set, colour)) in instruction_sets.iter().zip(COLOURS).enumerate() {
            let Some(&Figure { mean, worst, .. }) = figure_at(&lines, instruction_set, label)
            else {
                continue;
            };
            let top = y - 12.0 + thickness * place as f64;
            let middle = top + thickness / 2.0;
            parts.extend([
                rectangle(x(mean.min(1.0)), top, (x(mean) - x(1.0)).abs(), thickness, colour),
                format!(r#"<circle cx="{:.0}" cy="{middle:.0}" r="3" fill="navy"/>"#, x(worst)),
                text(
                    x(mean.max(1.0)) + 6.0,
                    middle + 4.0,
                    r#"font-weight="bold""#,
                    &as_factor(mean),
                ),
            ]);
        }
    }
    parts.join("\n") + "\n</svg>\n"
}
