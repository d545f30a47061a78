//! Reads the substring cases of memchr's own benchmark suite.

use std::error::Error;
use std::path::Path;

use toml::Value;

use crate::definitions::{self, read_text};

pub enum Model {
    /// Count the matches of one needle.
    Count,
    /// Search the haystack once for each needle.
    NeedlesInHaystack,
    /// Search for each needle in itself and in each needle after it.
    NeedlesInNeedles,
}

pub struct MemchrCase {
    pub name: String,
    pub model: Model,
    pub needles: Vec<Vec<u8>>,
    pub haystack: Vec<u8>,
    pub count: usize,
}

pub fn load(data: &Path) -> Result<Vec<MemchrCase>, Box<dyn Error>> {
    definitions::read_all(&data.join("definitions/memmem"), |definition: &Value| {
        read_case(data, definition)
    })
}

fn read_case(data: &Path, definition: &Value) -> Result<MemchrCase, Box<dyn Error>> {
    let field = |key: &str| definition.get(key).ok_or(format!("it has no {key}"));
    let content = |key: &str, folder: &str| -> Result<String, Box<dyn Error>> {
        match (field(key)?, field(key)?.get("path").and_then(Value::as_str)) {
            (Value::String(text), _) => Ok(text.clone()),
            (_, Some(path)) => Ok(read_text(&data.join(folder).join(path))?),
            _ => Err(format!("its {key} is neither text nor a path").into()),
        }
    };
    let needles = content("regex", "regexes")?;
    let per_line = || needles.lines().map(Vec::from).collect();
    let (model, needles) = match field("model")?.as_str() {
        Some("count") => (Model::Count, vec![needles.into_bytes()]),
        Some("needles-in-haystack") => (Model::NeedlesInHaystack, per_line()),
        Some("needles-in-needles") => (Model::NeedlesInNeedles, per_line()),
        other => return Err(format!("its model {other:?} is unknown").into()),
    };
    Ok(MemchrCase {
        name: field("name")?.as_str().ok_or("its name is no text")?.into(),
        model,
        needles,
        haystack: content("haystack", "haystacks")?.into_bytes(),
        count: field("count")?.as_integer().ok_or("its count is no number")?.try_into()?,
    })
}
