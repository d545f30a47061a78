//! Copies standard input to standard output with each `FROM` replaced by its `TO`, in constant
//! memory.
//!
//! ```sh
//! echo "cat and dog" | cargo run --example rewrite -- cat dog dog cat
//! ```

#[path = "support/exit.rs"]
mod exit;

use std::io;
use std::process::ExitCode;

use eqfind::FinderSet;

fn main() -> ExitCode {
    exit::with(run())
}

fn run() -> exit::Outcome {
    let arguments: Vec<Vec<u8>> =
        std::env::args_os().skip(1).map(|each| each.into_encoded_bytes()).collect();
    let (pairs @ [_, ..], []) = arguments.as_chunks::<2>() else {
        return Err("usage: rewrite FROM TO [FROM TO]... <INPUT >OUTPUT".into());
    };
    let set = FinderSet::new(pairs.iter().map(|[from, _]| from));
    let with: Vec<&Vec<u8>> = pairs.iter().map(|[_, to]| to).collect();
    set.replace_stream(io::stdin().lock(), io::stdout().lock(), &with)?;
    Ok(())
}
