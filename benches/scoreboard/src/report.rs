//! The table of results, as Markdown.

use crate::corpus::Corpus;
use crate::race::Outcome;

/// A row of the table: a kind of work, and the races that measure it.
pub struct Row {
    pub work: &'static str,
    pub peers: &'static str,
    /// Races the row's cases. It has none if it lacks its data or its peer.
    pub run: fn(&Corpus) -> Vec<Outcome>,
}

/// The outcomes of a row's cases.
pub struct Score {
    pub work: &'static str,
    pub peers: &'static str,
    pub outcomes: Vec<Outcome>,
}

impl Score {
    /// The geometric mean of the ratios.
    pub fn mean(&self) -> f64 {
        let sum: f64 = self.outcomes.iter().map(|outcome| outcome.ratio().ln()).sum();
        (sum / self.outcomes.len() as f64).exp()
    }

    pub fn worst(&self) -> &Outcome {
        self.outcomes
            .iter()
            .min_by(|a, b| a.ratio().total_cmp(&b.ratio()))
            .expect("a row has cases")
    }
}

/// Returns the name of the instruction set that eqfind picks on this processor. Unlike eqfind, it does not ask
/// whether a virtual machine hides any older extension.
pub fn instruction_set_name() -> &'static str {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if is_x86_feature_detected!("avx2") {
        let may_use_avx512 = cfg!(not(eqfind_without_avx512));
        return if may_use_avx512 && is_x86_feature_detected!("avx512vbmi2") {
            "AVX-512"
        } else {
            "AVX2"
        };
    }
    match std::env::consts::ARCH {
        "x86" | "x86_64" => "SSE2",
        "aarch64" => "NEON",
        _ => "SWAR",
    }
}

pub fn print_cases(score: &Score) {
    println!("| {} | ratio | nanoseconds |\n| --- | --- | --- |", score.work);
    for outcome in &score.outcomes {
        println!("{outcome}");
    }
    println!();
}

pub fn print_table(scores: &[Score]) {
    println!("With {}:\n", instruction_set_name());
    println!("| work | peers | mean | worst | cases lost | worst case |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for score in scores {
        let (Score { work, peers, outcomes }, worst) = (score, score.worst());
        let lost = outcomes.iter().filter(|outcome| outcome.ratio() < 1.0).count();
        println!(
            "| {work} | {peers} | {:.2} | {:.2} | {lost} of {} | {}; {} |",
            score.mean(),
            worst.ratio(),
            outcomes.len(),
            worst.case,
            worst.fastest_peer().0,
        );
    }
}
