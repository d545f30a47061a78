//! Races eqfind against its peers and prints a Markdown table of ratios.

mod aho_corasick_cases;
mod chart;
mod contenders;
mod corpus;
mod definitions;
#[path = "../../generated.rs"]
mod generated;
mod limits;
mod machine_made;
mod memchr_cases;
#[path = "../../race.rs"]
mod race;
mod random;
mod report;
mod rows;
mod sweeps;

use std::error::Error;
use std::path::PathBuf;

use corpus::Corpus;

const USAGE: &str = "usage: scoreboard [--cases] [--only TEXT] [--chart FILE.svg] [DATA_FOLDER]";

fn main() -> Result<(), Box<dyn Error>> {
    let (mut show_cases, mut only, mut chart_file, mut data) = (false, String::new(), None, None);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--cases" => show_cases = true,
            "--only" => only = arguments.next().ok_or(USAGE)?,
            "--chart" => chart_file = Some(arguments.next().ok_or(USAGE)?),
            flag if flag.starts_with('-') => return Err(USAGE.into()),
            _ => data = Some(PathBuf::from(argument)),
        }
    }

    let corpus = Corpus::load(data.as_deref())?;
    let mut scores = Vec::new();
    for row in rows::ALL.iter().filter(|row| only.split('|').any(|text| row.work.contains(text))) {
        eprintln!("racing: {}", row.work);
        let score = report::Score { row, outcomes: (row.run)(&corpus) };
        if score.outcomes.is_empty() {
            eprintln!("left out, as it could not run: {}", row.work);
            continue;
        }
        if show_cases {
            report::print_cases(&score);
        }
        scores.push(score);
    }
    report::print_table(&scores);
    if "limits".contains(&only) {
        limits::print(&corpus);
    }
    if "sweeps".contains(&only) {
        sweeps::print(&corpus);
    }
    if let Some(file) = chart_file {
        chart::update(file.as_ref(), &scores)?;
    }
    Ok(())
}
