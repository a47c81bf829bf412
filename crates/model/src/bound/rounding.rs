//! Dual feasible functions: ways to round shares of a bin so that what fitted together still adds up to at most 1.

/// Shares are taken as this much smaller, since the verifier forgives a little.
const FORGIVEN: f64 = 1.0 - 1e-6;
/// The functions of Fekete and Schepers are tried up to this many steps.
const MOST_STEPS: u32 = 12;
/// At most so many of the small shares are tried as the threshold of Martello and Toth.
const MOST_THRESHOLDS: usize = 24;

#[derive(Clone, Copy)]
pub(super) enum Function {
    /// No k + 1 shares fit together that are each over 1 / (k + 1).
    Steps(f64),
    /// Nothing as large as this threshold fits beside a share that leaves less.
    Threshold(f64),
}

impl Function {
    pub(super) fn round(self, share: f64) -> f64 {
        match (self, share.min(1.0) * FORGIVEN) {
            (Self::Steps(k), share) => (share * (k + 1.0)).floor() / k,
            (Self::Threshold(least), share) if share > 1.0 - least => 1.0,
            (Self::Threshold(least), share) if share >= least => share,
            (Self::Threshold(_), _) => 0.0,
        }
    }
}

pub(super) fn functions(mut shares: Vec<f64>) -> impl Iterator<Item = Function> {
    shares.retain(|&share| share * FORGIVEN <= 0.5);
    shares.sort_unstable_by(f64::total_cmp);
    shares.dedup();
    let stride = shares.len() / MOST_THRESHOLDS + 1;
    let thresholds = shares.into_iter().step_by(stride).map(|share| share * FORGIVEN).chain([0.0, 0.5]);
    thresholds.map(Function::Threshold).chain((1..=MOST_STEPS).map(|steps| Function::Steps(steps.into())))
}

/// The greatest total of the shares under any of the functions. Each pair is a share and how often it counts.
pub(super) fn bins_for(mut shares: Vec<(f64, f64)>) -> f64 {
    shares.retain(|(share, _)| *share > 0.0 && share.is_finite());
    let total = |function: Function| shares.iter().map(|&(share, times)| function.round(share) * times).sum();
    functions(shares.iter().map(|&(share, _)| share).collect()).map(total).fold(0.0, f64::max)
}
