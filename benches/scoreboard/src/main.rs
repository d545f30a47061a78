//! Races eqfind against its peers, prints a table of ratios, and on request publishes them.
//!
//! A *case* is one input with its contenders, which `race` measures. A *row* is the cases of one
//! kind of work, which `rows` makes from the inputs of `corpus`. `report` sums up a row as a
//! *figure*. `published` keeps the figures in `docs/scoreboard.tsv`, and `pages` and `chart` make
//! the documents from that file.
//!
//! `scripts/platforms` builds this program for other platforms, where it runs the portable rows.
//! When `scripts/race` builds it, it races against another commit in place of the peers.

#![cfg_attr(not(feature = "c-peers"), allow(unused_variables, reason = "some serve only C peers"))]

mod baseline;
// `scripts/race` writes this module, in its own copy of the package.
#[cfg(feature = "baseline")]
#[allow(unused, reason = "the rows that the baseline cannot run leave their helpers behind")]
#[rustfmt::skip]
mod baseline_rows;
mod c_peers;
mod chart;
mod corpus;
#[path = "../../generated.rs"]
mod generated;
mod hash_chain;
mod limits;
mod pages;
mod published;
#[cfg(target_os = "linux")]
mod qemu;
mod race;
mod report;
mod rows;
mod suites;
mod sweeps;

use std::error::Error;
use std::path::PathBuf;

use corpus::Corpus;
use published::Published;
use race::{INSTRUCTION_COUNTER, Outcome};
use report::{Figure, Group, Row};

const USAGE: &str = "\
usage: scoreboard [FLAG]... [DATA_FOLDER]
       scoreboard --write-pages | --check-pages

  --cases             print each case
  --only TEXT         keep the rows whose names contain TEXT, or any of its parts between |
  --publish MACHINE   put the figures into docs/scoreboard.tsv, and write the pages
  --chart FILE.svg    draw the published chart, with this run's figures in their places
  --platform NAME     run the portable rows on a reduced corpus, as a platform of this name
  --count             count instructions in place of time, under QEMU
  --write-pages       make the tables and the chart from docs/scoreboard.tsv, with no race
  --check-pages       fail if --write-pages would change a file";

/// The rows again, in the same order, but calling the library of another commit.
#[cfg(feature = "baseline")]
const BASELINE: Option<&[Group]> = Some(baseline_rows::GROUPS);
#[cfg(not(feature = "baseline"))]
const BASELINE: Option<&[Group]> = None;

/// The arguments of a race, which [`USAGE`] explains.
#[derive(Default)]
struct Options {
    shows_cases: bool,
    only: Option<String>,
    machine: Option<String>,
    chart: Option<String>,
    other_platform: Option<String>,
    data: Option<PathBuf>,
}

impl Options {
    fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self, &'static str> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().filter(|text| !text.starts_with("--")).ok_or(USAGE);
            match argument.as_str() {
                "--cases" => options.shows_cases = true,
                "--only" => options.only = Some(value()?),
                "--publish" if BASELINE.is_none() => options.machine = Some(value()?),
                "--chart" if BASELINE.is_none() => options.chart = Some(value()?),
                "--platform" => options.other_platform = Some(value()?),
                #[cfg(target_os = "linux")]
                "--count" => _ = INSTRUCTION_COUNTER.set(qemu::instructions),
                flag if flag.starts_with('-') => return Err(USAGE),
                _ => options.data = Some(argument.into()),
            }
        }
        if options.machine.is_some() && options.data.is_none() {
            return Err("--publish needs DATA_FOLDER, since the pages describe those inputs");
        }
        Ok(options)
    }

    fn wants(&self, name: &str) -> bool {
        self.only.as_ref().is_none_or(|only| only.split('|').any(|text| name.contains(text)))
    }
}

fn main() {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let result = match &arguments[..] {
        [flag] if flag == "--write-pages" => Published::read().and_then(|all| pages::write(&all)),
        [flag] if flag == "--check-pages" => Published::read().and_then(|all| pages::check(&all)),
        _ => Options::parse(arguments.into_iter()).map_err(Box::from).and_then(run),
    };
    if let Err(error) = result {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

fn run(options: Options) -> Result<(), Box<dyn Error>> {
    let is_whole = cfg!(feature = "all-rows") && options.other_platform.is_none();
    let platform = match &options.other_platform {
        Some(name) => name,
        None if is_whole => report::instruction_set_name(),
        None => return Err("a build without the feature all-rows needs --platform".into()),
    };
    let data = options.data.as_deref();
    let corpus = if is_whole { Corpus::whole(data)? } else { Corpus::reduced(data)? };

    let mut figures = race_rows(&options, &corpus);
    let [has_limits, has_sweeps] =
        ["limits", sweeps::GROUP].map(|name| is_whole && BASELINE.is_none() && options.wants(name));
    if figures.is_empty() && !has_limits && !has_sweeps {
        return Err("no row was raced".into());
    }
    report::print_table(platform, &figures);
    if cfg!(feature = "all-rows") && has_limits {
        limits::print(&corpus);
    }
    if cfg!(feature = "all-rows") && has_sweeps {
        figures.extend(sweeps::run(&corpus));
    }

    if options.machine.is_none() && options.chart.is_none() {
        return Ok(());
    }
    let mut published = Published::read()?;
    if options.only.is_none() {
        published.remove(platform);
    }
    published.insert(platform, options.machine.as_deref().unwrap_or("this machine"), figures);
    if options.machine.is_some() {
        published.write()?;
        // The pages round the figures as the file has them, so that a later check agrees.
        pages::write(&Published::read()?)?;
    }
    if let Some(file) = &options.chart {
        std::fs::write(file, chart::draw(&published))?;
    }
    Ok(())
}

/// Races the rows that `options` select, and returns a figure for each that has cases.
fn race_rows(options: &Options, corpus: &Corpus) -> Vec<Figure> {
    let is_other_platform = options.other_platform.is_some();
    let unit = if INSTRUCTION_COUNTER.get().is_some() { "instructions" } else { "nanoseconds" };
    let mut figures = Vec::new();
    for (group_index, group) in rows::GROUPS.iter().enumerate() {
        for (row_index, row) in group.rows.iter().enumerate() {
            if !options.wants(row.work) || (is_other_platform && !row.is_portable) {
                continue;
            }
            eprintln!("racing: {}", row.work);
            let baseline_row = BASELINE.map(|groups| &groups[group_index].rows[row_index]);
            let outcomes = race_row(row, baseline_row, corpus);
            let (group, peers) = match baseline_row {
                Some(_) => (group.name, "the baseline"),
                None if is_other_platform => (pages::OTHER_PLATFORMS, "those that build there"),
                None => (group.name, row.peers),
            };
            let Some(figure) = Figure::new(group, row.work, peers, &outcomes) else {
                eprintln!("left out, as it has no cases here: {}", row.work);
                continue;
            };
            if options.shows_cases {
                report::print_cases(row.work, unit, &outcomes);
            }
            figures.push(figure);
        }
    }
    figures
}

/// Races `row` against its peers, or against `baseline_row` if there is one.
fn race_row(row: &Row, baseline_row: Option<&Row>, corpus: &Corpus) -> Vec<Outcome> {
    let Some(baseline_row) = baseline_row else {
        return row.parts.iter().flat_map(|part| part(corpus)).collect();
    };
    let pairs = row.parts.iter().zip(baseline_row.parts);
    pairs.flat_map(|(&ours, &theirs)| baseline::race_part(ours, theirs, corpus)).collect()
}
