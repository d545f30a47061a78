//! The results as Markdown.

use crate::race::Outcome;
use crate::rows::Row;

pub struct Score {
    pub row: &'static Row,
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

/// Returns the name of the instruction set that eqfind picks on this processor, by the rule in
/// `docs/platforms.md`.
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
        _ => "words",
    }
}

pub fn print_cases(score: &Score) {
    println!("| {} | ratio | nanoseconds |\n| --- | --- | --- |", score.row.work);
    for outcome in &score.outcomes {
        println!("{outcome}");
    }
    println!();
}

pub fn print_table(scores: &[Score]) {
    println!("With {}:\n", instruction_set_name());
    println!("| work | peers | mean (target) | worst (target) | cases lost | worst case |");
    println!("| --- | --- | --- | --- | --- | --- |");
    let against = |ratio: f64, target: Option<f64>| match target {
        Some(target) if ratio < target => format!("{ratio:.2} ({target}, **missed**)"),
        Some(target) => format!("{ratio:.2} ({target})"),
        None => format!("{ratio:.2}"),
    };
    for score in scores {
        let (Row { work, peers, targets, .. }, worst) = (score.row, score.worst());
        let lost = score.outcomes.iter().filter(|outcome| outcome.ratio() < 1.0).count();
        println!(
            "| {work} | {peers} | {} | {} | {lost} of {} | {}; {} |",
            against(score.mean(), targets.map(|(mean, _)| mean)),
            against(worst.ratio(), targets.map(|(_, worst)| worst)),
            score.outcomes.len(),
            worst.case,
            worst.fastest_peer().0,
        );
    }
}
