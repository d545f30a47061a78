//! Draws the local period at each cut of a word, and marks the leftmost critical point.
//!
//! ```sh
//! cargo run --example local_periods -- abbaabba
//! ```

use eqfind::{factorize, local_period};

fn main() {
    let word: Vec<char> = std::env::args().nth(1).unwrap_or("abbaabba".into()).chars().collect();
    let factorization = factorize(&word);
    for (cut, period) in (0..).map_while(|cut| Some((cut, local_period(&word, cut)?))) {
        let (left, right) = (String::from_iter(&word[..cut]), String::from_iter(&word[cut..]));
        let is_leftmost = cut == factorization.critical_point();
        let mark = if is_leftmost { " <- the leftmost critical point" } else { "" };
        println!("{left}|{right} {period:2} {}{mark}", "█".repeat(period));
    }
    println!("period {}", factorization.period());
}
