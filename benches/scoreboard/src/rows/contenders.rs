//! Each library's ways to search for one needle, and regex with room for its caches.
//!
//! Most functions here return the contenders of a case, with eqfind first. Some find all the
//! matches in one haystack that do not overlap. Those that take [`Task`]s find the first match in
//! each of many haystacks.

use std::hint::black_box;

use eqfind::{Finder, FinderRev};
use memchr::memmem;
use regex::{Regex, RegexBuilder, bytes};

use crate::c_peers::c_peers;
use crate::race::{Contender, contender, digest};

/// The bytes that regex may use for its program, and again for its lazy DFA. With its default of 2
/// MB, the DFA of a long list overflows and is built over and over.
const REGEX_ROOM: usize = 1 << 30;

/// Whether `windows()` also races where the peers have vectors. Unoptimized, it may beat them.
pub const WINDOWS_IS_A_PEER: bool = cfg!(debug_assertions);

pub fn regex(pattern: &str) -> Regex {
    let mut builder = RegexBuilder::new(pattern);
    builder.size_limit(REGEX_ROOM).dfa_size_limit(REGEX_ROOM).build().expect("it is valid")
}

/// Returns the alternation of `needles`, which ignores ASCII case if `folds` is set.
pub fn byte_regex(needles: &[&[u8]], folds: bool) -> bytes::Regex {
    let escaped =
        |needle: &&[u8]| String::from_iter(needle.iter().map(|byte| format!("\\x{byte:02x}")));
    let mut builder =
        bytes::RegexBuilder::new(&Vec::from_iter(needles.iter().map(escaped)).join("|"));
    builder.unicode(false).case_insensitive(folds);
    builder.size_limit(REGEX_ROOM).dfa_size_limit(REGEX_ROOM).build().expect("it is valid")
}

pub fn naive<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    haystack.windows(needle.len()).position(|window| window == needle)
}

/// Works like [`naive`], but tests the first symbol first. For most types that spares a call for
/// each window.
#[inline(always)]
pub fn naive_by_first<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    let first = &needle[0];
    haystack.windows(needle.len()).position(|window| window[0] == *first && window == needle)
}

/// Works like [`naive_by_first`], for long haystacks. The loop takes twice as long where it
/// straddles two cache lines, so this copy starts at a line of its own, wherever the linker puts
/// the function.
#[inline(never)]
fn aligned_naive<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    // SAFETY: the directive only pads the code with instructions that do nothing.
    #[cfg(not(target_family = "wasm"))]
    unsafe {
        std::arch::asm!(".p2align 6", options(nostack, preserves_flags))
    };
    naive_by_first(haystack, needle)
}

/// Calls `find` again after each match. Matches that do not start on a multiple of `width` are
/// passed over, as a caller who searches the raw bytes of wide symbols has to do.
pub fn repeated<T>(
    haystack: &[T],
    len: usize,
    width: usize,
    find: impl Fn(&[T]) -> Option<usize>,
) -> u64 {
    let (haystack, mut from) = (black_box(haystack), 0);
    digest(std::iter::from_fn(|| {
        loop {
            let start = from + find(&haystack[from..])?;
            let is_aligned = start & (width - 1) == 0;
            from = start + if is_aligned { len } else { 1 };
            if is_aligned {
                return Some(start >> width.trailing_zeros());
            }
        }
    }))
}

/// Calls `rfind` again on what comes before each match.
pub fn repeated_back(haystack: &[u8], rfind: impl Fn(&[u8]) -> Option<usize>) -> u64 {
    let haystack = black_box(haystack);
    let before = |&end: &usize| rfind(&haystack[..end]);
    digest(std::iter::successors(before(&haystack.len()), before))
}

pub fn ours<'a, T: Eq>(haystack: &'a [T], needle: &'a [T]) -> Contender<'a> {
    let finder = Finder::new(needle);
    contender("eqfind", move || digest(finder.find_iter(black_box(haystack))))
}

pub fn by_windows<'a, T: Eq>(haystack: &'a [T], needle: &'a [T]) -> [Contender<'a>; 2] {
    let len = needle.len();
    [
        contender("windows()", move || repeated(haystack, len, 1, |rest| naive(rest, needle))),
        contender("windows() by first", move || {
            repeated(haystack, len, 1, |rest| naive_by_first(rest, needle))
        }),
    ]
}

pub fn bytes_forward<'a>(haystack: &'a [u8], needle: &'a [u8]) -> Vec<Contender<'a>> {
    let (memchr, len) = (memmem::Finder::new(needle), needle.len());
    let mut contenders = vec![
        ours(haystack, needle),
        contender("memchr", move || digest(memchr.find_iter(black_box(haystack)))),
    ];
    contenders.extend(c_peers![
        contender("StringZilla", move || repeated(haystack, len, 1, |rest| sz::find(rest, needle))),
        contender("glibc", move || repeated(haystack, len, 1, |rest| libc_memmem(rest, needle))),
    ]);
    if let &[byte] = needle {
        let by_byte = move || digest(memchr::memchr_iter(byte, black_box(haystack)));
        contenders.push(contender("memchr for a byte", by_byte));
        contenders.extend(c_peers![contender("glibc for a byte", move || {
            repeated(haystack, 1, 1, |rest| libc_memchr(rest, byte))
        })]);
    }
    if WINDOWS_IS_A_PEER {
        contenders.extend(by_windows(haystack, needle));
    }
    contenders
}

pub fn bytes_backward<'a>(haystack: &'a [u8], needle: &'a [u8]) -> Vec<Contender<'a>> {
    let (ours, memchr) = (FinderRev::new(needle), memmem::FinderRev::new(needle));
    let mut contenders = vec![
        contender("eqfind", move || digest(ours.rfind_iter(black_box(haystack)))),
        contender("memchr", move || digest(memchr.rfind_iter(black_box(haystack)))),
    ];
    contenders.extend(c_peers![contender("StringZilla", move || {
        repeated_back(haystack, |rest| sz::rfind(rest, needle))
    })]);
    if let &[byte] = needle {
        let by_byte = move || digest(memchr::memrchr_iter(byte, black_box(haystack)));
        contenders.push(contender("memchr for a byte", by_byte));
    }
    contenders
}

pub fn generic<'a, T: Eq>(haystack: &'a [T], needle: &'a [T]) -> Vec<Contender<'a>> {
    let (pattern, len) = (galil_seiferas::Pattern::preprocess(needle), needle.len());
    let mut contenders = vec![ours(haystack, needle)];
    contenders.extend(by_windows(haystack, needle));
    contenders.extend([
        contender("windows(), aligned", move || {
            repeated(haystack, len, 1, |rest| aligned_naive(rest, needle))
        }),
        contender("galil-seiferas", move || {
            repeated(haystack, len, 1, |rest| pattern.find_in(rest))
        }),
    ]);
    contenders
}

pub fn raw_bytes<'a, T: Eq + bytemuck::NoUninit>(
    haystack: &'a [T],
    needle: &'a [T],
) -> Vec<Contender<'a>> {
    let (text, raw): (&[u8], &[u8]) =
        (bytemuck::cast_slice(haystack), bytemuck::cast_slice(needle));
    let (memchr, len) = (memmem::Finder::new(raw), raw.len());
    let mut contenders = vec![
        ours(haystack, needle),
        contender("memchr", move || repeated(text, len, size_of::<T>(), |rest| memchr.find(rest))),
    ];
    contenders.extend(c_peers![contender("StringZilla", move || {
        repeated(text, len, size_of::<T>(), |rest| sz::find(rest, raw))
    })]);
    if WINDOWS_IS_A_PEER {
        contenders.extend(by_windows(haystack, needle));
    }
    contenders
}

/// Like [`bytes_forward`], with the needle's preparation on the clock.
pub fn bytes_in_one_call<'a>(haystack: &'a [u8], needle: &'a [u8]) -> Vec<Contender<'a>> {
    let mut contenders = bytes_forward(haystack, needle);
    contenders[0] = contender("eqfind", move || {
        digest(eqfind::find_iter(black_box(haystack), black_box(needle)))
    });
    contenders[1] = contender("memchr", move || {
        digest(memmem::find_iter(black_box(haystack), black_box(needle)))
    });
    contenders
}

/// A needle, and the haystacks in which to find its first match.
pub struct Task<'a> {
    pub needle: &'a [u8],
    pub haystacks: &'a [&'a [u8]],
}

/// Returns the contender that does `tasks` with `find`. `prepare` runs off the clock.
pub fn searcher<'a, P: 'a>(
    name: &'static str,
    tasks: &'a [Task<'a>],
    prepare: impl Fn(&'a [u8]) -> P,
    find: impl Fn(&P, &[u8]) -> Option<usize> + 'a,
) -> Contender<'a> {
    let prepared: Vec<P> = tasks.iter().map(|task| prepare(task.needle)).collect();
    contender(name, move || {
        let search = |(task, needle): (&Task, &P)| {
            digest(black_box(task.haystacks).iter().filter_map(|haystack| find(needle, haystack)))
        };
        tasks.iter().zip(&prepared).map(search).fold(0, u64::wrapping_add)
    })
}

pub fn first_prepared<'a>(tasks: &'a [Task<'a>]) -> Vec<Contender<'a>> {
    let mut contenders = vec![
        searcher("eqfind", tasks, Finder::new, |finder, text| finder.find(text)),
        searcher("memchr", tasks, memmem::Finder::new, |finder, text| finder.find(text)),
    ];
    contenders.extend(c_peers![
        searcher("StringZilla", tasks, black_box, |needle, text| sz::find(text, needle)),
        searcher("glibc", tasks, black_box, |needle, text| libc_memmem(text, needle)),
    ]);
    contenders
}

/// `black_box` keeps the compiler from preparing a needle once for all its haystacks.
pub fn first_in_one_call<'a>(tasks: &'a [Task<'a>]) -> Vec<Contender<'a>> {
    let mut contenders = vec![
        searcher("eqfind", tasks, black_box, |needle, text| eqfind::find(text, black_box(needle))),
        searcher("memchr", tasks, black_box, |needle, text| memmem::find(text, black_box(needle))),
    ];
    contenders.extend(c_peers![
        searcher("StringZilla", tasks, black_box, |needle, text| sz::find(text, black_box(needle))),
        searcher("glibc", tasks, black_box, |needle, text| libc_memmem(text, black_box(needle))),
    ]);
    contenders
}

pub fn first_backward<'a>(tasks: &'a [Task<'a>]) -> Vec<Contender<'a>> {
    let mut contenders = vec![
        searcher("eqfind", tasks, FinderRev::new, |finder, text| finder.rfind(text)),
        searcher("memchr", tasks, memmem::FinderRev::new, |finder, text| finder.rfind(text)),
    ];
    contenders.extend(c_peers![searcher("StringZilla", tasks, black_box, |needle, text| {
        sz::rfind(text, needle)
    }),]);
    contenders
}
