//! Copies standard input to standard output with each secret hidden, in constant memory. It holds
//! back only what may yet turn out to be part of a secret.
//!
//! ```sh
//! tail -f server.log | cargo run --example mask -- secrets.txt
//! ```

#[path = "../support/exit.rs"]
mod exit;
mod secrets;
#[path = "../support/text.rs"]
mod text;

use std::io::{self, BufRead, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use eqfind::{FinderSet, MatchKind, Piece};

/// Stands for a whole run of hidden bytes, so that it tells nothing of their number.
const MARK: &[u8] = b"***";

fn mask(secrets: &[&str]) -> io::Result<()> {
    let mut splitter = FinderSet::new(secrets).with_match_kind(MatchKind::Covering).into_splitter();
    let (mut input, mut out) = (io::stdin().lock(), BufWriter::new(io::stdout().lock()));
    let mut is_hiding = false;
    loop {
        let chunk = match input.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            chunk => chunk?,
        };
        for piece in if chunk.is_empty() { splitter.finish() } else { splitter.push(chunk) } {
            match piece {
                Piece::Text(text) => out.write_all(text)?,
                Piece::Match { .. } if is_hiding => {}
                Piece::Match { .. } => out.write_all(MARK)?,
            }
            is_hiding = matches!(piece, Piece::Match { .. });
        }
        out.flush()?;
        match chunk.len() {
            0 => return Ok(()),
            len => input.consume(len),
        }
    }
}

fn run() -> exit::Outcome {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [path] = &arguments[..] else {
        return Err("usage: mask SECRETS_FILE <INPUT >OUTPUT".into());
    };
    let in_file = |cause: String| format!("{}: {cause}", path.display());
    let list = text::read(path).map_err(in_file)?;
    Ok(mask(&secrets::parse(&list).map_err(in_file)?)?)
}

fn main() -> ExitCode {
    exit::with(run())
}
