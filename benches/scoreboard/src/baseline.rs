//! Races the working tree against another commit, the *baseline*, in one process.
//!
//! `scripts/race` builds the scoreboard with a second copy of the rows, which calls the baseline's
//! library. A row makes its cases one after another, and each case borrows from the row's stack. So
//! to have both copies stand at the same case, each runs in a thread of its own, as a *runner*. The
//! *referee* then has the two runners take turns, and only one thread ever works at a time. The
//! rows know nothing of this: their call of `race` finds the referee in a thread-local. They still
//! build their peers, which are not timed.
//!
//! ```text
//! referee                              runner
//!    │ ◄──────── Reply::Case ───────────  │   the row has reached `race`
//!    │ ───────── Order::Time ──────────►  │   ┐ once for each round
//!    │ ◄──────── Reply::Sample ─────────  │   ┘
//!    │ ───────── Order::NextCase ──────►  │   `race` returns, and the row goes on
//! ```

use std::cell::OnceCell;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, Scope};

use crate::corpus::Corpus;
use crate::race::{Contender, Outcome, Sample, Timer, race_timers};
use crate::report::Part;

enum Order {
    /// Do the case's work this many times.
    Time(u32),
    NextCase,
}

enum Reply {
    Case(String),
    Sample(Sample),
}

thread_local! {
    /// A runner's line to the referee. Other threads have none.
    static REFEREE: OnceCell<(Receiver<Order>, Sender<Reply>)> = const { OnceCell::new() };
}

/// If this thread is a runner, times `ours` for as long as the referee asks, and returns `true`.
pub fn serve_referee(case: &str, ours: &Contender) -> bool {
    REFEREE.with(|referee| {
        let Some((orders, replies)) = referee.get() else { return false };
        let reply = |reply: Reply| replies.send(reply).expect("the referee has failed");
        reply(Reply::Case(case.into()));
        while let Order::Time(repeats) = orders.recv().expect("the referee has failed") {
            // The other runner has pushed this runner's inputs out of the cache.
            (ours.work)(1);
            reply(Reply::Sample(ours.time(repeats)));
        }
        true
    })
}

/// The referee's line to a runner.
struct Runner {
    orders: Sender<Order>,
    replies: Receiver<Reply>,
    /// The case at which the runner stands, or `None` if its row has ended.
    case: Option<String>,
}

impl Runner {
    /// Starts `part` in a new thread, and waits for its first case.
    fn start<'s>(scope: &'s Scope<'s, '_>, part: Part, corpus: &'s Corpus) -> Self {
        let ((orders, their_orders), (their_replies, replies)) = (channel(), channel());
        scope.spawn(move || {
            REFEREE.with(|referee| {
                referee.set((their_orders, their_replies)).expect("the thread is new")
            });
            part(corpus);
        });
        let mut runner = Self { orders, replies, case: None };
        runner.await_case();
        runner
    }

    /// Waits until the runner stands at a case, or its thread has ended and so closed the line.
    fn await_case(&mut self) {
        self.case = self.replies.recv().ok().map(|reply| match reply {
            Reply::Case(case) => case,
            Reply::Sample(_) => unreachable!("no sample was ordered"),
        });
    }

    fn order(&self, order: Order) {
        self.orders.send(order).expect("the runner has failed");
    }

    fn time(&self, repeats: u32) -> Sample {
        self.order(Order::Time(repeats));
        match self.replies.recv() {
            Ok(Reply::Sample(sample)) => sample,
            _ => panic!("the runner has failed"),
        }
    }
}

/// Races the working tree's copy of a row's part against the baseline's. Panics if their answers
/// differ. There are no outcomes if the baseline cannot run the part.
pub fn race_part(ours: Part, baseline: Part, corpus: &Corpus) -> Vec<Outcome> {
    thread::scope(|scope| {
        let mut theirs = Runner::start(scope, baseline, corpus);
        if theirs.case.is_none() {
            return Vec::new();
        }
        let (mut ours, mut outcomes) = (Runner::start(scope, ours, corpus), Vec::new());
        while ours.case.is_some() || theirs.case.is_some() {
            assert_eq!(ours.case, theirs.case, "the copies of the row are out of step");
            let timers: [Timer; 2] = [
                ("working tree", &|repeats| ours.time(repeats)),
                ("baseline", &|repeats| theirs.time(repeats)),
            ];
            outcomes.push(race_timers(ours.case.clone().unwrap_or_default(), &timers));
            for runner in [&mut ours, &mut theirs] {
                runner.order(Order::NextCase);
                runner.await_case();
            }
        }
        outcomes
    })
}
