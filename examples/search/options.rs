//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

pub const USAGE: &str = "usage: search [-i] [-w | --words | --lines] [--] NEEDLE FILE";

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// The needle may match anywhere.
    Text,
    /// The needle matches as text, but may not start or end inside a word.
    WholeWords,
    /// The needle's words match whatever white space lies between them.
    Words,
    /// The needle's lines match whole lines.
    Lines,
}

impl Mode {
    /// Returns the mode that a flag has `chosen`, or an error if an earlier flag chose another.
    fn replaced_by(self, chosen: Self) -> Result<Self, String> {
        if self == Self::Text || self == chosen {
            Ok(chosen)
        } else {
            Err(format!("-w, --words and --lines exclude each other\n{USAGE}"))
        }
    }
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
                Some("-w") => mode = mode.replaced_by(Mode::WholeWords)?,
                Some("--words") => mode = mode.replaced_by(Mode::Words)?,
                Some("--lines") => mode = mode.replaced_by(Mode::Lines)?,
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
