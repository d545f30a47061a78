//! The peers that are written in C, which only the feature `c-peers` builds.
//!
//! A row names StringZilla and libc only inside [`c_peers!`], and so compiles for any target.

#[cfg(feature = "c-peers")]
pub use stringzilla::sz;

/// Makes a `Vec` of the given contenders, which may use `sz`, `libc_memchr` and `libc_memmem`.
/// Without the feature the `Vec` is empty, and the contenders are not compiled.
macro_rules! c_peers {
    ($($contender:expr),* $(,)?) => {{
        #[cfg(feature = "c-peers")]
        let contenders = {
            #[allow(unused_imports, reason = "few lists need all three")]
            use $crate::c_peers::{libc_memchr, libc_memmem, sz};
            vec![$($contender),*]
        };
        #[cfg(not(feature = "c-peers"))]
        let contenders = Vec::<$crate::race::Contender>::new();
        contenders
    }};
}
pub(crate) use c_peers;

#[cfg(feature = "c-peers")]
pub fn libc_memchr(haystack: &[u8], byte: u8) -> Option<usize> {
    // SAFETY: the pointer is valid for the length that goes with it.
    let found = unsafe { libc::memchr(haystack.as_ptr().cast(), byte.into(), haystack.len()) };
    (!found.is_null()).then(|| found.addr() - haystack.as_ptr().addr())
}

#[cfg(feature = "c-peers")]
pub fn libc_memmem(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    // SAFETY: each pointer is valid for the length that goes with it.
    let found = unsafe {
        libc::memmem(haystack.as_ptr().cast(), haystack.len(), needle.as_ptr().cast(), needle.len())
    };
    (!found.is_null()).then(|| found.addr() - haystack.as_ptr().addr())
}
