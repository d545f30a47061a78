//! Finds where each hunk of a unified diff applies, even if the file was indented anew. Both files
//! are UTF-8. With no arguments it runs on a sample.
//!
//! ```sh
//! cargo run --example patch_context -- CHANGE.patch FILE
//! ```

#[path = "support/exit.rs"]
mod exit;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use eqfind::Finder;

const SAMPLE_PATCH: &str =
    "@@ -1,3 +1,3 @@\n for job in jobs {\n-    run(job);\n+    spawn(job);\n }\n";
const SAMPLE_FILE: &str =
    "fn main() {\n\tif ready {\n\t\tfor job in jobs {\n\t\t\trun(job);\n\t\t}\n\t}\n}\n";

/// The lines that each hunk expects to find: its context and what it removes.
fn hunks(patch: &str) -> Vec<Vec<&str>> {
    let (mut hunks, mut lines) = (Vec::new(), patch.lines());
    while let Some(header) = lines.find_map(|line| line.strip_prefix("@@ -")) {
        let range = header.split(' ').next().unwrap_or_default();
        let len = range.split_once(',').and_then(|(_, len)| len.parse().ok()).unwrap_or(1);
        let old = lines.by_ref().filter(|line| !line.starts_with(['+', '\\'])).take(len);
        hunks.push(old.map(|line| line.get(1..).unwrap_or_default()).collect());
    }
    hunks
}

fn read(path: &Path) -> Result<String, String> {
    let text =
        std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(text.trim_start_matches('\u{feff}').into())
}

fn main() -> ExitCode {
    exit::with(run())
}

fn run() -> exit::Outcome {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let (patch, file) = match &paths[..] {
        [] => (SAMPLE_PATCH.into(), SAMPLE_FILE.into()),
        [patch, file] => (read(patch)?, read(file)?),
        _ => return Err("usage: patch_context [PATCH FILE]".into()),
    };
    let (hunks, lines) = (hunks(&patch), file.lines().collect::<Vec<&str>>());
    if hunks.is_empty() {
        return Err("the patch has no hunk: no line starts with `@@ -`".into());
    }
    let mut out = io::stdout().lock();
    for (number, context) in (1..).zip(&hunks) {
        let finder = Finder::by(context, |a: &&str, b: &&str| a.trim_start() == b.trim_start());
        let mut places = finder.find_overlapping_iter(&lines).peekable();
        if places.peek().is_none() {
            writeln!(out, "hunk {number} does not apply")?;
        }
        for start in places {
            writeln!(out, "hunk {number} applies at line {}", start + 1)?;
        }
    }
    Ok(())
}
