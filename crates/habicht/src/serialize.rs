//! The stored form of an expression. Integers are decimal text, so that no reader rounds them.

use habicht_expr::{Expr as Inner, Number, deep};
use habicht_rings::Integer;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Expr, Format};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Expr", rename_all = "lowercase")]
enum Stored {
    Integer(String),
    Rational(String, String),
    Real(f64),
    Decimal(String),
    Complex(Expr, Expr),
    Symbol(String),
    String(String),
    Call { head: Expr, args: Vec<Expr> },
}

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = match &self.0 {
            Inner::Number(Number::Integer(n)) => Stored::Integer(n.to_string()),
            Inner::Number(Number::Rational(r)) => {
                Stored::Rational(r.numerator().to_string(), r.denominator().to_string())
            }
            Inner::Number(Number::Machine(x)) => Stored::Real(*x),
            Inner::Number(Number::Decimal(_)) => Stored::Decimal(self.format(Format::Input)),
            Inner::Number(Number::Complex(z)) => {
                Stored::Complex(Expr(z.0.clone().into()), Expr(z.1.clone().into()))
            }
            Inner::Symbol(symbol) => Stored::Symbol(symbol.to_string()),
            Inner::String(text) => Stored::String(text.to_string()),
            Inner::Call(call) => Stored::Call {
                head: Expr(call.head().clone()),
                args: call.iter().map(Expr).collect(),
            },
        };
        deep(|| stored.serialize(serializer))
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let integer = |text: String| {
            text.parse::<Integer>()
                .map_err(|_| D::Error::custom(format!("{text:?} is not an integer")))
        };
        let real = |expr: Expr| {
            expr.0
                .as_number()
                .filter(|n| n.is_real())
                .cloned()
                .ok_or_else(|| D::Error::custom(format!("{expr} is not a real number")))
        };
        Ok(match deep(|| Stored::deserialize(deserializer))? {
            Stored::Integer(text) => Expr(integer(text)?.into()),
            Stored::Rational(top, bottom) => {
                Expr::rational(integer(top)?.into_bigint(), integer(bottom)?.into_bigint())
                    .map_err(D::Error::custom)?
            }
            Stored::Real(value) => value.into(),
            Stored::Decimal(text) => Expr(real(text.parse().map_err(D::Error::custom)?)?.into()),
            Stored::Complex(re, im) => Expr(Number::complex(real(re)?, real(im)?).into()),
            Stored::Symbol(name) => Expr::symbol(&name).map_err(D::Error::custom)?,
            Stored::String(text) => Expr::string(text),
            Stored::Call { head, args } => head.call(args),
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::{Expr, Kernel};

    #[test]
    fn every_kind_of_expression_survives_json() {
        let source = r#"{2^70, -1/3, 0.1, N[Pi, 30], 1/2 + I, x, "a\"b", Hold[1 + 1][y]}"#;
        let value = Kernel::new().eval(source).unwrap().value;
        assert_eq!(
            serde_json::from_str::<Expr>(&serde_json::to_string(&value).unwrap()).unwrap(),
            value
        );
        for bad in [
            r#"{"integer":"1.5"}"#,
            r#"{"rational":["1","0"]}"#,
            r#"{"symbol":"a b"}"#,
            r#"{"decimal":"x"}"#,
        ] {
            assert!(serde_json::from_str::<Expr>(bad).is_err(), "{bad}");
        }
    }
}
