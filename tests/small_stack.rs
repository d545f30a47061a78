//! A search for one needle fits in a small thread, even in a debug build.
//!
//! Optimized frames are far smaller, so `.ci/run` also runs this test with `--profile dev`.
#![cfg(not(target_family = "wasm"))]

use eqfind::{Finder, find_iter, rfind_iter};

const STACK_BYTES: usize = 48 * 1024;

#[test]
fn each_kernel_fits_in_48_kb() {
    // In the Thue-Morse word, probes keep failing, so a long search tries each number of them.
    let bytes =
        Vec::from_iter((0..100_000_u32).map(|index| b"ab"[index.count_ones() as usize % 2]));
    let ids = Vec::from_iter(bytes.iter().map(|&byte| u32::from(byte)));
    let search = move || {
        for n in [30, 100, 200, bytes.len()] {
            for m in [1, 2, 3, 5, 20, 90, 900].into_iter().filter(|&m| m < n) {
                let (haystack, needle) = (&bytes[..n], &bytes[..m]);
                let count = find_iter(haystack, needle).count();
                assert!(count > 0 && rfind_iter(haystack, needle).count() == count);
                assert_eq!(find_iter(&ids[..n], &ids[..m]).count(), count);
                assert_eq!(
                    Finder::new(needle).find_iter(haystack).map(|_| 1).sum::<usize>(),
                    count
                );
                assert_eq!(Finder::ignore_ascii_case(needle).find_iter(haystack).count(), count);
            }
        }
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(search).unwrap().join().unwrap();
}
