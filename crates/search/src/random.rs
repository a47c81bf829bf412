//! The one generator of the search, which gives the same numbers on any machine.

pub(crate) type Random = rand_xoshiro::Xoshiro256PlusPlus;
