use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Numbers equal keys alike, from 0, in the order in which they first appear.
pub(crate) fn number<Key: Hash + Eq>(keys: impl IntoIterator<Item = Key>) -> Vec<usize> {
    let mut known = FxHashMap::default();
    let numbered = keys.into_iter().map(|key| {
        let next = known.len();
        *known.entry(key).or_insert(next)
    });
    numbered.collect()
}

/// Numbers keys from 0 in their own order, and counts the different ones.
pub(crate) fn rank(keys: impl Iterator<Item = u64> + Clone) -> (Vec<usize>, usize) {
    let mut sorted: Vec<u64> = keys.clone().collect();
    sorted.sort_unstable();
    sorted.dedup();
    (keys.map(|key| sorted.partition_point(|&known| known < key)).collect(), sorted.len())
}
