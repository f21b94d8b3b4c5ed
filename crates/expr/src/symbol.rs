//! Interned names. The interner is the only state that kernels share.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use once_cell::sync::Lazy;

use crate::sym;

/// A name such as `x`, `Plus` or `x$12`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol {
    stem: u32,
    /// The `12` of `x$12`, or 0. It is kept apart so that `Module` interns nothing.
    serial: u32,
}

static NAMES: boxcar::Vec<&'static str> = boxcar::Vec::new();
/// A tree, since leak checkers take a hash table that is never freed for lost memory.
static STEMS: Lazy<Mutex<BTreeMap<&'static str, u32>>> =
    Lazy::new(|| Mutex::new(sym::NAMES.iter().copied().zip(0..).collect()));

static QUALIFIED_GROUPS: AtomicU64 = AtomicU64::new(0);

impl Symbol {
    /// The number of groups that [`Symbol::group`] sorts symbols into.
    pub const GROUPS: usize = 64;
    /// The group of all symbols made by [`Symbol::numbered`].
    pub const NUMBERED_GROUP: usize = Self::GROUPS - 1;

    /// The group of the heads of p-adic numbers and series, and of nothing else.
    pub(crate) const INEXACT_GROUP: usize = 1;

    pub(crate) const fn known(index: u32) -> Self {
        Self { stem: index, serial: 0 }
    }

    pub fn new(name: &str) -> Self {
        let numbered = name.rsplit_once('$').and_then(|(stem, digits)| {
            let plain = !stem.is_empty() && digits.starts_with(|c| matches!(c, '1'..='9'));
            Some((stem, digits.parse().ok().filter(|_| plain)?))
        });
        let (stem, serial) = numbered.unwrap_or((name, 0));
        let symbol = Self { stem: intern(stem), serial };
        if stem.contains('`') {
            QUALIFIED_GROUPS.fetch_or(1 << symbol.group(), Relaxed);
        }
        symbol
    }

    /// The groups in which some name with a context has been read.
    pub fn qualified_groups() -> u64 {
        QUALIFIED_GROUPS.load(Relaxed)
    }

    /// Whether this is one of [`sym`].
    pub fn is_known(self) -> bool {
        self.serial == 0 && (self.stem as usize) < sym::NAMES.len()
    }

    /// The name without its context.
    pub fn short_name(self) -> Cow<'static, str> {
        let name = self.name();
        name.rfind('`').map(|end| name[end + 1..].to_owned()).map_or(name, Cow::Owned)
    }

    /// The symbol `name$serial`, for a positive `serial`.
    pub fn numbered(self, serial: u32) -> Self {
        Self { stem: self.stem, serial }
    }

    pub fn name(self) -> Cow<'static, str> {
        let index = self.stem as usize;
        let stem = sym::NAMES.get(index).unwrap_or_else(|| &NAMES[index - sym::NAMES.len()]);
        match self.serial {
            0 => Cow::Borrowed(stem),
            serial => Cow::Owned(format!("{stem}${serial}")),
        }
    }

    /// Every call records the groups of the symbols in it, which tells at a glance that a new
    /// definition cannot affect it. Symbols first seen close together are in different groups.
    #[inline]
    pub fn group(self) -> usize {
        match self.stem as usize {
            _ if self.serial != 0 => Self::NUMBERED_GROUP,
            _ if matches!(self, sym::O | sym::PAdicData | sym::SeriesData) => Self::INEXACT_GROUP,
            stem if stem < sym::NAMES.len() => 0,
            stem => 2 + stem % (Self::GROUPS - 3),
        }
    }
}

fn intern(name: &str) -> u32 {
    let mut stems = STEMS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&stem) = stems.get(name) {
        return stem;
    }
    let name: &'static str = Box::leak(name.into());
    let stem = u32::try_from(sym::NAMES.len() + NAMES.push(name)).expect("under 2^32 names");
    stems.insert(name, stem);
    stem
}

/// Dictionary order that ignores case, with lower case first on a tie.
pub(crate) fn dictionary_order(a: &str, b: &str) -> Ordering {
    let by_letter = if a.is_ascii() && b.is_ascii() {
        let lower = |byte: u8| byte.to_ascii_lowercase();
        a.bytes().map(lower).cmp(b.bytes().map(lower))
    } else {
        a.chars().flat_map(char::to_lowercase).cmp(b.chars().flat_map(char::to_lowercase))
    };
    by_letter.then_with(|| b.cmp(a))
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { dictionary_order(&self.name(), &other.name()) }
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
