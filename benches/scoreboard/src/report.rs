//! Rows, the figure that sums up a row's cases, and the tables that a run prints.

use crate::corpus::Corpus;
use crate::race::Outcome;

/// The rows that share a table in `docs/performance.md`.
pub struct Group {
    pub name: &'static str,
    pub rows: &'static [Row],
}

/// A kind of work, and the races that measure it.
pub struct Row {
    pub work: &'static str,
    pub peers: &'static str,
    pub parts: &'static [Part],
    /// Whether other platforms run the row too.
    pub is_portable: bool,
}

/// Races some of a row's cases. It has none if it lacks its data or its peer.
pub type Part = fn(&Corpus) -> Vec<Outcome>;

/// The statistics of a row's cases. A case's ratio is the fastest peer's cost over eqfind's.
#[derive(Clone)]
pub struct Figure {
    pub group: String,
    pub work: String,
    pub peers: String,
    /// The geometric mean of the ratios.
    pub mean: f64,
    pub worst: f64,
    pub lost: usize,
    pub cases: usize,
    /// The name of the worst case, and of its fastest peer.
    pub worst_case: String,
}

impl Figure {
    /// Returns `None` if there are no `outcomes`.
    pub fn new(group: &str, work: &str, peers: &str, outcomes: &[Outcome]) -> Option<Self> {
        let worst = outcomes.iter().min_by(|a, b| a.ratio().total_cmp(&b.ratio()))?;
        let ratios = Vec::from_iter(outcomes.iter().map(Outcome::ratio));
        Some(Self {
            group: group.into(),
            work: work.into(),
            peers: peers.into(),
            mean: geometric_mean(&ratios),
            worst: worst.ratio(),
            lost: ratios.iter().filter(|&&ratio| ratio < 1.0).count(),
            cases: ratios.len(),
            worst_case: format!("{}; {}", worst.case, worst.fastest_peer().0),
        })
    }
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    let sum: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    (sum / ratios.len() as f64).exp()
}

/// Returns the name of the instruction set that eqfind picks on this processor. Unlike eqfind, it
/// does not ask whether a virtual machine hides any older extension.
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

pub fn print_cases(work: &str, unit: &str, outcomes: &[Outcome]) {
    println!("| {work} | ratio | {unit} |\n| --- | --- | --- |");
    for outcome in outcomes {
        println!("{outcome}");
    }
    println!();
}

pub fn print_table(platform: &str, figures: &[Figure]) {
    println!("With {platform}:\n");
    println!("| work | peers | mean | worst | cases lost | worst case |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for Figure { work, peers, mean, worst, lost, cases, worst_case, .. } in figures {
        println!(
            "| {work} | {peers} | {mean:.2} | {worst:.2} | {lost} of {cases} | {worst_case} |"
        );
    }
    println!();
}
