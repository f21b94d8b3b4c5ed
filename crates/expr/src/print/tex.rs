//! What TeX writes differently from the other styles.

use habicht_rings::Result;

use super::Printer;
use crate::operator::{POWER, Precedence};
use crate::{Expr, Symbol, sym};

/// Text that TeX and MathJax both show as it is: their special characters go outside `\text`.
pub(super) fn text(text: &str) -> String {
    let mut written = String::new();
    let special = |c: char| match c {
        '\\' => Some("\\backslash ".to_owned()),
        '^' => Some("{}^\\wedge{}".to_owned()),
        '~' => Some("\\sim ".to_owned()),
        '<' => Some("\\lt ".to_owned()),
        '>' => Some("\\gt ".to_owned()),
        '{' | '}' | '$' | '&' | '#' | '%' | '_' => Some(format!("\\{c}")),
        _ => c.is_control().then(|| "\\ ".to_owned()),
    };
    for piece in text.split_inclusive(|c| special(c).is_some()) {
        let ordinary = piece.trim_end_matches(|c| special(c).is_some());
        if !ordinary.is_empty() {
            written += &format!("\\text{{{ordinary}}}");
        }
        written.extend(piece[ordinary.len()..].chars().filter_map(special));
    }
    written
}

pub(super) fn operator(token: &str) -> String {
    match token {
        "==" => "=",
        "!=" => "\\neq ",
        "<=" => "\\leq ",
        ">=" => "\\geq ",
        "->" => "\\to ",
        ":>" => ":\\to ",
        "&&" => "\\land ",
        "||" => "\\lor ",
        "<" | ">" | "." | "!" | "!!" | "=" | ":=" | "|" => token,
        _ => return text(token),
    }
    .to_owned()
}

fn greek(letter: char) -> Option<&'static str> {
    const NAMES: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa \
        λlambda μmu νnu ξxi ρrho σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta \
        ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
    NAMES.split(' ').find_map(|entry| entry.strip_prefix(letter))
}

fn function_name(head: Symbol) -> Option<String> {
    const KNOWN_TO_TEX: &str = "Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Log Arg Max Min";
    let name = head.name();
    let (name, mark) = name.strip_prefix("Arc").map_or((&*name, ""), |name| (name, "^{-1}"));
    KNOWN_TO_TEX
        .split(' ')
        .any(|known| known == name)
        .then(|| format!("\\{} {mark}", name.to_lowercase()))
}

impl Printer<'_> {
    pub(super) fn tex_symbol(&mut self, symbol: Symbol) -> Result<()> {
        let name = symbol.name();
        let mut letters = name.chars();
        let only = letters.next().filter(|_| letters.next().is_none());
        match (symbol, only.and_then(greek)) {
            (sym::Pi, _) => self.token("\\pi "),
            (sym::Infinity, _) => self.token("\\infty "),
            (sym::E, _) => self.token("e"),
            (sym::I, _) => self.token("i"),
            (_, Some(letter)) => self.token(&format!("\\{letter} ")),
            _ if only.is_some_and(|c| c.is_ascii_alphabetic()) => self.token(&name),
            _ => self.token(&text(&name)),
        }
    }

    pub(super) fn tex_call(
        &mut self,
        head: Symbol,
        args: &[Expr],
        context: Precedence,
    ) -> Option<Result<()>> {
        let all = || args.iter().cloned();
        let width = args.first().map_or(0, Expr::length);
        let is_entry = |entry: &Expr| entry.as_list().is_none() && entry.as_rule().is_none();
        let is_row = |row: &Expr| {
            row.as_list().is_some_and(|row| row.len() == width && row.iter().all(is_entry))
        };
        let is_low =
            |element: &Expr| element.as_symbol().is_some() || element.as_integer().is_some();
        Some(match (head, args) {
            (sym::List, _) if width > 0 && args.iter().all(is_row) => {
                self.tex_array(args.iter().map(Expr::args), &"c".repeat(width), true, false)
            }
            (sym::List, _) if args.iter().all(is_low) => self.enclosed("\\{", all(), "\\}"),
            (sym::List, _) => self.enclosed("\\left\\{", all(), "\\right\\}"),
            (sym::Abs, [_]) => self.enclosed("\\left| ", all(), "\\right| "),
            (sym::Floor, [_]) => self.enclosed("\\left\\lfloor ", all(), "\\right\\rfloor "),
            (sym::Ceiling, [_]) => self.enclosed("\\left\\lceil ", all(), "\\right\\rceil "),
            (sym::Slot, [index]) => self.token(&text(&format!("#{index}"))),
            (sym::Not, [inner]) => self.grouped(POWER, context, |p| {
                p.token("\\neg ").and_then(|()| p.write(inner, POWER))
            }),
            (_, [base, indices @ ..]) if !indices.is_empty() && head.name() == "Subscript" => {
                self.tex_subscript(base, indices)
            }
            _ => self.enclosed(&(function_name(head)? + "("), all(), ")"),
        })
    }

    fn tex_subscript(&mut self, base: &Expr, indices: &[Expr]) -> Result<()> {
        // The braces keep a subscript of the base apart from this one.
        let (open, close) = if base.as_call().is_some() { ("{", "}") } else { ("", "") };
        self.push(open);
        self.write(base, POWER + 1)?;
        self.push(close);
        match indices {
            [index] if index.as_usize().is_some_and(|digit| digit < 10) => {
                self.token(&format!("_{index}"))
            }
            _ => self.enclosed("_{", indices.iter().cloned(), "}"),
        }
    }

    pub(super) fn tex_power(
        &mut self,
        base: &Expr,
        exponent: &Expr,
        context: Precedence,
    ) -> Result<()> {
        match exponent.as_rational().filter(|r| r.numerator().is_one() && !r.is_integer()) {
            Some(r) if *r.denominator() == 2 => self.enclosed("\\sqrt{", [base.clone()], "}"),
            Some(r) => {
                self.enclosed(&format!("\\sqrt[{}]{{", r.denominator()), [base.clone()], "}")
            }
            None => self.grouped(POWER, context, |p| {
                p.write(base, POWER + 1)?;
                match exponent.as_rational().map(|r| r.to_string()) {
                    Some(digit) if digit.len() == 1 => p.token(&format!("^{digit}")),
                    Some(number) => p.token(&format!("^{{{number}}}")),
                    None => p.enclosed("^{", [exponent.clone()], "}"),
                }
            }),
        }
    }
}
