//! The paper's O(m log m) Algorithm 1, to compare with the library's Algorithm 2.

/// The leftmost critical point of a word whose period is above 1.
pub fn critical_point<T>(word: &[T], same: &impl Fn(&T, &T) -> bool) -> usize {
    let z = z_array(&word.iter().collect::<Vec<&T>>(), same);
    let below_period = (1..word.len()).take_while(|&shift| shift + z[shift] < word.len());
    let mut cut = below_period.map(|shift| z[shift]).max().unwrap_or(0) + 1;
    while let Some(period) = internal_period(word, cut, same) {
        while cut - 1 + period < word.len() && same(&word[cut - 1], &word[cut - 1 + period]) {
            cut += 1;
        }
    }
    cut
}

fn internal_period<T>(word: &[T], cut: usize, same: &impl Fn(&T, &T) -> bool) -> Option<usize> {
    let widest = cut.min(word.len() - cut);
    let mut window = 0;
    while window < widest {
        window = (2 * window).clamp(1, widest);
        let right_then_left: Vec<&T> =
            word[cut..cut + window].iter().chain(&word[cut - window..cut]).collect();
        let z = z_array(&right_then_left, same);
        if let Some(period) = (1..=window).find(|&period| z[2 * window - period] == period) {
            return Some(period);
        }
    }
    None
}

fn z_array<T>(word: &[&T], same: &impl Fn(&T, &T) -> bool) -> Vec<usize> {
    let mut z = vec![0; word.len()];
    let (mut start, mut end) = (0, 0);
    for at in 1..word.len() {
        z[at] = if at < end { z[at - start].min(end - at) } else { 0 };
        if at + z[at] >= end {
            while at + z[at] < word.len() && same(word[at + z[at]], word[z[at]]) {
                z[at] += 1;
            }
            (start, end) = (at, at + z[at]);
        }
    }
    z
}
