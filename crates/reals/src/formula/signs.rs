//! Sets of signs, which stand for the six relations to zero.

use std::ops::{BitAnd, BitOr, Neg, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Signs = Signs(0);
    pub const NEGATIVE: Signs = Signs(1);
    pub const ZERO: Signs = Signs(2);
    pub const NONPOSITIVE: Signs = Signs(3);
    pub const POSITIVE: Signs = Signs(4);
    pub const NONZERO: Signs = Signs(5);
    pub const NONNEGATIVE: Signs = Signs(6);
    pub const ANY: Signs = Signs(7);
    pub const RELATIONS: [Signs; 6] = [Signs(2), Signs(4), Signs(1), Signs(6), Signs(3), Signs(5)];

    pub fn of(sign: i32) -> Signs {
        Signs(1 << (sign.signum() + 1))
    }

    pub fn has(self, sign: i32) -> bool {
        self & Signs::of(sign) != Signs::NONE
    }

    pub fn is_within(self, other: Signs) -> bool {
        self & other == self
    }

    /// The signs of its numbers times a number with this sign, which is not zero.
    pub fn times(self, sign: i32) -> Signs {
        if sign < 0 { -self } else { self }
    }

    fn members(self) -> impl Iterator<Item = i32> {
        (-1..=1).filter(move |&sign| self.has(sign))
    }

    fn combined(self, other: Signs, each: impl Fn(i32, i32) -> Signs) -> Signs {
        let pairs = self.members().flat_map(|a| other.members().map(move |b| (a, b)));
        pairs.fold(Signs::NONE, |all, (a, b)| all | each(a, b))
    }

    pub fn of_product(self, other: Signs) -> Signs {
        self.combined(other, |a, b| Signs::of(a * b))
    }

    pub fn of_sum(self, other: Signs) -> Signs {
        self.combined(other, |a, b| if a * b < 0 { Signs::ANY } else { Signs::of(a + b) })
    }

    pub fn of_power(self, exponent: u64) -> Signs {
        if exponent % 2 == 1 { self } else { (self | -self) & Signs::NONNEGATIVE }
    }
}

impl BitAnd for Signs {
    type Output = Signs;
    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Signs;
    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Signs;
    fn not(self) -> Signs {
        Signs(self.0 ^ 7)
    }
}

impl Neg for Signs {
    type Output = Signs;
    fn neg(self) -> Signs {
        Signs(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2)
    }
}
