//! The compound node `head[arguments]`, with the summaries that make it cheap to ask about.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::packed::PackedSum;
use crate::{Expr, deep, sym};

/// `head[arguments]`.
#[derive(Clone)]
pub struct Call(Arc<Node>);

struct Node {
    head: Expr,
    arguments: Arguments,
    summary: Summary,
    /// Whether a constructor of `simplify` made this node, so that simplifying again is idle.
    simplified: bool,
    /// Whether it has been found to stand for an exact number.
    exact: AtomicBool,
    /// An evaluator's note of when it last found this node to be a value; 0 if never.
    stamp: AtomicU64,
    /// 0 until first needed.
    hash: AtomicU64,
}

enum Arguments {
    Nodes(Box<[Expr]>),
    Packed(Box<PackedSum>),
}

#[derive(Clone, Copy)]
pub(crate) struct Summary {
    pub groups: u64,
    pub depth: u32,
    pub size: u32,
}

impl Summary {
    fn of_call(head: &Expr, parts: &[Expr]) -> Self {
        let whole = parts.iter().map(Expr::summary).fold(head.summary(), |a, b| Self {
            groups: a.groups | b.groups,
            depth: a.depth.max(b.depth),
            size: a.size.saturating_add(b.size),
        });
        Self { depth: whole.depth.saturating_add(1), ..whole }
    }
}

impl Call {
    pub(crate) fn new(head: Expr, arguments: Vec<Expr>, simplified: bool) -> Self {
        let summary = Summary::of_call(&head, &arguments);
        Self::from_parts(head, Arguments::Nodes(arguments.into()), summary, simplified)
    }

    pub(crate) fn from_packed(sum: PackedSum) -> Self {
        let head = sym::Plus.into();
        let of_generators = Summary::of_call(&head, sum.generators());
        let summary = Summary {
            // A product and a power lie between the sum and a generator.
            depth: of_generators.depth.saturating_add(2),
            size: of_generators.size.saturating_add(sum.len().try_into().unwrap_or(u32::MAX)),
            ..of_generators
        };
        Self::from_parts(head, Arguments::Packed(Box::new(sum)), summary, true)
    }

    fn from_parts(head: Expr, arguments: Arguments, summary: Summary, simplified: bool) -> Self {
        let (exact, stamp, hash) = Default::default();
        Self(Arc::new(Node { head, arguments, summary, simplified, exact, stamp, hash }))
    }

    #[inline]
    pub fn head(&self) -> &Expr {
        &self.0.head
    }

    /// The arguments. A packed sum makes and keeps its term nodes now.
    #[inline]
    pub fn args(&self) -> &[Expr] {
        match &self.0.arguments {
            Arguments::Nodes(nodes) => nodes,
            Arguments::Packed(sum) => sum.nodes(),
        }
    }

    /// One argument, without unpacking the others.
    pub fn arg(&self, index: usize) -> Expr {
        match &self.0.arguments {
            Arguments::Nodes(nodes) => nodes[index].clone(),
            Arguments::Packed(sum) => sum.term(index),
        }
    }

    /// The arguments one by one, without unpacking.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Expr> + ExactSizeIterator {
        (0..self.length()).map(|index| self.arg(index))
    }

    #[inline]
    pub fn length(&self) -> usize {
        match &self.0.arguments {
            Arguments::Nodes(nodes) => nodes.len(),
            Arguments::Packed(sum) => sum.len(),
        }
    }

    #[inline]
    pub fn packed(&self) -> Option<&PackedSum> {
        match &self.0.arguments {
            Arguments::Nodes(_) => None,
            Arguments::Packed(sum) => Some(sum),
        }
    }

    /// Whether [`Expr::plus`], [`Expr::times`] or [`Expr::power`] made this very node.
    pub fn is_simplified(&self) -> bool {
        self.0.simplified
    }

    pub(crate) fn is_known_exact(&self) -> bool {
        self.0.exact.load(Relaxed)
    }

    pub(crate) fn note_exact(&self) {
        self.0.exact.store(true, Relaxed);
    }

    #[inline]
    pub fn stamp(&self) -> u64 {
        self.0.stamp.load(Relaxed)
    }

    #[inline]
    pub fn set_stamp(&self, stamp: u64) {
        self.0.stamp.store(stamp, Relaxed);
    }

    /// Lets `change` edit one argument: in place if this node is not shared, so that filling a list
    /// entry by entry takes linear time. The node no longer counts as evaluated.
    pub fn edit_arg<T>(&mut self, index: usize, change: impl FnOnce(&mut Expr) -> T) -> T {
        if self.packed().is_some() || Arc::get_mut(&mut self.0).is_none() {
            *self = Self::new(self.head().clone(), self.args().to_vec(), false);
        }
        let Some(Node {
            head,
            arguments: Arguments::Nodes(nodes),
            summary,
            simplified,
            exact,
            stamp,
            hash,
        }) = Arc::get_mut(&mut self.0)
        else {
            unreachable!("the node was just made unpacked and unshared");
        };
        let old_size = nodes[index].size();
        let result = change(&mut nodes[index]);
        let new = nodes[index].summary();
        summary.groups |= new.groups;
        summary.depth = summary.depth.max(new.depth.saturating_add(1));
        summary.size = summary.size.saturating_sub(old_size).saturating_add(new.size);
        // With the group of a symbol that is gone, `Sin[1]` would not count as a number.
        if nodes.len() <= 16 {
            *summary = Summary::of_call(head, nodes);
        }
        (*simplified, *exact, *stamp, *hash) = Default::default();
        result
    }

    #[inline]
    pub(crate) fn is_same_node(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    #[inline]
    pub(crate) fn summary(&self) -> Summary {
        self.0.summary
    }
}

impl PartialEq for Call {
    fn eq(&self, other: &Self) -> bool {
        if self.is_same_node(other) {
            return true;
        }
        self.length() == other.length()
            && deep(|| {
                self.head() == other.head()
                    && match (&self.0.arguments, &other.0.arguments) {
                        (Arguments::Nodes(a), Arguments::Nodes(b)) => a == b,
                        (Arguments::Packed(a), Arguments::Packed(b)) if a.has_data_of(b) => true,
                        _ => self.iter().eq(other.iter()),
                    }
            })
    }
}

impl Eq for Call {}

impl Hash for Call {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if self.0.hash.load(Relaxed) == 0 {
            let mut hasher = DefaultHasher::new();
            deep(|| {
                self.head().hash(&mut hasher);
                self.iter().for_each(|argument| argument.hash(&mut hasher));
            });
            self.0.hash.store(hasher.finish() | 1, Relaxed);
        }
        state.write_u64(self.0.hash.load(Relaxed));
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // A shallow tree is dropped by plain recursion; a deep one on a stack that grows.
        if self.summary.depth > 32 {
            let head = std::mem::replace(&mut self.head, sym::Null.into());
            let arguments = std::mem::replace(&mut self.arguments, Arguments::Nodes([].into()));
            deep(|| drop((head, arguments)));
        }
    }
}
