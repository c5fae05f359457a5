//! Sets of cities, as bit masks.

/// The set that has just `city`.
#[inline]
pub(super) fn only(city: usize) -> usize {
    1 << city
}

#[inline]
pub(super) fn contains(set: usize, city: usize) -> bool {
    set & only(city) != 0
}

/// Returns `set` without `member`, which must be in it.
#[inline]
pub(super) fn without(set: usize, member: usize) -> usize {
    set ^ only(member)
}

/// How many cities of `set` are lower than `city`.
#[inline]
pub(super) fn rank(set: usize, city: usize) -> usize {
    (set & (only(city) - 1)).count_ones() as usize
}

/// The cities in a set, from the lowest.
#[inline]
pub(super) fn members(mut set: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if set == 0 {
            return None;
        }
        let lowest = set.trailing_zeros() as usize;
        set = without(set, lowest);
        Some(lowest)
    })
}
