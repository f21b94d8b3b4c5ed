//! One pass over a numeric expression, at one working precision.

use std::f64::consts::LOG2_10;

use habicht_rings::Rational;
use habicht_rings::ball::{Ball, Balls, Rectangle, Rectangles};

use super::root_sum;
use crate::{Expr, Number, Symbol, bridge, deep, sym};

/// The most bits that are added for the sake of very large or very small intermediate values.
const WIDEST_SPAN: u64 = 1 << 18;

type Function = fn(&Rectangles, &Rectangle) -> Option<Rectangle>;

/// The functions of one argument that have a numerical value.
pub(super) fn function(head: Symbol) -> Option<Function> {
    Some(match head {
        sym::Abs => |r, z| Some(r.abs(z)?.into()),
        sym::Re => |_, z| Some(z.re.clone().into()),
        sym::Im => |_, z| Some(z.im.clone().into()),
        sym::Conjugate => |_, z| Some(z.conjugate()),
        sym::Arg => |r, z| Some(r.arg(z)?.into()),
        sym::Sign => |r, z| r.sign(z),
        sym::Log => |r, z| r.log(z),
        sym::Cos => |r, z| Some(r.cosh_sinh(&z.times_i())?.0),
        sym::Sin => |r, z| Some(r.cosh_sinh(&z.times_i())?.1.over_i()),
        sym::Sec => |r, z| r.reciprocal(&r.cosh_sinh(&z.times_i())?.0),
        sym::Csc => |r, z| r.reciprocal(&r.cosh_sinh(&z.times_i())?.1.over_i()),
        sym::Tan => |r, z| Some(r.tanh(&z.times_i())?.over_i()),
        sym::Cot => |r, z| r.reciprocal(&r.tanh(&z.times_i())?.over_i()),
        sym::Cosh => |r, z| Some(r.cosh_sinh(z)?.0),
        sym::Sinh => |r, z| Some(r.cosh_sinh(z)?.1),
        sym::Sech => |r, z| r.reciprocal(&r.cosh_sinh(z)?.0),
        sym::Csch => |r, z| r.reciprocal(&r.cosh_sinh(z)?.1),
        sym::Tanh => |r, z| r.tanh(z),
        sym::Coth => |r, z| r.reciprocal(&r.tanh(z)?),
        sym::ArcSin => |r, z| r.arcsin(z),
        sym::ArcCos => |r, z| r.arccos(z),
        sym::ArcTan => |r, z| r.arctan(z),
        sym::ArcCot => |r, z| r.arccot(z),
        sym::ArcSinh => |r, z| r.arcsinh(z),
        sym::ArcCosh => |r, z| r.arccosh(z),
        sym::ArcTanh => |r, z| r.arctanh(z),
        _ => return None,
    })
}

pub(super) struct Pass<'a> {
    rectangles: Rectangles<'a>,
    /// Whether a part that no bits tell from zero is put to the exact test.
    proves_zeros: bool,
    /// How many bits the sizes of the intermediate values suggest may cancel.
    pub span: u64,
    /// The root at which the form of a `RootSum` is being enclosed.
    slot: Option<Rectangle>,
}

impl<'a> Pass<'a> {
    pub fn new(balls: Balls<'a>, proves_zeros: bool) -> Self {
        Pass { rectangles: Rectangles(balls), proves_zeros, span: 0, slot: None }
    }

    pub fn enclose(&mut self, expr: &Expr) -> Option<Rectangle> {
        let mut z = deep(|| self.of_parts(expr))?;
        for part in [&z.re, &z.im].into_iter().filter(|part| part.excludes_zero()) {
            self.note_span(part.magnitude().unsigned_abs());
        }
        if self.proves_zeros && expr.as_call().is_some() && self.slot.is_none() {
            self.prove_zeros(expr, &mut z);
        }
        Some(z)
    }

    fn note_span(&mut self, bits: u64) {
        if bits <= WIDEST_SPAN {
            // Terms up to the third order may cancel, as in sin x - x.
            self.span = self.span.max((3 * bits).min(WIDEST_SPAN));
        }
    }

    fn prove_zeros(&self, expr: &Expr, z: &mut Rectangle) {
        let Balls { bits, budget } = self.rectangles.0;
        let is_suspect = |part: &Ball| {
            !part.excludes_zero() && !part.is_zero() && part.magnitude() < -(bits as i64) / 4
        };
        let is_zero = |expr: &Expr| bridge::is_zero(expr, budget).unwrap_or(false);
        if !z.excludes_zero() {
            if (is_suspect(&z.re) || is_suspect(&z.im)) && is_zero(expr) {
                *z = Rectangle::integer(0);
            }
            return;
        }
        for (head, part) in [(sym::Re, &mut z.re), (sym::Im, &mut z.im)] {
            if is_suspect(part) && is_zero(&Expr::call(head, [expr.clone()])) {
                *part = Ball::integer(0);
            }
        }
    }

    fn real(&self, number: &Number) -> Option<Ball> {
        let centre = self.rectangles.0.rational(&number.real_value());
        let Number::Decimal(real) = number else { return Some(centre) };
        let log2_error = -real.accuracy() * LOG2_10;
        let leading = Rational::from_f64((log2_error - log2_error.floor()).exp2())?;
        let error = self.rectangles.0.interval(&-&leading, &leading);
        Some(self.rectangles.0.add(&centre, &error.scale_by_two(log2_error.floor() as i64)))
    }

    fn number(&self, number: &Number) -> Option<Rectangle> {
        let Number::Complex(z) = number else { return Some(self.real(number)?.into()) };
        let (re, im) = (self.real(&z.0)?, self.real(&z.1)?);
        // An inexact zero beside digits puts the number on an axis, and so on one side of a cut.
        let along = || Rectangle::from(self.rectangles.0.add(&re, &im));
        Some(match (z.0.is_zero(), z.1.is_zero()) {
            (false, true) => along(),
            (true, false) => along().times_i(),
            _ => Rectangle { re, im },
        })
    }

    fn of_parts(&mut self, expr: &Expr) -> Option<Rectangle> {
        let balls = &{ self.rectangles.0 };
        let constant = match expr {
            Expr::Number(number) => return self.number(number),
            Expr::Symbol(sym::Pi) => balls.pi(),
            Expr::Symbol(sym::E) => balls.e(),
            Expr::Symbol(sym::Degree) => balls.divide(&balls.pi()?, &Ball::integer(180)),
            Expr::Symbol(sym::GoldenRatio) => {
                Some(balls.add(&Ball::integer(1), &balls.sqrt(&Ball::integer(5))?).scale_by_two(-1))
            }
            _ if expr.has_head(sym::Root) => match bridge::root_of(expr, balls.budget).ok()? {
                Some(root) => root.enclose(balls).ok(),
                None => root_sum::transcendental_root(expr, balls),
            },
            _ if expr.has_head(sym::RootSum) => return self.root_sum(expr),
            _ if expr.has_head(sym::Slot) => return self.slot.clone(),
            _ => return self.call(expr.call_head()?, expr.args()),
        };
        constant.map(Rectangle::from)
    }

    fn root_sum(&mut self, expr: &Expr) -> Option<Rectangle> {
        let ([polynomial, form], r) = (root_sum::bodies(expr)?, self.rectangles);
        let (roots, outer) = (root_sum::roots(polynomial, &r.0)?, self.slot.take());
        let (mut sum, mut is_real) = (Some(Rectangle::integer(0)), true);
        for root in roots {
            let is_on_axis = root.is_real();
            self.slot = Some(root.into());
            let term = self.enclose(form);
            is_real &= !is_on_axis || term.as_ref().is_some_and(Rectangle::is_real);
            sum = sum.zip(term).map(|(sum, term)| r.add(&sum, &term));
        }
        self.slot = outer;
        let is_real = is_real && self.is_mirrored(polynomial) && self.is_mirrored(form);
        sum.map(|sum| if is_real { sum.re.into() } else { sum })
    }

    /// Whether a function of the slot takes conjugate values at conjugate points off the real axis.
    fn is_mirrored(&mut self, body: &Expr) -> bool {
        let slot = root_sum::slot();
        // A quotient of linear polynomials with real coefficients is real only on the axis.
        let is_linear = |side: &Expr| {
            let is_term = |term: &Expr| {
                term.operands(sym::Times).iter().all(|f| *f == slot || !f.contains(&slot))
            };
            side.operands(sym::Plus).iter().all(is_term)
        };
        let misses_cut = |z: &Expr| {
            let moving = z.operands(sym::Times).iter().filter(|factor| factor.contains(&slot));
            match Vec::from_iter(moving.map(Expr::split_exponent))[..] {
                [(a, e)] => is_linear(a) && e.is_none_or(|e| e.as_i64() == Some(-1)),
                [(a, None), (b, Some(e))] | [(b, Some(e)), (a, None)] => {
                    is_linear(a) && is_linear(b) && e.as_i64() == Some(-1)
                }
                _ => false,
            }
        };
        deep(|| match (body.call_head(), body.args()) {
            _ if *body == slot => true,
            _ if !body.contains(&slot) => self.enclose(body).is_some_and(|z| z.is_real()),
            (Some(sym::Plus | sym::Times), parts) => {
                parts.iter().all(|part| self.is_mirrored(part))
            }
            (Some(sym::Power), [base, exponent]) if exponent.as_integer().is_some() => {
                self.is_mirrored(base)
            }
            (Some(sym::Log), [z]) => misses_cut(z) && self.is_mirrored(z),
            _ => false,
        })
    }

    fn call(&mut self, head: Symbol, args: &[Expr]) -> Option<Rectangle> {
        let r = self.rectangles;
        match (head, args) {
            (sym::Plus, terms) => terms.iter().try_fold(Rectangle::integer(0), |sum, term| {
                Some(r.add(&sum, &self.enclose(term)?))
            }),
            (sym::Times, factors) => {
                factors.iter().try_fold(Rectangle::integer(1), |product, factor| {
                    r.multiply(&product, &self.enclose(factor)?)
                })
            }
            (sym::Power, [Expr::Symbol(sym::E), exponent]) => r.exp(&self.enclose(exponent)?),
            (sym::Power, [base, Expr::Number(exponent)])
                if exponent.is_real() && !matches!(exponent, Number::Decimal(_)) =>
            {
                r.rational_power(&self.enclose(base)?, &exponent.real_value())
            }
            (sym::Power, [base, exponent]) => {
                r.power(&self.enclose(base)?, &self.enclose(exponent)?)
            }
            (_, [argument]) => {
                let z = self.enclose(argument)?;
                if matches!(head, sym::Tanh | sym::Coth | sym::Tan | sym::Cot) {
                    // They hide an exponential of their argument.
                    self.note_span(1 << (z.magnitude() - 3).clamp(0, 62));
                }
                function(head)?(&r, &z)
            }
            _ => None,
        }
    }
}
