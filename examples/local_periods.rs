//! Draws the local period at each cut of a string, and marks the leftmost critical point.
//!
//! ```sh
//! cargo run --example local_periods -- abbaabba
//! ```

#[path = "support/exit.rs"]
mod exit;

use std::io::{self, Write};
use std::process::ExitCode;

use eqfind::{factorize, local_period};

fn main() -> ExitCode {
    exit::with(run())
}

fn run() -> exit::Outcome {
    let argument = std::env::args_os().nth(1).unwrap_or("abbaabba".into());
    let word: Vec<char> =
        argument.to_str().ok_or("the word is not valid Unicode")?.chars().collect();
    let factorization = factorize(&word);
    let mut out = io::stdout().lock();
    for (cut, period) in (0..).map_while(|cut| Some((cut, local_period(&word, cut)?))) {
        let (left, right) = (String::from_iter(&word[..cut]), String::from_iter(&word[cut..]));
        let is_leftmost = cut == factorization.critical_point();
        let mark = if is_leftmost { " <- the leftmost critical point" } else { "" };
        writeln!(out, "{left}|{right} {period:2} {}{mark}", "█".repeat(period))?;
    }
    Ok(writeln!(out, "period {}", factorization.period())?)
}
