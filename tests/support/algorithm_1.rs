//! The paper's O(m log m) Algorithm 1, to compare with the library's Algorithm 2.

/// The leftmost critical point of a sequence whose period is above 1.
pub fn critical_point<T>(sequence: &[T], same: &impl Fn(&T, &T) -> bool) -> usize {
    let z = z_array(&sequence.iter().collect::<Vec<&T>>(), same);
    let below_period = (1..sequence.len()).take_while(|&shift| shift + z[shift] < sequence.len());
    let mut cut = below_period.map(|shift| z[shift]).max().unwrap_or(0) + 1;
    while let Some(period) = internal_period(sequence, cut, same) {
        while cut - 1 + period < sequence.len()
            && same(&sequence[cut - 1], &sequence[cut - 1 + period])
        {
            cut += 1;
        }
    }
    cut
}

fn internal_period<T>(sequence: &[T], cut: usize, same: &impl Fn(&T, &T) -> bool) -> Option<usize> {
    let widest = cut.min(sequence.len() - cut);
    let mut window = 0;
    while window < widest {
        window = (2 * window).clamp(1, widest);
        let right_then_left: Vec<&T> =
            sequence[cut..cut + window].iter().chain(&sequence[cut - window..cut]).collect();
        let z = z_array(&right_then_left, same);
        if let Some(period) = (1..=window).find(|&period| z[2 * window - period] == period) {
            return Some(period);
        }
    }
    None
}

fn z_array<T>(sequence: &[&T], same: &impl Fn(&T, &T) -> bool) -> Vec<usize> {
    let mut z = vec![0; sequence.len()];
    let (mut start, mut end) = (0, 0);
    for at in 1..sequence.len() {
        z[at] = if at < end { z[at - start].min(end - at) } else { 0 };
        if at + z[at] >= end {
            while at + z[at] < sequence.len() && same(sequence[at + z[at]], sequence[z[at]]) {
                z[at] += 1;
            }
            (start, end) = (at, at + z[at]);
        }
    }
    z
}
