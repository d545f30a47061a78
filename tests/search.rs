//! Every operation equals its definition, for each kind of symbol.

mod support;

use rand::RngExt;
use support::symbols::{Base, OnlyEq, Symbol, spell};
use support::{check, words};

fn check_near_misses<T: Symbol>(seed: u64) {
    let mut rng = words::seeded(seed);
    for round in 0..600 {
        let haystack_len = rng.random_range(0..[10, 70, 300, 1000, 6000][round % 5]);
        let needle_len = rng.random_range(0..[4, 12, 90][round % 3]);
        let (haystack, needle) = words::near_misses(&mut rng, haystack_len, needle_len);
        check::exact(&spell::<T>(&haystack), &spell::<T>(&needle));
    }
}

#[test]
fn primitives() {
    check_near_misses::<u8>(1);
    check_near_misses::<u16>(2);
    check_near_misses::<char>(3);
    check_near_misses::<i64>(4);
}

#[test]
fn small_plain_types() {
    check_near_misses::<OnlyEq>(5);
    check_near_misses::<Base>(6);
    check_near_misses::<[u8; 3]>(7);
}

#[test]
fn a_heap_type() {
    check_near_misses::<String>(8);
}

#[test]
fn every_short_pair() {
    for haystack in words::every_word(2, 9) {
        for needle in words::every_word(2, 5) {
            check::exact(&haystack, &needle);
        }
    }
}

#[test]
fn a_zero_sized_type() {
    for n in 0..80 {
        for m in [0, 1, 2, 3, 7, 64, 65] {
            check::exact(&vec![(); n], &vec![(); m]);
        }
    }
}
