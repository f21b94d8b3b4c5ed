//! Packed monomials as values that can be added, ordered and hashed.

use crate::sparse::layout::{self, Monomial};
use std::hash::Hash;

pub trait Key: Clone + Ord + Hash + Send + Sync {
    fn load(words: &[u64]) -> Self;
    fn store(&self, words: &mut Vec<u64>);
    fn times(&self, other: &Self) -> Self;
}

impl Key for u64 {
    fn load(words: &[u64]) -> Self {
        words[0]
    }
    fn store(&self, words: &mut Vec<u64>) {
        words.push(*self);
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        self + other
    }
}

impl Key for u128 {
    fn load(words: &[u64]) -> Self {
        u128::from(words[0]) << 64 | u128::from(words[1])
    }
    fn store(&self, words: &mut Vec<u64>) {
        words.extend([(self >> 64) as u64, *self as u64]);
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        self + other
    }
}

impl Key for Monomial {
    fn load(words: &[u64]) -> Self {
        Monomial::from_slice(words)
    }
    fn store(&self, words: &mut Vec<u64>) {
        words.extend_from_slice(self);
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        layout::product(self, other)
    }
}
