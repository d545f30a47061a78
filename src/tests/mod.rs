//! The tests that need [`instrument`](crate::instrument). All others are in `tests/`.

mod levels;
#[path = "../../tests/support/mod.rs"]
mod support;
mod work;

/// Runs `test` on each vector level that this machine has.
#[cfg(feature = "simd")]
fn on_each_level(test: impl Fn()) {
    use fearless_simd::Level;

    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let levels = [
        best.as_sse2().map(Level::Sse2),
        best.as_sse4_2().map(Level::Sse4_2),
        best.as_avx512().and(best.as_avx2()).map(Level::Avx2),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let levels: [Option<Level>; 0] = [];
    for level in levels.into_iter().flatten().chain([best]) {
        println!("on {level:?}");
        crate::instrument::LEVEL.set(Some(level));
        test();
    }
}

#[cfg(not(feature = "simd"))]
fn on_each_level(test: impl Fn()) {
    test();
}
