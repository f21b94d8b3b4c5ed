//! Arithmetic operators for every mix of owned integers, borrowed ones and `i64`.

use super::{Big, Integer, Small, large, signed};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Shl, Shr, Sub, SubAssign};
use std::sync::Arc;

impl Integer {
    /// Changes a big value that nothing else shares; returns whether this was one.
    #[inline]
    fn in_place(&mut self, change: impl FnOnce(&mut BigInt)) -> bool {
        let Big(shared) = &mut self.0 else { return false };
        let Some(value) = Arc::get_mut(shared) else { return false };
        change(value);
        if let Some(small) = value.to_i64() {
            self.0 = Small(small);
        }
        true
    }
}

macro_rules! additive {
    ($Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl $Op<&Integer> for &Integer {
            type Output = Integer;
            #[inline]
            fn $op(self, other: &Integer) -> Integer {
                match (&self.0, &other.0) {
                    (Small(a), Small(b)) => i128::from(*a).$op(i128::from(*b)).into(),
                    (_, Small(0)) => self.clone(),
                    _ => self.big().as_ref().$op(other.big().as_ref()).into(),
                }
            }
        }

        impl $Assign<&Integer> for Integer {
            #[inline]
            fn $assign(&mut self, other: &Integer) {
                if !self.in_place(|value| value.$assign(other.big().as_ref())) {
                    *self = (&*self).$op(other);
                }
            }
        }
    };
}

additive!(Add add AddAssign add_assign);
additive!(Sub sub SubAssign sub_assign);

impl Mul<&Integer> for &Integer {
    type Output = Integer;
    #[inline]
    fn mul(self, other: &Integer) -> Integer {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => (i128::from(*a) * i128::from(*b)).into(),
            (Small(1), _) => other.clone(),
            (_, Small(1)) => self.clone(),
            (Small(a), Big(b)) | (Big(b), Small(a)) => (b.as_ref() * a).into(),
            (Big(a), Big(b)) => {
                signed(a.sign() * b.sign(), large::multiply(a.magnitude(), b.magnitude()))
            }
        }
    }
}

impl MulAssign<&Integer> for Integer {
    #[inline]
    fn mul_assign(&mut self, other: &Integer) {
        if !other.to_i64().is_some_and(|word| self.in_place(|value| value.mul_assign(word))) {
            *self = &*self * other;
        }
    }
}

macro_rules! assigning {
    ($($Op:ident $op:ident $Assign:ident $assign:ident),*) => {$(
        impl $Op<&Integer> for Integer {
            type Output = Integer;
            #[inline]
            fn $op(mut self, other: &Integer) -> Integer {
                self.$assign(other);
                self
            }
        }

        impl $Assign<Integer> for Integer {
            #[inline]
            fn $assign(&mut self, other: Integer) {
                self.$assign(&other);
            }
        }

        impl $Assign<i64> for Integer {
            #[inline]
            fn $assign(&mut self, other: i64) {
                self.$assign(&Integer::small(other));
            }
        }
    )*};
}

assigning!(Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);

macro_rules! dividing {
    ($($Op:ident $op:ident $part:tt for $Left:ty),*) => {$(
        impl $Op<&Integer> for $Left {
            type Output = Integer;
            fn $op(self, other: &Integer) -> Integer {
                self.div_rem(other).$part
            }
        }
    )*};
}

dividing!(Div div 0 for Integer, Div div 0 for &Integer, Rem rem 1 for Integer, Rem rem 1 for &Integer);

macro_rules! owned_right {
    ($($Op:ident $op:ident),*) => {$(
        owned_right!(@one $Op $op Integer, Integer);
        owned_right!(@one $Op $op &Integer, Integer);
        owned_right!(@one $Op $op Integer, i64);
        owned_right!(@one $Op $op &Integer, i64);
    )*};
    (@one $Op:ident $op:ident $Left:ty, $Right:ty) => {
        impl $Op<$Right> for $Left {
            type Output = Integer;
            #[inline]
            fn $op(self, other: $Right) -> Integer {
                self.$op(&Integer::from(other))
            }
        }
    };
}

owned_right!(Add add, Sub sub, Mul mul, Div div, Rem rem);

impl Neg for Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        match self.0 {
            Small(value) => (-i128::from(value)).into(),
            Big(_) => (-self.into_bigint()).into(),
        }
    }
}

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        -self.clone()
    }
}

impl Shl<u64> for &Integer {
    type Output = Integer;
    fn shl(self, bits: u64) -> Integer {
        match self.0 {
            Small(value) if bits < 64 => (i128::from(value) << bits).into(),
            _ => (self.big().as_ref() << bits).into(),
        }
    }
}

/// Rounds down.
impl Shr<u64> for &Integer {
    type Output = Integer;
    fn shr(self, bits: u64) -> Integer {
        match &self.0 {
            Small(value) => (value >> bits.min(63)).into(),
            Big(_) if bits == 0 => self.clone(),
            Big(value) => (value.as_ref() >> bits).into(),
        }
    }
}

impl Shl<u64> for Integer {
    type Output = Integer;
    fn shl(self, bits: u64) -> Integer {
        &self << bits
    }
}

impl Shr<u64> for Integer {
    type Output = Integer;
    fn shr(self, bits: u64) -> Integer {
        &self >> bits
    }
}
