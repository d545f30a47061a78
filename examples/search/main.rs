//! Prints where a needle occurs in a text file, as `line:column: text`.
//!
//! ```sh
//! cargo run --release --example search -- --words "the Software" LICENSE-MIT
//! ```

#[path = "../support/exit.rs"]
mod exit;
mod options;
mod symbols;
#[path = "../support/text.rs"]
mod text;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use eqfind::{Finder, TextFinder};
use options::{Mode, Options, USAGE};

const SHOWN_CHARACTERS: usize = 60;

fn main() -> ExitCode {
    exit::with(run())
}

fn run() -> exit::Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = match Options::parse(std::env::args_os().skip(1))? {
        None => writeln!(out, "{USAGE}"),
        Some(options) => {
            let text = text::read(&options.file)
                .map_err(|cause| format!("{}: {cause}", options.file.display()))?;
            print_matches(&mut out, &text, &find(&text, &options)?)
        }
    };
    let explain = |error: io::Error| io::Error::new(error.kind(), format!("cannot write: {error}"));
    Ok(written.and_then(|()| out.flush()).map_err(explain)?)
}

/// The byte offset of each match.
fn find(haystack: &str, options: &Options) -> Result<Vec<usize>, &'static str> {
    let needle = &text::with_plain_newlines(&options.needle);
    let split = match options.mode {
        Mode::Text | Mode::WholeWords => {
            let prepare =
                if options.ignore_case { TextFinder::ignore_case } else { TextFinder::new };
            let mut finder = prepare(needle);
            if options.mode == Mode::WholeWords {
                finder = whole_words(finder)?;
            }
            return Ok(finder.find_iter(haystack).map(|found| found.start).collect());
        }
        Mode::Words => symbols::words,
        Mode::Lines => symbols::lines,
    };
    let ((offsets, haystack), (_, needle)) = (split(haystack), split(needle));
    let same = if options.ignore_case { same_in_any_case } else { |a: &&str, b: &&str| a == b };
    Ok(Finder::by(&needle, same).find_iter(&haystack).map(|start| offsets[start]).collect())
}

#[cfg(feature = "words")]
fn whole_words(finder: TextFinder<'_>) -> Result<TextFinder<'_>, &'static str> {
    Ok(finder.whole_words())
}

#[cfg(not(feature = "words"))]
fn whole_words(_: TextFinder<'_>) -> Result<TextFinder<'_>, &'static str> {
    Err("-w needs the feature `words`, which this build lacks")
}

fn same_in_any_case(a: &&str, b: &&str) -> bool {
    if a.is_ascii() && b.is_ascii() {
        return a.eq_ignore_ascii_case(b);
    }
    a.chars().count() == b.chars().count() && TextFinder::ignore_case(a).is_match(b)
}

/// Columns count characters from 1, so they do not depend on the file's encoding.
fn print_matches(out: &mut impl Write, text: &str, offsets: &[usize]) -> io::Result<()> {
    let (mut line, mut column, mut passed) = (1, 1, 0);
    for &offset in offsets {
        for character in text[passed..offset].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        passed = offset;
        let shown: String =
            text[offset..].chars().take_while(|&c| c != '\n').take(SHOWN_CHARACTERS).collect();
        writeln!(out, "{line}:{column}: {shown}")?;
    }
    Ok(())
}
