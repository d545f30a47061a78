//! Prints where a needle occurs in a text file, as `line:column: text`.
//!
//! ```sh
//! cargo run --release --example search -- --words "the Software" LICENSE-MIT
//! ```

mod options;
mod symbols;
mod text;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use eqfind::{Finder, TextUnit};
use options::{Mode, Options, USAGE};
use text::Text;

const SHOWN_CHARACTERS: usize = 60;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("search: {message}");
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<(), String> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = match Options::parse(std::env::args_os().skip(1))? {
        None => writeln!(out, "{USAGE}"),
        Some(options) => {
            let text = Text::read(&options.file)
                .map_err(|cause| format!("{}: {cause}", options.file.display()))?;
            print_matches(&mut out, &text.content, &find(&text, &options))
        }
    };
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write: {error}"))
        }
        _ => Ok(()),
    }
}

/// The byte offset in `text.content` of each match.
fn find(text: &Text, options: &Options) -> Vec<usize> {
    let (haystack, needle) = (text.content.as_str(), &text::with_plain_newlines(&options.needle));
    let ignore_case = options.ignore_case;
    let find_split = |split: fn(&str) -> symbols::Symbols<&str>| {
        let ((offsets, haystack), (_, needle)) = (split(haystack), split(needle));
        let same =
            |a: &&str, b: &&str| if ignore_case { a.eq_ignore_ascii_case(b) } else { a == b };
        Finder::by(&needle, same).find_iter(&haystack).map(|start| offsets[start]).collect()
    };
    match options.mode {
        Mode::Words => find_split(symbols::words),
        Mode::Lines => find_split(symbols::lines),
        Mode::Units if text.was_utf16 => {
            let ((offsets, haystack), (_, needle)) =
                (symbols::utf16(haystack), symbols::utf16(needle));
            find_units(&haystack, &needle, ignore_case)
                .iter()
                .map(|&start| offsets[start])
                .collect()
        }
        Mode::Units => find_units(haystack.as_bytes(), needle.as_bytes(), ignore_case),
    }
}

fn find_units<T: TextUnit + Eq>(haystack: &[T], needle: &[T], ignore_case: bool) -> Vec<usize> {
    if ignore_case {
        Finder::ignore_ascii_case(needle).find_iter(haystack).collect()
    } else {
        eqfind::find_iter(haystack, needle).collect()
    }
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
