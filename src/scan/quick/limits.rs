//! When the quick scan gives up, and leaves the rest of the haystack to the batch scan.
//!
//! The batch scan is faster for each window and learns better probes, but takes time to start. Lower
//! limits would start batch scans that do not win that time back. Higher limits would keep a long search
//! on the slower loop, and on probes that may suit it badly.

/// The number of failed candidates after which to give up. They take about as long as starting a batch
/// scan.
pub(super) const MAX_FAILURES: usize = 16;

/// The number of windows of bytes after which to give up, provided that as many again remain. A batch
/// scan wins back its set-up over this many windows.
pub(super) const MAX_BYTE_WINDOWS: usize = 4096;

/// The number of windows of other symbols after which to give up. The benchmark of `struct Token(u32)`
/// set this.
pub(super) const MAX_SYMBOL_WINDOWS: usize = 2048;
