//! Each library's way to search many haystacks for a first match.

use std::hint::black_box;

use eqfind::{Finder, FinderRev};
use memchr::memmem;

use crate::c_peers::c_peers;
use crate::race::{Contender, contender, digest};

pub struct Task<'a> {
    pub needle: &'a [u8],
    pub haystacks: &'a [&'a [u8]],
}

/// `prepare` runs off the clock.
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

pub fn prepared<'a>(tasks: &'a [Task<'a>]) -> Vec<Contender<'a>> {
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
pub fn one_call<'a>(tasks: &'a [Task<'a>]) -> Vec<Contender<'a>> {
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

pub fn backward<'a>(tasks: &'a [Task<'a>]) -> Vec<Contender<'a>> {
    let mut contenders = vec![
        searcher("eqfind", tasks, FinderRev::new, |finder, text| finder.rfind(text)),
        searcher("memchr", tasks, memmem::FinderRev::new, |finder, text| finder.rfind(text)),
    ];
    contenders.extend(c_peers![searcher("StringZilla", tasks, black_box, |needle, text| {
        sz::rfind(text, needle)
    }),]);
    contenders
}
