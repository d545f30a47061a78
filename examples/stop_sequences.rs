//! Passes generated text on as it arrives, up to the first of several stop sequences to end, and
//! never leaks a piece of that one. With no arguments it shows, in brackets, what each chunk of a
//! sample frees.
//!
//! ```sh
//! echo "Hello there<|end|> and more" | cargo run --example stop_sequences -- "<|end|>" "User:"
//! ```

#[path = "support/exit.rs"]
mod exit;

use std::io::{self, BufRead, ErrorKind, Write};
use std::process::ExitCode;

use eqfind::{FinderSet, MatchKind, Piece, Pieces, Splitter};

/// The earliest end is certain at once. The default kind would wait for a longer stop to fail.
fn splitter(stops: &[impl AsRef<[u8]>]) -> Splitter<'_, u8> {
    FinderSet::new(stops).with_match_kind(MatchKind::Earliest).into_splitter()
}

/// Writes the text before the first match, and says whether there was one.
fn pass_on(pieces: Pieces<u8>, out: &mut impl Write) -> io::Result<bool> {
    for piece in pieces {
        let Piece::Text(text) = piece else { return Ok(true) };
        out.write_all(text)?;
    }
    out.flush().map(|()| false)
}

fn main() -> ExitCode {
    exit::with(run().map_err(Into::into))
}

fn run() -> io::Result<()> {
    // The input is bytes, so a stop may be any bytes too.
    let stops: Vec<Vec<u8>> =
        std::env::args_os().skip(1).map(|stop| stop.into_encoded_bytes()).collect();
    let (mut input, mut out) = (io::stdin().lock(), io::stdout().lock());
    if stops.is_empty() {
        return show_sample(&mut out);
    }
    let mut splitter = splitter(&stops);
    loop {
        let chunk = match input.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            chunk => chunk?,
        };
        let pieces = if chunk.is_empty() { splitter.finish() } else { splitter.push(chunk) };
        match (pass_on(pieces, &mut out)?, chunk.len()) {
            (false, len @ 1..) => input.consume(len),
            _ => return out.flush(),
        }
    }
}

fn show_sample(out: &mut impl Write) -> io::Result<()> {
    let mut splitter = splitter(&["<|end|>", "\nUser:"]);
    for chunk in ["1 ", "<", " 2 is true.\nUs", "e it well.<|e", "nd|> ignored"] {
        write!(out, "[")?;
        pass_on(splitter.push(chunk.as_bytes()), out)?;
        write!(out, "]")?;
    }
    writeln!(out)
}
