//! Times contenders in turn, so that a drift in the machine's speed hits them all alike.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 15;
const SHORTEST_SAMPLE: Duration = Duration::from_micros(500);
/// A case with a very slow peer stops after fewer rounds, but never fewer than three.
const LONGEST_RACE: Duration = Duration::from_millis(500);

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

/// The median nanoseconds of each contender in one case. The first is eqfind.
pub struct Outcome {
    pub case: String,
    pub times: Vec<(&'static str, f64)>,
}

impl Outcome {
    pub fn fastest_peer(&self) -> (&'static str, f64) {
        *self.times[1..].iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("a race has a peer")
    }

    pub fn ratio(&self) -> f64 {
        self.fastest_peer().1 / self.times[0].1
    }
}

/// A row of a Markdown table: the case, the ratio and the times.
impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let times: Vec<String> =
            self.times.iter().map(|(name, time)| format!("{name} {time:.1}")).collect();
        write!(formatter, "| {} | {:.2} | {} |", self.case, self.ratio(), times.join(", "))
    }
}

/// Panics unless all contenders give the same answer.
pub fn race(case: impl Into<String>, contenders: &[Contender]) -> Outcome {
    let samplers = Vec::from_iter(contenders.iter().map(|each| |repeats: u32| each.time(repeats)));
    let timers =
        contenders.iter().zip(&samplers).map(|(each, sampler)| -> Timer { (each.name, sampler) });
    race_timers(case.into(), &Vec::from_iter(timers))
}

/// Works like [`race`], for contenders that take their own samples.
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
    Outcome { times: times.collect(), case }
}
