//! The file `docs/scoreboard.tsv`, which is the one home of every published figure.
//!
//! It has a line for each row on each *platform*. A platform is the instruction set of a whole run,
//! or one of the names that `scripts/platforms` gives.

use std::error::Error;
use std::path::{Path, PathBuf};

use crate::report::Figure;
use crate::suites::read_text;

const FILE: &str = "docs/scoreboard.tsv";
const HEADER: &str = "platform\tmachine\tgroup\twork\tpeers\tmean\tworst\tlost\tcases\tworst case";

/// The rows that the README and the chart show, each with a name for a newcomer.
pub const HEADLINES: [(&str, &str); 14] = [
    ("long bytes, forwards", "Bytes in a long text"),
    ("long bytes, backwards", "The same, from the end"),
    ("lines of prose", "Line by line"),
    ("find again after each match", "Calling find in a loop"),
    ("long needles in 1 MB", "Needles of 32 to 4,096 symbols"),
    ("stream in chunks of 1 B to 8 kB", "A stream in small chunks"),
    ("wide primitives", "UTF-16, char and token ids"),
    ("struct Token(u32)", "Your own struct Token(u32)"),
    ("&str words, String lines", "Slices of words or lines"),
    ("set, aho-corasick's own cases", "Sets: aho-corasick's benchmarks"),
    ("set of 100 to 20,000", "Sets of 100 to 20,000 needles"),
    ("text in any case, long and lines", "Text in any case"),
    ("text set in any case, long and lines", "Many words in any case"),
    ("1 to 3,000 whole words", "Whole words"),
];

/// Returns the path of `file`, which is named from the root of the repository.
pub fn in_repository(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(file)
}

/// A figure, and where it was measured.
#[derive(Clone)]
pub struct Line {
    pub platform: String,
    pub machine: String,
    pub figure: Figure,
}

impl Line {
    fn parse(text: &str) -> Option<Self> {
        let cells = Vec::from_iter(text.split('\t'));
        let [platform, machine, group, work, peers, mean, worst, lost, cases, worst_case] =
            cells.try_into().ok()?;
        let figure = Figure {
            group: group.into(),
            work: work.into(),
            peers: peers.into(),
            mean: mean.parse().ok()?,
            worst: worst.parse().ok()?,
            lost: lost.parse().ok()?,
            cases: cases.parse().ok()?,
            worst_case: worst_case.into(),
        };
        Some(Self { platform: platform.into(), machine: machine.into(), figure })
    }

    fn format(&self) -> String {
        let Self { platform, machine, figure } = self;
        let Figure { group, work, peers, mean, worst, lost, cases, worst_case } = figure;
        let statistics = format!("{mean:.2}\t{worst:.2}\t{lost}\t{cases}\t{worst_case}");
        format!("{platform}\t{machine}\t{group}\t{work}\t{peers}\t{statistics}\n")
    }
}

/// The lines of the file, sorted by platform.
pub struct Published {
    pub lines: Vec<Line>,
}

impl Published {
    pub fn read() -> Result<Self, Box<dyn Error>> {
        let text = read_text(&in_repository(FILE))?;
        let body = text.strip_prefix(HEADER).ok_or(format!("{FILE} lacks its header"))?;
        let parse = |line| Line::parse(line).ok_or(format!("{FILE} has a faulty line: {line}"));
        Ok(Self { lines: body.trim_start().lines().map(parse).collect::<Result<_, _>>()? })
    }

    pub fn write(&self) -> std::io::Result<()> {
        let body = String::from_iter(self.lines.iter().map(Line::format));
        std::fs::write(in_repository(FILE), format!("{HEADER}\n{body}"))
    }

    pub fn remove(&mut self, platform: &str) {
        self.lines.retain(|line| line.platform != platform);
    }

    /// Adds `figures`. Each replaces the figure of its row on `platform`, if there is one.
    pub fn insert(&mut self, platform: &str, machine: &str, figures: Vec<Figure>) {
        for figure in figures {
            let is_same = |old: &Line| old.platform == platform && old.figure.work == figure.work;
            let place = self.lines.iter().position(is_same);
            let line = Line { platform: platform.into(), machine: machine.into(), figure };
            match place {
                Some(place) => self.lines[place] = line,
                None => self.lines.push(line),
            }
        }
        self.lines.sort_by(|a, b| a.platform.cmp(&b.platform));
    }

    pub fn group(&self, name: &str) -> Vec<Line> {
        self.lines.iter().filter(|line| line.figure.group == name).cloned().collect()
    }

    /// Returns the lines of [`HEADLINES`] from whole runs, in that order and under those names.
    pub fn headlines(&self) -> Vec<Line> {
        let mut headlines = Vec::new();
        for (work, label) in HEADLINES {
            for line in &self.lines {
                if line.figure.work == work && line.figure.group != crate::pages::OTHER_PLATFORMS {
                    let figure = Figure { work: label.into(), ..line.figure.clone() };
                    headlines.push(Line { figure, ..line.clone() });
                }
            }
        }
        headlines
    }
}

/// Returns each value that `field` has in `lines`, once and in the order of the lines.
pub fn distinct(lines: &[Line], field: fn(&Line) -> &str) -> Vec<&str> {
    let mut values = Vec::new();
    for value in lines.iter().map(field) {
        if !values.contains(&value) {
            values.push(value);
        }
    }
    values
}

/// Returns the figure of `work` on `platform`.
pub fn figure_at<'a>(lines: &'a [Line], platform: &str, work: &str) -> Option<&'a Figure> {
    let line = lines.iter().find(|line| line.platform == platform && line.figure.work == work)?;
    Some(&line.figure)
}

/// Returns the peers of `work`, which must be in `lines`.
pub fn peers_of<'a>(lines: &'a [Line], work: &str) -> &'a str {
    let line = lines.iter().find(|line| line.figure.work == work).expect("the work has a line");
    &line.figure.peers
}
