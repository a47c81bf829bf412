//! Dual feasible functions: ways to round shares of a bin so that what fitted together still adds up to at most 1.

/// Shares are taken as this much smaller, since the verifier forgives a little.
const FORGIVEN: f64 = 1.0 - 1e-6;
/// The functions of Fekete and Schepers are tried up to this many steps.
const MOST_STEPS: u32 = 12;
/// At most so many of the small shares are tried as the threshold of Martello and Toth.
const MOST_THRESHOLDS: usize = 24;

/// The greatest total of the shares under any of the functions. Each pair is a share and how often it counts.
pub(super) fn bins_for(mut shares: Vec<(f64, f64)>) -> f64 {
    shares.retain(|(share, _)| *share > 0.0 && share.is_finite());
    let total = |round: &dyn Fn(f64) -> f64| -> f64 {
        shares.iter().map(|&(share, times)| round(share.min(1.0) * FORGIVEN) * times).sum()
    };
    // No k + 1 shares fit together that are each over 1 / (k + 1).
    let stepped = (1..=MOST_STEPS).map(f64::from).map(|k| total(&|share| (share * (k + 1.0)).floor() / k));
    // Nothing as large as the threshold fits beside a share that leaves less.
    let thresholds = shares.iter().map(|&(share, _)| share * FORGIVEN).filter(|&share| share <= 0.5);
    let cut = thresholds.step_by(shares.len() / MOST_THRESHOLDS + 1).map(|least| {
        total(&|share| {
            if share > 1.0 - least {
                1.0
            } else if share >= least {
                share
            } else {
                0.0
            }
        })
    });
    stepped.chain(cut).fold(total(&|share| share), f64::max)
}
