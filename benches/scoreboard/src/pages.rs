//! Makes the tables of `README.md` and `docs/performance.md` from the published figures.
//!
//! A page marks the place of a table with two comments, and everything between them is replaced.
//! The first names a group of rows, or the headlines:
//!
//! ```text
//! <!-- scoreboard: one needle in bytes -->
//! <!-- end -->
//! ```
//!
//! A table has columns for each platform that has figures. Figures from two machines never share a
//! table, so a place gets one table for each machine.

use std::error::Error;

use crate::published::{HEADLINES, Line, Published, distinct, figure_at, in_repository, peers_of};
use crate::report::Figure;
use crate::suites::read_text;
use crate::{chart, rows, sweeps};

/// The group of every figure that is measured with `--platform`.
pub const OTHER_PLATFORMS: &str = "other platforms";

const PAGES: [&str; 2] = ["README.md", "docs/performance.md"];
const CHART: &str = "docs/scoreboard.svg";
const START: &str = "<!-- scoreboard: ";
const END: &str = "<!-- end -->";

/// The columns of a table that follow the name of the work.
struct Layout {
    has_peers: bool,
    /// The headings of a platform's columns after the first, which has the platform's name.
    further_headings: &'static [&'static str],
    /// Returns the cells of a platform's columns.
    cells: fn(&Figure) -> Vec<String>,
}

const HEADLINE_LAYOUT: Layout = Layout {
    has_peers: true,
    further_headings: &[],
    cells: |figure| vec![chart::as_factor(figure.mean)],
};

const ROW_LAYOUT: Layout = Layout {
    has_peers: true,
    further_headings: &["cases lost"],
    cells: |figure| vec![mean_and_worst(figure), format!("{} of {}", figure.lost, figure.cases)],
};

const PLATFORM_LAYOUT: Layout = Layout {
    has_peers: false,
    further_headings: &[],
    cells: |figure| vec![mean_and_worst(figure)],
};

const SWEEP_LAYOUT: Layout = Layout {
    has_peers: false,
    further_headings: &["from"],
    cells: |figure| vec![format!("{:.2}", figure.worst), figure.worst_case.clone()],
};

pub fn write(published: &Published) -> Result<(), Box<dyn Error>> {
    for (file, content) in contents(published)? {
        std::fs::write(in_repository(file), content)?;
    }
    Ok(())
}

/// Fails if [`write`] would change a file.
pub fn check(published: &Published) -> Result<(), Box<dyn Error>> {
    for (file, content) in contents(published)? {
        if read_text(&in_repository(file))? != content {
            return Err(format!("{file} disagrees with scoreboard.tsv: use --write-pages").into());
        }
    }
    Ok(())
}

/// Returns each file that shows figures, with what it should hold. Fails if a figure or a headline
/// would silently be missing.
fn contents(published: &Published) -> Result<Vec<(&'static str, String)>, Box<dyn Error>> {
    let mut contents = vec![(CHART, chart::draw(published))];
    for file in PAGES {
        let page = fill(&read_text(&in_repository(file))?, published);
        contents.push((file, page.ok_or(format!("{file} has a table with no {END}"))?));
    }
    for group in distinct(&published.lines, |line| &line.figure.group) {
        let marker = format!("{START}{group} -->");
        if !contents.iter().any(|(_, content)| content.contains(&marker)) {
            return Err(format!("no page has {marker}").into());
        }
    }
    for (work, _) in HEADLINES {
        if !rows::GROUPS.iter().flat_map(|group| group.rows).any(|row| row.work == work) {
            return Err(format!("the headline {work:?} is no row").into());
        }
    }
    Ok(contents)
}

/// Returns `page` with new tables at its marked places, or `None` if a place has no end.
fn fill(page: &str, published: &Published) -> Option<String> {
    let mut sections = page.split(START);
    let mut filled = String::from(sections.next()?);
    for section in sections {
        let (name, rest) = section.split_once(" -->")?;
        let (_, rest) = rest.split_once(END)?;
        let (lines, layout) = match name {
            "headlines" => (published.headlines(), HEADLINE_LAYOUT),
            OTHER_PLATFORMS => (published.group(name), PLATFORM_LAYOUT),
            sweeps::GROUP => (published.group(name), SWEEP_LAYOUT),
            _ => (published.group(name), ROW_LAYOUT),
        };
        filled += &format!("{START}{name} -->\n\n");
        for machine in distinct(&lines, |line| &line.machine) {
            let own = Vec::from_iter(lines.iter().filter(|line| line.machine == machine).cloned());
            filled += &format!("{}\n*On {machine}.*\n\n", table(&own, &layout));
        }
        filled += END;
        filled += rest;
    }
    Some(filled)
}

fn table(lines: &[Line], layout: &Layout) -> String {
    let platforms = distinct(lines, |line| &line.platform);
    let mut headings = vec!["work"];
    headings.extend(layout.has_peers.then_some("peers"));
    for platform in &platforms {
        headings.push(platform);
        headings.extend(layout.further_headings);
    }
    let mut table = format!("| {} |\n|{}\n", headings.join(" | "), " --- |".repeat(headings.len()));
    for work in distinct(lines, |line| &line.figure.work) {
        let mut cells = vec![work.to_owned()];
        cells.extend(layout.has_peers.then(|| peers_of(lines, work).to_owned()));
        for platform in &platforms {
            cells.extend(match figure_at(lines, platform, work) {
                Some(figure) => (layout.cells)(figure),
                None => vec!["not run".into(); 1 + layout.further_headings.len()],
            });
        }
        table += &format!("| {} |\n", cells.join(" | "));
    }
    table
}

fn mean_and_worst(figure: &Figure) -> String {
    let rounded = |ratio: f64| format!("{ratio:.*}", if ratio < 10.0 { 2 } else { 0 });
    format!("{} / {}", rounded(figure.mean), rounded(figure.worst))
}
