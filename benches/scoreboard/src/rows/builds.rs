//! Clean builds of a program with one search, as `scripts/footprint` times them.

use std::process::{Command, Stdio};

use crate::corpus::Corpus;
use crate::race::Outcome;

/// Also prints the script's own tables. Panics if the script fails.
pub fn clean(_: &Corpus) -> Vec<Outcome> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts/footprint");
    let output = Command::new(script).stderr(Stdio::inherit()).output().expect("the script starts");
    assert!(output.status.success(), "scripts/footprint has failed");
    let tables = String::from_utf8_lossy(&output.stdout);
    println!("{tables}");
    let builds = Vec::from_iter(tables.lines().filter_map(timed_build));
    assert_eq!(builds.len(), 3, "the script times a check, a debug build and a release build");
    builds
}

/// Reads a line such as `| clean debug build, s | 1.20 | 0.80 | 1.5 |`.
fn timed_build(line: &str) -> Option<Outcome> {
    let mut cells = line.split('|').skip(1).map(str::trim);
    let case = cells.next()?.strip_suffix(", s")?.to_owned();
    let mut nanoseconds = || Some(cells.next()?.parse::<f64>().ok()? * 1e9);
    Some(Outcome { case, times: vec![("eqfind", nanoseconds()?), ("memchr", nanoseconds()?)] })
}
