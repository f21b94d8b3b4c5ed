//! Expressions as a host builds, inspects and converts them.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::str::FromStr;

use habicht_expr::{Expr as Inner, Number, Precision, Style, sym};
use habicht_rings::{Budget, Integer, Rational};
use num_bigint::BigInt;

use crate::boxes::without_boxes;
use crate::{Error, SyntaxError, threads};

/// An immutable expression. It is cheap to clone, and can be shared between threads and kernels.
///
/// Parsing and [`Expr::call`] keep an expression as written; the operators simplify as the language
/// does. Equality is that of `===`, except that reals must agree exactly.
/// With serde it is a tree such as
/// `{"call": {"head": {"symbol": "f"}, "args": [{"integer": "1"}]}}`.
///
/// ```
/// use habicht::Expr;
/// let x = Expr::symbol("x")?;
/// let f = x.pow(2) * 3 - x.clone() / 2;
/// assert_eq!(f.to_string(), "-x/2 + 3 x^2");
/// assert_eq!("f[x, 1]".parse::<Expr>()?, Expr::symbol("f")?.call([x, 1.into()]));
/// # Ok::<(), habicht::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Expr(pub(crate) Inner);

/// The outermost layer of an expression; see [`Expr::kind`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// An integer of any size.
    Integer(BigInt),
    /// A numerator and a denominator above 1, in lowest terms.
    Rational(BigInt, BigInt),
    /// A machine real.
    Real(f64),
    /// A real with a stated precision, as its input form: ``3.14159`6.``.
    Decimal(String),
    /// The real and the imaginary part.
    Complex(Expr, Expr),
    /// A symbol's name.
    Symbol(String),
    /// A string's text.
    String(String),
    /// A head and its arguments. Sums, products, powers and lists are calls too.
    Call(Expr, Vec<Expr>),
}

/// A way of writing an expression on one line; see [`Expr::format`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `-x/2 + 3 x^2`.
    #[default]
    Plain,
    /// `-1/2*x + 3*x^2`, as `InputForm` writes it.
    Input,
    /// `Plus[Times[Rational[-1, 2], x], Times[3, Power[x, 2]]]`.
    Full,
    /// `-\frac{x}{2}+3 x^2`.
    Tex,
}

impl Format {
    pub(crate) fn style(self) -> Style {
        match self {
            Self::Plain => Style::Plain,
            Self::Input => Style::Input,
            Self::Full => Style::Full,
            Self::Tex => Style::Tex,
        }
    }
}

impl Expr {
    /// The symbol with this name.
    ///
    /// ```
    /// assert!(habicht::Expr::symbol("α1").is_ok());
    /// assert!(habicht::Expr::symbol("x_1").is_err());
    /// ```
    pub fn symbol(name: &str) -> Result<Self, Error> {
        symbol(name).map(|symbol| Self(symbol.into()))
    }

    /// A string.
    ///
    /// ```
    /// assert_eq!(habicht::Expr::string("PRS").to_string(), "\"PRS\"");
    /// ```
    pub fn string(text: impl Into<String>) -> Self {
        Self(Inner::string(text))
    }

    /// A fraction, reduced to lowest terms. A zero denominator is an error.
    ///
    /// ```
    /// assert_eq!(habicht::Expr::rational(6, -4)?.to_string(), "-3/2");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn rational(
        numerator: impl Into<BigInt>,
        denominator: impl Into<BigInt>,
    ) -> Result<Self, Error> {
        let denominator = Integer::from(denominator.into());
        if denominator.is_zero() {
            return Err(Error::from_inner(habicht_rings::Error::DivisionByZero));
        }
        Ok(Self(Rational::new(numerator.into(), denominator).into()))
    }

    /// A list.
    ///
    /// ```
    /// assert_eq!(habicht::Expr::list([1, 2]).to_string(), "{1, 2}");
    /// ```
    pub fn list<T: Into<Expr>>(elements: impl IntoIterator<Item = T>) -> Self {
        Self(Inner::list(elements.into_iter().map(|element| element.into().0)))
    }

    /// `self[arguments]`, not evaluated.
    ///
    /// ```
    /// assert_eq!(habicht::Expr::symbol("GCD")?.call([4, 6]).to_string(), "GCD[4, 6]");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn call<T: Into<Expr>>(&self, arguments: impl IntoIterator<Item = T>) -> Self {
        Self(Inner::call(self.0.clone(), arguments.into_iter().map(|argument| argument.into().0)))
    }

    /// `self^exponent`, simplified.
    ///
    /// ```
    /// use habicht::Expr;
    /// assert_eq!(Expr::from(8).pow(Expr::rational(1, 2)?).to_string(), "2 Sqrt[2]");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn pow(&self, exponent: impl Into<Expr>) -> Self {
        Self(self.0.power(exponent.into().0))
    }

    /// Takes off the outermost layer.
    ///
    /// ```
    /// use habicht::{Expr, Kind};
    /// let Kind::Call(head, args) = "2 + x".parse::<Expr>()?.kind() else { panic!() };
    /// assert_eq!(head.kind(), Kind::Symbol("Plus".into()));
    /// assert_eq!(args[0].kind(), Kind::Integer(2.into()));
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn kind(&self) -> Kind {
        match &self.0 {
            Inner::Number(Number::Integer(n)) => Kind::Integer(n.to_bigint()),
            Inner::Number(Number::Rational(r)) => {
                Kind::Rational(r.numerator().to_bigint(), r.denominator().to_bigint())
            }
            Inner::Number(Number::Machine(x)) => Kind::Real(*x),
            Inner::Number(Number::Decimal(_)) => Kind::Decimal(self.format(Format::Input)),
            Inner::Number(Number::Complex(z)) => {
                Kind::Complex(Self(z.0.clone().into()), Self(z.1.clone().into()))
            }
            Inner::Symbol(symbol) => Kind::Symbol(symbol.to_string()),
            Inner::String(text) => Kind::String(text.to_string()),
            Inner::Call(call) => {
                Kind::Call(Self(call.head().clone()), call.iter().map(Self).collect())
            }
        }
    }

    /// The head as `Head` gives it.
    ///
    /// ```
    /// assert_eq!(habicht::Expr::from(1).head().to_string(), "Integer");
    /// ```
    pub fn head(&self) -> Self {
        Self(self.0.head())
    }

    /// The number of arguments of a call; an atom has none.
    ///
    /// ```
    /// assert_eq!(habicht::Expr::list([5, 6]).length(), 2);
    /// ```
    pub fn length(&self) -> usize {
        self.0.length()
    }

    /// `self[[index]]`: arguments count from 1, and part 0 is the head.
    ///
    /// ```
    /// assert_eq!(habicht::Expr::list([5, 6]).part(2), Some(6.into()));
    /// ```
    pub fn part(&self, index: usize) -> Option<Self> {
        let Some(index) = index.checked_sub(1) else { return Some(self.head()) };
        self.0.as_call().filter(|call| index < call.length()).map(|call| Self(call.arg(index)))
    }

    /// The value of an integer.
    ///
    /// ```
    /// let value = habicht::Kernel::new().eval("2^70")?.value;
    /// assert_eq!(value.to_bigint(), Some(habicht::BigInt::from(2).pow(70)));
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn to_bigint(&self) -> Option<BigInt> {
        self.0.as_integer().map(Integer::to_bigint)
    }

    /// The elements of a list.
    ///
    /// ```
    /// use habicht::Expr;
    /// assert_eq!(Expr::list([7]).to_vec(), Some(vec![Expr::from(7)]));
    /// ```
    pub fn to_vec(&self) -> Option<Vec<Self>> {
        Some(self.0.as_list()?.iter().cloned().map(Self).collect())
    }

    /// Whether this is `Null`, the value that a prompt does not show.
    ///
    /// ```
    /// assert!(habicht::Kernel::new().eval("x = 1;")?.value.is_null());
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn is_null(&self) -> bool {
        self.0.is(sym::Null)
    }

    /// The text of this expression. [`Kernel::format`](crate::Kernel::format) can be interrupted.
    ///
    /// ```
    /// use habicht::{Expr, Format};
    /// assert_eq!((Expr::symbol("x")? / 2).format(Format::Tex), r"\frac{x}{2}");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn format(&self, format: Format) -> String {
        threads::run(|| self.0.to_text(format.style(), &Budget::default()))
            .unwrap_or_else(|_| self.0.abbreviated())
    }

    /// The picture as SVG, if this is a `Graphics` expression that can be drawn.
    ///
    /// ```
    /// let plot = habicht::Kernel::new().eval("Plot[x^2, {x, 0, 1}]")?.value;
    /// assert!(plot.to_svg().is_some_and(|text| text.starts_with("<svg")));
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn to_svg(&self) -> Option<String> {
        self.scene().map(|scene| scene.svg())
    }

    /// The picture in Braille characters, for a terminal of so many columns and rows. It has ANSI
    /// colours if it is `coloured`.
    ///
    /// ```
    /// let plot = habicht::Kernel::new().eval("Plot[x^2, {x, 0, 1}]")?.value;
    /// let text = plot.to_braille(40, 12, false).unwrap();
    /// assert!(text.lines().all(|line| line.chars().count() <= 40));
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn to_braille(&self, columns: usize, rows: usize, coloured: bool) -> Option<String> {
        self.scene().map(|scene| scene.braille([columns, rows], coloured))
    }

    fn scene(&self) -> Option<habicht_builtins::Scene> {
        self.0.has_head(sym::Graphics).then(|| habicht_builtins::Scene::of(&self.0).ok())?
    }
}

pub(crate) fn symbol(name: &str) -> Result<habicht_expr::Symbol, Error> {
    if habicht_expr::is_name(name) {
        return Ok(habicht_expr::Symbol::new(name));
    }
    Err(Error::Invalid(format!(
        "{name:?} is not the name of a symbol: a letter followed by letters and digits."
    )))
}

/// Parses without evaluating. Several lines become one `CompoundExpression`.
impl FromStr for Expr {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        let text = &without_boxes(text)?;
        habicht_expr::parse(text).map(Self).map_err(|error| SyntaxError::locate(error, text))
    }
}

/// Writes [`Format::Plain`].
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! from_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Expr {
            fn from(value: $type) -> Self {
                Self(Integer::from(value).into())
            }
        }
    )*};
}

from_integers!(i32, u32, i64, u64, usize, i128, u128, BigInt);

/// A machine real, or `Infinity`, `-Infinity` or `Indeterminate`.
impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        Self(match Rational::from_f64(value) {
            Some(exact) => Number::with_precision(&exact, Precision::Machine).into(),
            None if value.is_nan() => sym::Indeterminate.into(),
            None => Inner::infinity(value.signum() as i64),
        })
    }
}

/// `True` or `False`.
impl From<bool> for Expr {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

impl Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

macro_rules! operators {
    ($($Operator:ident $method:ident),*) => {$(
        impl<T: Into<Expr>> $Operator<T> for Expr {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                Self(self.0.$method(other.into().0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
