//! The attributes of symbols, under their names in the language.
#![allow(non_upper_case_globals)]

use habicht_expr::Expr;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Attributes: u16 {
        const Constant = 1;
        const Flat = 1 << 1;
        // Before its halves, so that they are not listed beside it.
        const HoldAll = Self::HoldFirst.bits() | Self::HoldRest.bits();
        const HoldAllComplete = 1 << 2;
        const HoldFirst = 1 << 3;
        const HoldRest = 1 << 4;
        const Listable = 1 << 5;
        const NHoldAll = Self::NHoldFirst.bits() | Self::NHoldRest.bits();
        const NHoldFirst = 1 << 6;
        const NHoldRest = 1 << 12;
        const NumericFunction = 1 << 7;
        const OneIdentity = 1 << 8;
        const Orderless = 1 << 9;
        const Protected = 1 << 10;
        // It hides nothing, but packages set it.
        const ReadProtected = 1 << 13;
        const SequenceHold = 1 << 11;
    }
}

impl Attributes {
    /// Reads one attribute or a list of them, or gives the part that is not one.
    pub fn from_expr(names: &Expr) -> Result<Self, &Expr> {
        let one = |name: &Expr| Self::from_name(&name.as_symbol()?.name());
        names.operands(habicht_expr::sym::List).iter().map(|name| one(name).ok_or(name)).collect()
    }

    pub fn to_expr(self) -> Expr {
        Expr::list(self.iter_names().map(|(name, _)| Expr::symbol(name)))
    }

    /// Whether the argument at `index` is passed unevaluated.
    pub fn holds(self, index: usize) -> bool {
        self.intersects(Self::HoldAllComplete.union(if index == 0 {
            Self::HoldFirst
        } else {
            Self::HoldRest
        }))
    }
}
