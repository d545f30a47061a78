//! Copies standard input to standard output with each `FROM` replaced by its `TO`, in constant memory.
//!
//! ```sh
//! echo "cat and dog" | cargo run --example rewrite -- cat dog dog cat
//! ```

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use eqfind::FinderSet;

fn main() -> ExitCode {
    let arguments: Vec<Vec<u8>> =
        std::env::args_os().skip(1).map(|each| each.into_encoded_bytes()).collect();
    let (pairs @ [_, ..], []) = arguments.as_chunks::<2>() else {
        eprintln!("usage: rewrite FROM TO [FROM TO]... <INPUT >OUTPUT");
        return ExitCode::from(2);
    };
    let set = FinderSet::new(pairs.iter().map(|[from, _]| from));
    let with: Vec<&Vec<u8>> = pairs.iter().map(|[_, to]| to).collect();
    match set.replace_stream(io::stdin().lock(), io::stdout().lock(), &with) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("rewrite: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::SUCCESS,
    }
}
