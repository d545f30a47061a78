//! Measures the contenders of one case, and checks that they agree.
//!
//! A contender's cost is its time. The contenders take turns, so that a drift in the machine's
//! speed hits them all alike. Under QEMU a time says little, so there the cost is a count of
//! instructions.

use std::fmt;
use std::hint::black_box;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use crate::baseline;

const ROUNDS: usize = 15;
const SHORTEST_SAMPLE: Duration = Duration::from_micros(500);
/// A case with a very slow peer stops after fewer rounds, but never fewer than three.
const LONGEST_RACE: Duration = Duration::from_millis(500);

/// A function that returns the number of instructions so far. If it is set, races count by it.
pub static INSTRUCTION_COUNTER: OnceLock<fn() -> u64> = OnceLock::new();

/// Does a piece of work a given number of times, and gives a digest of its answer.
type Work<'a> = Box<dyn Fn(u32) -> u64 + 'a>;

pub struct Contender<'a> {
    pub name: &'static str,
    pub work: Work<'a>,
}

/// The answer of some repeats of a piece of work, and the time that they took.
pub struct Sample {
    answer: u64,
    elapsed: Duration,
}

/// A contender's name, and a way to take a sample of a given number of repeats.
pub type Timer<'a> = (&'static str, &'a dyn Fn(u32) -> Sample);

impl Contender<'_> {
    pub fn time(&self, repeats: u32) -> Sample {
        let start = Instant::now();
        let answer = (self.work)(repeats);
        Sample { answer, elapsed: start.elapsed() }
    }
}

pub fn contender<'a>(name: &'static str, work: impl Fn() -> u64 + 'a) -> Contender<'a> {
    let repeat = move |times: u32| (0..times).fold(0, |_, _| black_box(work()));
    Contender { name, work: Box::new(repeat) }
}

/// Stands for both the number and the places of some matches.
pub fn digest(offsets: impl IntoIterator<Item = usize>) -> u64 {
    offsets.into_iter().fold(0, |digest, offset| digest.wrapping_add((1 << 40) + offset as u64))
}

/// The cost of each contender in one case, in nanoseconds or instructions. The first is eqfind.
pub struct Outcome {
    pub case: String,
    pub costs: Vec<(&'static str, f64)>,
}

impl Outcome {
    pub fn fastest_peer(&self) -> (&'static str, f64) {
        *self.costs[1..].iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("a race has a peer")
    }

    pub fn ratio(&self) -> f64 {
        self.fastest_peer().1 / self.costs[0].1
    }
}

/// A row of a Markdown table: the case, the ratio and the costs.
impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let costs =
            Vec::from_iter(self.costs.iter().map(|(name, cost)| format!("{name} {cost:.1}")));
        write!(formatter, "| {} | {:.2} | {} |", self.case, self.ratio(), costs.join(", "))
    }
}

/// Races `contenders`, of which the first is eqfind. Panics unless all give the same answer.
///
/// In a race against another commit, the referee times only that first contender and keeps the
/// times. The outcome here then has no costs.
pub fn race(case: impl Into<String>, contenders: &[Contender]) -> Outcome {
    let case = case.into();
    if baseline::serve_referee(&case, &contenders[0]) {
        return Outcome { case, costs: Vec::new() };
    }
    if let Some(&counter) = INSTRUCTION_COUNTER.get() {
        return count_instructions(case, contenders, counter);
    }
    let samplers = Vec::from_iter(contenders.iter().map(|each| |repeats: u32| each.time(repeats)));
    let timers =
        contenders.iter().zip(&samplers).map(|(each, sampler)| -> Timer { (each.name, sampler) });
    race_timers(case, &Vec::from_iter(timers))
}

/// Runs each contender once between two readings of `counter`, since a count needs no rounds.
fn count_instructions(case: String, contenders: &[Contender], counter: fn() -> u64) -> Outcome {
    let count = |work: &dyn Fn(u32) -> u64| {
        let start = counter();
        black_box(work(1));
        counter() - start
    };
    let cost_of_counting = count(&|_| 0);
    let expected = (contenders[0].work)(1);
    let costs = Vec::from_iter(contenders.iter().map(|Contender { name, work }| {
        // This first run also fills a peer's caches.
        assert_eq!(work(1), expected, "{name} disagrees on {case}");
        (*name, (count(work) - cost_of_counting) as f64)
    }));
    Outcome { case, costs }
}

/// Finds the median time of each of `timers`. Panics unless all give the same answer.
pub fn race_timers(case: String, timers: &[Timer]) -> Outcome {
    let expected = (timers[0].1)(1).answer;
    let time = |(name, sampler): &Timer, repeats: u32| {
        let Sample { answer, elapsed } = sampler(repeats);
        assert_eq!(answer, expected, "{name} disagrees on {case}");
        elapsed
    };
    let calibrate = |timer: &Timer| {
        // The first run fills a peer's caches, and would make its samples too short.
        time(timer, 1);
        (0..30).map(|power| 1 << power).find(|&repeats| time(timer, repeats) >= SHORTEST_SAMPLE)
    };
    let repeats: Vec<u32> = timers.iter().map(|timer| calibrate(timer).unwrap_or(1)).collect();

    let (start, mut samples) = (Instant::now(), vec![Vec::new(); timers.len()]);
    for _ in (0..ROUNDS).take_while(|&round| round < 3 || start.elapsed() < LONGEST_RACE) {
        for ((timer, &repeats), samples) in timers.iter().zip(&repeats).zip(&mut samples) {
            samples.push(time(timer, repeats).as_secs_f64() * 1e9 / f64::from(repeats));
        }
    }
    let median = |mut samples: Vec<f64>| {
        samples.sort_by(f64::total_cmp);
        samples[samples.len() / 2]
    };
    let times = timers.iter().map(|(name, _)| *name).zip(samples.into_iter().map(median));
    Outcome { costs: times.collect(), case }
}
