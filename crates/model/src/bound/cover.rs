//! The fewest and the cheapest bins that hold a given amount.

/// Past this many choices, the rest of the search for the cheapest bins is bounded and not explored.
const MOST_CHOICES: usize = 20_000;

/// One bin type.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub holds: f64,
    pub cost: f64,
    pub count: usize,
}

impl Offer {
    /// How many are of use for `amount`.
    fn needed_for(&self, amount: f64) -> usize {
        ((amount / self.holds).ceil() as usize).clamp(1, self.count)
    }
}

/// With no more than `amount` in any one, so that none is infinite.
fn useful(offers: &[Offer], amount: f64) -> Vec<Offer> {
    let useful = offers.iter().filter(|offer| amount > 0.0 && offer.holds > 0.0 && offer.count > 0);
    useful.map(|offer| Offer { holds: offer.holds.min(amount), ..*offer }).collect()
}

pub(super) fn fewest(offers: &[Offer], amount: f64) -> usize {
    let mut offers = useful(offers, amount);
    offers.sort_by(|a, b| b.holds.total_cmp(&a.holds));
    let (mut left, mut bins) = (amount, 0_usize);
    for offer in offers {
        if left > 0.0 {
            let taken = offer.needed_for(left);
            left -= offer.holds * taken as f64;
            bins = bins.saturating_add(taken);
        }
    }
    bins
}

/// At most the cost of any bins that hold `amount`; that of all the bins if they do not hold it.
pub(super) fn cheapest(offers: &[Offer], amount: f64) -> f64 {
    let mut offers = useful(offers, amount);
    offers.sort_by(|a, b| (a.cost / a.holds).total_cmp(&(b.cost / b.holds)));
    let (mut best, mut choices) = (f64::INFINITY, 0);
    branch(&offers, amount, 0.0, &mut best, &mut choices);
    if best.is_finite() { best } else { offers.iter().map(|offer| offer.cost * offer.count as f64).sum() }
}

/// `offers` are sorted by their price for a unit, so the first bounds all that follow.
fn branch(offers: &[Offer], left: f64, spent: f64, best: &mut f64, choices: &mut usize) {
    let Some((offer, rest)) = offers.split_first() else { return };
    for taken in (0..=offer.needed_for(left)).rev() {
        let (left, spent) = (left - offer.holds * taken as f64, spent + offer.cost * taken as f64);
        if left <= 0.0 {
            *best = best.min(spent);
            continue;
        }
        let Some(next) = rest.first() else { return };
        let least = spent + left * next.cost / next.holds;
        *choices += 1;
        if least >= *best || *choices > MOST_CHOICES {
            *best = best.min(least);
            return;
        }
        branch(rest, left, spent, best, choices);
    }
}
