//! Seeded tests of integrals, series and simplification against numerical values.

use habicht_eval::Evaluator;
use habicht_expr::{Expr, parse};
use habicht_rings::Random;
use habicht_rings::testing::rounds;

struct Session {
    evaluator: Evaluator,
    random: Random,
}

impl Session {
    fn new(seed: u64) -> Self {
        let evaluator = Evaluator::new(habicht_builtins::all(), Box::new(drop));
        Session { evaluator, random: Random::new(seed) }
    }

    fn run(&mut self, text: &str) -> Expr {
        self.evaluator.evaluate(&parse(text).unwrap()).unwrap()
    }

    /// The size of a value, if it is a number.
    fn size(&mut self, text: &str) -> Option<f64> {
        self.run(&format!("Abs[N[{text}]]")).as_number().map(|size| size.to_f64())
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.below(choices.len() as u64) as usize]
    }

    /// With a small nonzero integer for each `K`.
    fn filled(&mut self, pattern: &str) -> String {
        let numbers = ["(-3)", "(-2)", "(-1)", "1", "1", "2", "3", "5"];
        let letter = |c: char| if c == 'K' { self.pick(&numbers).into() } else { c.to_string() };
        pattern.chars().map(letter).collect()
    }

    /// A random nest of the `shapes`, in which `U` stands for an operand.
    fn nest(&mut self, shapes: &[&str], leaves: &[&str], depth: u64) -> String {
        let chosen = self.pick(if depth == 0 { leaves } else { shapes });
        let shape = self.filled(chosen);
        let letter = |c: char| match c {
            'U' => {
                let depth = self.random.below(depth);
                format!("({})", self.nest(shapes, leaves, depth))
            }
            _ => c.to_string(),
        };
        shape.chars().map(letter).collect()
    }

    fn integrand(&mut self, more: &[&str]) -> String {
        let bases = [&BASES[..], more].concat();
        let (first, second) = (self.pick(&bases), self.pick(&["1", "1", "x", "x + K", "x^2 + K"]));
        let above = self.pick(&["1", "x", "K x^2 + K", "x^3 + K x + K", "(x + K)^2 x", "x^7 + K"]);
        let power = self.pick(&["1", "1", "2"]);
        self.filled(&format!("({above})/(({first})^{power} ({second}))"))
    }
}

const BASES: [&str; 12] = [
    "K x + K",
    "K x^2 + K x + K",
    "K x^3 + K",
    "x^4 + K",
    "x^6 + K",
    "x^4 + K x^2 + K",
    "x^6 + K x^3 + K",
    "x^3 + K x + K",
    "(x + K)^4 + K",
    "(x^2 + K)^2 + K (x + K)^2",
    "x^2 + K Sqrt[2] x + 2",
    "x^2 + K I x + K",
];

#[test]
fn integrals_differentiate_back() {
    let mut session = Session::new(1);
    let with_parameters =
        ["a x^3 + b", "x^4 + a x^2 + K b", "a x^2 + K x + b", "x^4 - a^2 b", "x^3 + a x + K"];
    for _ in 0..rounds(60) {
        let f = session.integrand(&with_parameters);
        let integral = session.run(&format!("g = Integrate[{f}, x]"));
        assert!(!integral.contains(&Expr::symbol("Integrate")), "{f}");
        for point in ["{a -> 7/3, b -> 2/7, x -> 5/11}", "{a -> -5/7, b -> 9/4, x -> -17/6}"] {
            let ratio = session.size(&format!("N[D[g, x]/({f}) /. {point}] - 1"));
            assert!(ratio.is_some_and(|error| error < 1e-9), "{f} gave {integral}");
        }
    }
}

/// Simpson's rule in machine reals.
const QUADRATURE: &str = "simpson[f_, a_, b_, n_] := With[{h = N[(b - a)/(2 n)]},
    Total[Table[If[k == 0 || k == 2 n, 1, 2 + 2 Mod[k, 2]] f /. x -> a + k h, {k, 0, 2 n}]] h/3]";

#[test]
fn definite_integrals_agree_with_quadrature_or_have_a_pole() {
    let (mut session, mut compared) = (Session::new(2), 0);
    session.run(QUADRATURE);
    for _ in 0..rounds(40) {
        let (f, ends) = (session.integrand(&[]), session.filled("K/3, K/2 + 1/7"));
        let value = session.run(&format!("v = Integrate[{f}, {{x, {ends}}}]"));
        let poles = format!(
            "CountRoots[Denominator[Together[{f}, Extension -> Automatic]], {{x, {ends}}}]"
        );
        let has_pole = !session.run(&poles).is_zero();
        assert_eq!(
            value.has_head(habicht_expr::Symbol::new("Integrate")),
            has_pole,
            "{f} on {ends}"
        );
        if has_pole {
            continue;
        }
        session.run(&format!("{{s, t}} = simpson[N[{f}], {ends}, #] & /@ {{40, 80}}"));
        // The two rules differ by far more than the finer one errs, unless a pole is near.
        if let Some((doubt, size)) = session.size("s - t").zip(session.size("t"))
            && doubt < 1e-4 * size
        {
            let error = session.size("N[v] - t");
            assert!(error.is_some_and(|e| e < doubt + 1e-9 * size), "{f} on {ends} gave {value}");
            compared += 1;
        }
    }
    assert!(compared > rounds(40) / 4);
}

#[test]
fn series_leave_a_rest_of_their_order() {
    let shapes = [
        "U + U",
        "U - U",
        "U U",
        "U/U",
        "Sqrt[U]",
        "U^(-1/3)",
        "Log[U]",
        "Exp[U]",
        "Sin[U]",
        "Tan[U]",
        "Cosh[U]",
        "ArcTan[U]",
        "ArcSin[U]",
        "ArcTanh[U]",
        "ArcCosh[U]",
        "ArcSinh[U]",
        "Csch[U]",
    ];
    let (mut session, mut compared) = (Session::new(3), 0);
    for _ in 0..rounds(120) {
        let f = session.nest(&shapes, &["x", "x", "K + x", "K x^2", "1 - x", "K + I x"], 2);
        let (point, near) =
            [("0", "h"), ("1", "1 + h"), ("Infinity", "1/h")][session.random.below(3) as usize];
        if session
            .run(&format!("s = Series[{f}, {{x, {point}, 2}}]"))
            .contains(&Expr::symbol("Series"))
        {
            continue;
        }
        let rest = format!("N[({f}) - Normal[s] /. x -> {near} /. h -> 10^-30, 5] 10^60");
        if let Some(rest) = session.size(&rest) {
            assert!(rest < 0.1, "{f} at {point} gave {}", session.run("s"));
            compared += 1;
        }
    }
    assert!(compared > rounds(120) / 2);
}

#[test]
fn simplification_keeps_the_value() {
    let shapes = [
        "U + U",
        "U - U",
        "U U",
        "U/U",
        "U^2",
        "U + U",
        "Sqrt[U]",
        "Sqrt[U^2]",
        "Abs[U]",
        "Log[U]",
        "U^(1/3)",
    ];
    let leaves = [
        "x", "y", "x + K", "x y", "K", "Sqrt[2]", "Sin[x]", "Cos[x]", "Tan[x]", "Cos[2 x]",
        "Exp[y]",
    ];
    let cases = [
        ("Simplify[#] &", "{x -> -7/5 + I/3, y -> 2/3 - 4 I}"),
        ("FullSimplify[#] &", "{x -> -7/5, y -> -3/11}"),
        ("Simplify[#, x < 0 && y > 1] &", "{x -> -13/5, y -> 9/7}"),
        ("Refine[#, Element[x | y, Reals]] &", "{x -> -3/5, y -> 9/7}"),
        ("ComplexExpand", "{x -> -3/5, y -> 9/7}"),
        ("TrigReduce[TrigExpand[#]] &", "{x -> 4/5 + I, y -> 1/7}"),
    ];
    let (mut session, mut compared) = (Session::new(4), 0);
    for (function, point) in cases.iter().cycle().take(rounds(120)) {
        let f = session.nest(&shapes, &leaves, 3);
        if let Some(size) = session.size(&format!("{f} /. {point}")) {
            let simpler = session.run(&format!("s = ({function})[{f}]"));
            let error = session.size(&format!("N[s /. {point}] - N[{f} /. {point}]"));
            assert!(
                error.is_some_and(|e| e <= 1e-9 * (1.0 + size)),
                "{function} of {f} gave {simpler}"
            );
            compared += 1;
        }
    }
    assert!(compared > rounds(120) / 2);
}
