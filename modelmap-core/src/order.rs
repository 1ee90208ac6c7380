//! A stable sort that is compiled once.
//!
//! Each call of the standard library's adds a copy of it to every user's clean build, and so does each
//! kind of `BTreeMap`.

use std::cmp::Ordering;

pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

/// The items in order, each once.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    sort(&mut items);
    items.dedup();
    items
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let partners = swaps(items.len(), &|a, b| compare(&items[a], &items[b]));
    for (position, partner) in partners.into_iter().enumerate() {
        items.swap(position, partner);
    }
}

/// For each position in turn, the one to swap it with.
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<_> = (0..length).collect();
    sources.sort_by(|a, b| compare(*a, *b));
    for position in 0..length {
        // An earlier swap has moved the item on, to where that swap took its own from.
        while sources[position] < position {
            sources[position] = sources[sources[position]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_short_list_is_sorted_as_the_standard_library_sorts_it() {
        for digits in 0..5_u32.pow(6) {
            let mut ours: Vec<_> = (0..6).map(|place| (digits / 5_u32.pow(place) % 5, place)).collect();
            let mut standard = ours.clone();
            super::sort_by_key(&mut ours, |(key, _)| *key);
            standard.sort_by_key(|(key, _)| *key);
            assert_eq!(ours, standard);
        }
    }
}
