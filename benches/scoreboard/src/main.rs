//! Races eqfind against its peers and prints a Markdown table of ratios. When `scripts/race` builds it, it
//! races against another commit instead.

mod aho_corasick_cases;
mod baseline;
// `scripts/race` writes this module, in its own copy of the package.
#[cfg(feature = "baseline")]
#[allow(unused, reason = "the rows that the baseline cannot run leave their helpers behind")]
#[rustfmt::skip]
mod baseline_rows;
mod chart;
mod corpus;
mod definitions;
#[path = "../../generated.rs"]
mod generated;
mod hash_chain;
mod limits;
mod machine_made;
mod memchr_cases;
mod race;
mod random;
mod report;
mod rows;
mod sweeps;

use std::error::Error;
use std::path::PathBuf;

use corpus::Corpus;
use report::{Row, Score};

const USAGE: &str = "usage: scoreboard [--cases] [--only TEXT] [--chart FILE.svg] [DATA_FOLDER]";

/// The rows again, in the same order, but calling the library of another commit.
#[cfg(feature = "baseline")]
const BASELINE_ROWS: Option<&[Row]> = Some(baseline_rows::ALL);
#[cfg(not(feature = "baseline"))]
const BASELINE_ROWS: Option<&[Row]> = None;

fn main() -> Result<(), Box<dyn Error>> {
    let (mut show_cases, mut only, mut chart_file, mut data) = (false, String::new(), None, None);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--cases" => show_cases = true,
            "--only" => only = arguments.next().ok_or(USAGE)?,
            "--chart" if BASELINE_ROWS.is_none() => {
                chart_file = Some(arguments.next().ok_or(USAGE)?)
            }
            flag if flag.starts_with('-') => return Err(USAGE.into()),
            _ => data = Some(PathBuf::from(argument)),
        }
    }
    let is_wanted = |name: &str| only.split('|').any(|text| name.contains(text));

    let corpus = Corpus::load(data.as_deref())?;
    let mut scores = Vec::new();
    for (place, row) in rows::ALL.iter().enumerate().filter(|(_, row)| is_wanted(row.work)) {
        eprintln!("racing: {}", row.work);
        let outcomes = match BASELINE_ROWS {
            None => (row.run)(&corpus),
            // Builds do not run in this process.
            Some(_) if row.work == rows::BUILDS => Vec::new(),
            Some(baseline_rows) => baseline::race_row(row, &baseline_rows[place], &corpus),
        };
        if outcomes.is_empty() {
            eprintln!("left out, as it has no cases here: {}", row.work);
            continue;
        }
        let peers = if BASELINE_ROWS.is_some() { "the baseline" } else { row.peers };
        let score = Score { work: row.work, peers, outcomes };
        if show_cases {
            report::print_cases(&score);
        }
        scores.push(score);
    }

    let [has_limits, has_sweeps] =
        ["limits", "sweeps"].map(|name| BASELINE_ROWS.is_none() && is_wanted(name));
    if scores.is_empty() && !has_limits && !has_sweeps {
        return Err("no row was raced".into());
    }
    report::print_table(&scores);
    if has_limits {
        limits::print(&corpus);
    }
    if has_sweeps {
        sweeps::print(&corpus);
    }
    if let Some(file) = chart_file {
        chart::update(file.as_ref(), &scores)?;
    }
    Ok(())
}
