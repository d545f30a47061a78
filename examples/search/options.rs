//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

pub const USAGE: &str = "usage: search [-i] [--words | --lines] [--] NEEDLE FILE";

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Text,
    Words,
    Lines,
}

pub struct Options {
    pub mode: Mode,
    pub ignore_case: bool,
    pub needle: String,
    pub file: PathBuf,
}

impl Options {
    /// `None` if help was asked for.
    pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Option<Self>, String> {
        let (mut mode, mut ignore_case, mut operands) = (Mode::Text, false, Vec::new());
        while let Some(argument) = arguments.next() {
            match argument.to_str() {
                Some("-h" | "--help") => return Ok(None),
                Some("-i") => ignore_case = true,
                Some("--") => operands.extend(arguments.by_ref()),
                Some("--words") if mode != Mode::Lines => mode = Mode::Words,
                Some("--lines") if mode != Mode::Words => mode = Mode::Lines,
                Some("--words" | "--lines") => {
                    return Err(format!("--words and --lines exclude each other\n{USAGE}"));
                }
                Some(flag) if flag.len() > 1 && flag.starts_with('-') => {
                    return Err(format!("unknown flag {flag}\n{USAGE}"));
                }
                _ => operands.push(argument),
            }
        }
        let [needle, file] = <[OsString; 2]>::try_from(operands)
            .map_err(|_| format!("expected one NEEDLE and one FILE\n{USAGE}"))?;
        let needle = needle.into_string().map_err(|_| "the needle is not valid Unicode")?;
        if needle.is_empty() || mode == Mode::Words && needle.trim().is_empty() {
            return Err("the needle is empty".into());
        }
        Ok(Some(Self { mode, ignore_case, needle, file: file.into() }))
    }
}
