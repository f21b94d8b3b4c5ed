//! Subsets of a given size.

/// The ascending choices of `size` numbers below `count`, in lexicographic order.
pub fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors((size <= count).then(|| Vec::from_iter(0..size)), move |subset| {
        let place = (0..size).rfind(|&i| subset[i] < count - size + i)?;
        Some(subset[..place].iter().copied().chain(subset[place] + 1..).take(size).collect())
    })
}
