//! The lengths that boxes in a line can add up to. Nothing between two of them is of any use.

/// In order, from 0 to `longest`. It is `None` if there are more than `most`.
pub(crate) fn sums(sides: &[f64], longest: f64, most: usize) -> Option<Vec<f64>> {
    let slack = 1e-9 * longest;
    // For each side, the first sum that it has not been added to.
    let (mut sums, mut next) = (vec![0.0], vec![0; sides.len()]);
    loop {
        let least = sides.iter().zip(&next).map(|(side, &from)| sums[from] + side).fold(f64::INFINITY, f64::min);
        if least > longest + slack {
            return Some(sums);
        }
        if sums.len() >= most {
            return None;
        }
        sums.push(least);
        sides.iter().zip(&mut next).for_each(|(side, from)| *from += usize::from(sums[*from] + side <= least + slack));
    }
}

/// The index of the greatest sum that is at most `length`.
pub(crate) fn floor(sums: &[f64], length: f64) -> usize {
    let slack = 1e-9 * sums[sums.len() - 1];
    sums.partition_point(|&sum| sum <= length + slack).saturating_sub(1)
}
