//! What the tests share. Each test binary uses a part of it.
#![allow(dead_code)]

pub mod algorithm_1;
pub mod check;
pub mod lawless;
pub mod long_sets;
pub mod occurrences;
pub mod oracle;
pub mod sets;
pub mod symbols;
pub mod text;
pub mod words;
