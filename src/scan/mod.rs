//! The prefilter for one needle: finds the next window that is worth verifying.
//!
//! A *window* is a part of the haystack as long as the needle, and a *probe* is an offset in the needle.
//! The scan compares windows with the needle only at a few probes. The symbols that consecutive windows
//! have at one probe lie side by side in the haystack, so one vector tests many windows. We call those
//! symbols the probe's *column*. A window that passes every probe is a *candidate*.
//!
//! Here `that` is sought in `what is that`, with the probes 1 and 3:
//!
//! ```text
//! window              0 1 2 3 4 5 6 7 8
//! haystack            w h a t _ i s _ t h a t
//! column of probe 1   h a t _ i s _ t h          compared with h
//! column of probe 3   t _ i s _ t h a t          compared with t
//! candidates          x . . . . . . . x          `what` fails verification, and `that` matches
//! ```
//!
//! The scan only moves forward, and tests each window a bounded number of times, so a search stays linear.
//! Positions count *steps* from where reading starts, and a [`Direction`](crate::symbol::Direction) turns
//! steps into indices.
//!
//! A search starts with the [quick scan](quick), which has no state and needs no set-up. A search that
//! goes on for long turns to a [`Scan`], which works in [batches](batch) and learns better probes from
//! the haystack. The quick scan and the batches verify a [short](crate::query::Query::is_short) needle
//! themselves, in constant time for each candidate. The engine verifies all other candidates.

mod batch;
mod outcome;
mod probe;
mod quick;
mod skip;
mod state;

pub(crate) use batch::QueuedMatches;
pub(crate) use outcome::{Failure, Found, Goal, Wanted};
pub(crate) use quick::{quick_scan, quick_scan_open};
pub(crate) use state::Scan;
