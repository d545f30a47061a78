//! The results as an SVG chart: a dot for each case and a bar for each mean, on a logarithmic axis.

use crate::report::{Score, vector_level};

const WIDTH: f64 = 900.0;
const LABELS_END: f64 = 290.0;
const PLOT: (f64, f64) = (305.0, 815.0);
const TOP: f64 = 84.0;
const ROW_HEIGHT: f64 = 32.0;
const TICKS: [f64; 10] = [0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0];
const AXIS: (f64, f64) = (0.1, 300.0);

fn x(ratio: f64) -> f64 {
    let along = (ratio.clamp(AXIS.0, AXIS.1) / AXIS.0).ln() / (AXIS.1 / AXIS.0).ln();
    PLOT.0 + along * (PLOT.1 - PLOT.0)
}

fn text(x: f64, y: f64, style: &str, content: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}" {style}>{}</text>"#, content.replace('&', "&amp;"))
}

pub fn draw(scores: &[Score]) -> String {
    let bottom = TOP + ROW_HEIGHT * scores.len() as f64;
    let height = bottom + 34.0;
    let legend = "Right of 1× eqfind is faster. Dots are single cases; bars are geometric means.";
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">"#
        ),
        format!(r#"<rect width="{WIDTH}" height="{height}" fill="white"/>"#),
        text(
            20.0,
            32.0,
            r#"font-size="18" font-weight="bold""#,
            &format!("eqfind's speed over the fastest peer in each case, with {}", vector_level()),
        ),
        text(20.0, 54.0, r#"fill="dimgray""#, legend),
        text(WIDTH - 20.0, TOP - 6.0, r#"text-anchor="end" fill="dimgray""#, "mean"),
    ];
    for tick in TICKS {
        let (at, stroke) = (x(tick), if tick == 1.0 { "black" } else { "gainsboro" });
        parts.push(format!(r#"<path d="M{at:.0} {TOP}V{bottom}" stroke="{stroke}"/>"#));
        for y in [TOP - 6.0, bottom + 18.0] {
            parts.push(text(at, y, r#"text-anchor="middle""#, &format!("{tick}×")));
        }
    }
    for (index, score) in scores.iter().enumerate() {
        let (y, mean) = (TOP + ROW_HEIGHT * (index as f64 + 0.5), score.mean());
        let (left, length) = (x(mean.min(1.0)), (x(mean) - x(1.0)).abs());
        let (top, fill) = (y - 11.0, if mean < 1.0 { "sandybrown" } else { "lightskyblue" });
        parts.push(format!(
            r#"<rect x="{left:.0}" y="{top}" width="{length:.0}" height="22" fill="{fill}"/>"#
        ));
        for (case, outcome) in score.outcomes.iter().enumerate() {
            let (cx, cy) = (x(outcome.ratio()), y - 7.0 + (case * 4 % 15) as f64);
            parts.push(format!(
                r#"<circle cx="{cx:.0}" cy="{cy}" r="1.6" fill="navy" opacity=".45"/>"#
            ));
        }
        let shown = if mean < 10.0 { format!("{mean:.2}×") } else { format!("{mean:.0}×") };
        let peers = format!("against {}", score.row.peers);
        parts.push(text(LABELS_END, y - 2.0, r#"text-anchor="end""#, score.row.work));
        parts.push(text(
            LABELS_END,
            y + 12.0,
            r#"text-anchor="end" font-size="11" fill="dimgray""#,
            &peers,
        ));
        parts.push(text(WIDTH - 20.0, y + 5.0, r#"text-anchor="end" font-weight="bold""#, &shown));
    }
    parts.join("\n") + "\n</svg>\n"
}
