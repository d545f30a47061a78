//! Reads the TOML files in which memchr and aho-corasick define their benchmarks.

use std::error::Error;
use std::io::{self, ErrorKind::NotFound};
use std::path::{Path, PathBuf};

use toml::{Table, Value};

pub fn read_text(path: &Path) -> io::Result<String> {
    let with_path =
        |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
    std::fs::read_to_string(path).map_err(with_path)
}

/// Reads each definition below `folder` with `read_case`. A case that needs a missing file is named and left
/// out, and any other fault is an error.
pub fn read_all<C>(
    folder: &Path,
    read_case: impl Fn(&Value) -> Result<C, Box<dyn Error>>,
) -> Result<Vec<C>, Box<dyn Error>> {
    let mut cases: Vec<C> = Vec::new();
    for file in files_under(folder)? {
        let definitions: Table = read_text(&file)?.parse()?;
        for definition in definitions.get("bench").and_then(Value::as_array).into_iter().flatten() {
            match read_case(definition) {
                Ok(case) => cases.push(case),
                Err(cause)
                    if cause
                        .downcast_ref::<io::Error>()
                        .is_some_and(|error| error.kind() == NotFound) =>
                {
                    eprintln!("left out a case in {}: {cause}", file.display());
                }
                Err(cause) => return Err(format!("{}: {cause}", file.display()).into()),
            }
        }
    }
    Ok(cases)
}

/// Every file below `folder`, in a fixed order.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>, Box<dyn Error>> {
    let mut files = Vec::new();
    for entry in folder.read_dir().map_err(|error| format!("{}: {error}", folder.display()))? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}
