use crate::abi::Position;
use crate::item::Item;
use crate::offer::Offer;
use crate::options::{OptionError, Options};

/// Decides where each item goes.
///
/// Evenkeel makes one value for each pass over the cargo, and offers it every copy in one bin after another.
/// It sees to weight limits and separations itself.
pub trait Rule: Sized + 'static {
    /// What jobs call it: up to 64 ASCII letters, digits, `-` and `_`.
    const NAME: &str;
    /// One line for `evenkeel rules`.
    const DESCRIPTION: &str;
    /// The keys that it takes in `[solver.options]`. A job with any other is refused.
    const OPTIONS: &[&str] = &[];

    /// Starts a pass.
    fn new(options: &Options) -> Result<Self, OptionError>;

    /// Rearranges the items, which come heaviest first. All copies of one are placed before the next.
    fn order(&mut self, _items: &mut [Item]) {}

    /// A free position, or `None` to decline the bin for this copy and for the item's remaining ones.
    fn place(&mut self, offer: &Offer) -> Option<Position>;
}
