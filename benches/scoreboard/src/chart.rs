//! The headline rows as an SVG chart, with a bar for each instruction set on a logarithmic axis.
//!
//! The scoreboard measures one instruction set at a time. Its figures go into a file beside the chart,
//! and that file keeps the figures of the other instruction sets.

use std::io;
use std::path::{Path, PathBuf};

use crate::report::{Score, instruction_set_name};

/// A row's name, and the same for a newcomer.
const HEADLINES: [(&str, &str); 13] = [
    ("long bytes, forwards", "Bytes in a long text"),
    ("long bytes, backwards", "The same, from the end"),
    ("long needles in 1 MB", "Long needles, against HashChain"),
    ("lines of prose", "Line by line"),
    ("find again after each match", "Calling find in a loop"),
    ("stream in chunks of 1 B to 8 kB", "A stream in small chunks"),
    ("wide primitives", "UTF-16, char and token ids"),
    ("struct Token(u32)", "Your own struct Token(u32)"),
    ("&str words, String lines", "Slices of words or lines"),
    ("text in any case, long and lines", "Text in any case"),
    ("set, aho-corasick's own cases", "Sets: aho-corasick's benchmarks"),
    ("set of 100 to 20,000", "100 to 20,000 needles"),
    ("text set in any case, long and lines", "Many words in any case"),
];
const COLOURS: [&str; 3] = ["#5b9bd5", "#ed9b4f", "#70ad47"];

const WIDTH: f64 = 860.0;
const LABELS_END: f64 = 290.0;
const PLOT: (f64, f64) = (305.0, 830.0);
const TOP: f64 = 92.0;
const ROW_HEIGHT: f64 = 38.0;
const TICKS: [f64; 6] = [0.5, 1.0, 2.0, 5.0, 10.0, 20.0];
const AXIS: (f64, f64) = (0.3, 35.0);

struct Figure {
    instruction_set: String,
    work: String,
    mean: f64,
    worst: f64,
}

impl Figure {
    fn parse(line: &str) -> Option<Self> {
        let [instruction_set, work, mean, worst] = line.split('\t').collect::<Vec<&str>>()[..]
        else {
            return None;
        };
        Some(Self {
            instruction_set: instruction_set.into(),
            work: work.into(),
            mean: mean.parse().ok()?,
            worst: worst.parse().ok()?,
        })
    }
}

pub fn update(chart: &Path, scores: &[Score]) -> io::Result<()> {
    let saved: PathBuf = chart.with_extension("tsv");
    let instruction_set: &str = instruction_set_name();
    let mut figures: Vec<Figure> = match std::fs::read_to_string(&saved) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        lines => lines?.lines().map(Figure::parse).collect::<Option<_>>().ok_or_else(|| {
            io::Error::other(format!("{} has a line that is no figure", saved.display()))
        })?,
    };
    for score in scores.iter().filter(|score| HEADLINES.iter().any(|(work, _)| *work == score.work))
    {
        let (work, mean, worst) = (score.work, score.mean(), score.worst().ratio());
        figures.retain(|figure| figure.instruction_set != instruction_set || figure.work != work);
        figures.push(Figure {
            instruction_set: instruction_set.into(),
            work: work.into(),
            mean,
            worst,
        });
    }
    let line = |Figure { instruction_set, work, mean, worst }: &Figure| {
        format!("{instruction_set}\t{work}\t{mean:.2}\t{worst:.2}\n")
    };
    std::fs::write(saved, figures.iter().map(line).collect::<String>())?;
    std::fs::write(chart, draw(&figures))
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

fn draw(figures: &[Figure]) -> String {
    let mut instruction_sets: Vec<&str> =
        figures.iter().map(|figure| figure.instruction_set.as_str()).collect();
    instruction_sets.sort_unstable();
    instruction_sets.dedup();
    let bottom = TOP + ROW_HEIGHT * HEADLINES.len() as f64;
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
    for (index, (work, label)) in HEADLINES.into_iter().enumerate() {
        let y = TOP + ROW_HEIGHT * (index as f64 + 0.5);
        let row =
            crate::rows::ALL.iter().find(|row| row.work == work).expect("a headline is a row");
        parts.push(text(LABELS_END, y - 2.0, r#"text-anchor="end""#, label));
        parts.push(text(
            LABELS_END,
            y + 12.0,
            r#"text-anchor="end" font-size="11" fill="dimgray""#,
            &format!("against {}", row.peers),
        ));
        for (place, (instruction_set, colour)) in instruction_sets.iter().zip(COLOURS).enumerate() {
            let is_this = |figure: &&Figure| {
                figure.instruction_set == *instruction_set && figure.work == work
            };
            let Some(&Figure { mean, worst, .. }) = figures.iter().find(is_this) else { continue };
            let top = y - 12.0 + thickness * place as f64;
            let (middle, decimals) = (top + thickness / 2.0, usize::from(mean < 10.0));
            parts.extend([
                rectangle(x(mean.min(1.0)), top, (x(mean) - x(1.0)).abs(), thickness, colour),
                format!(r#"<circle cx="{:.0}" cy="{middle:.0}" r="3" fill="navy"/>"#, x(worst)),
                text(
                    x(mean.max(1.0)) + 6.0,
                    middle + 4.0,
                    r#"font-weight="bold""#,
                    &format!("{mean:.decimals$}×"),
                ),
            ]);
        }
    }
    parts.join("\n") + "\n</svg>\n"
}
