//! `Debug` shows the needle and the position, and nothing of the haystack.

use eqfind::{Finder, FinderRev};

#[test]
fn finders_iterators_and_streams() {
    let (finder, haystack) = (Finder::new(&[7_u8]), [1, 7, 1, 7, 1]);
    let needle = "needle: [7], equivalence: Exact";
    assert_eq!(format!("{finder:?}"), format!("Finder {{ {needle} }}"));
    assert_eq!(format!("{:?}", FinderRev::new(&[7_u8])), format!("FinderRev {{ {needle} }}"));

    let mut matches = finder.find_iter(&haystack);
    matches.next();
    assert_eq!(format!("{matches:?}"), format!("FindIter {{ {needle}, position: Some(2) }}"));

    let mut stream = finder.into_stream();
    stream.push(&haystack);
    assert_eq!(
        format!("{stream:?}"),
        format!("StreamFinder {{ {needle}, position: 5, pending: 0 }}")
    );
}
