//! Zeros in disguise, planted in leading coefficients and in pivots.

use std::sync::{Arc, Mutex};

use habicht_eval::{Evaluator, Output};
use habicht_expr::parse;
use habicht_rings::Random;
use habicht_rings::testing::rounds;

/// Two spellings of one value, for all integers 1 < j < k and n > 6.
const PROVED: &[(&str, &str)] = &[
    ("GoldenRatio^k", "Fibonacci[k] GoldenRatio + Fibonacci[k - 1]"),
    ("Sqrt[j + k + 2 Sqrt[j k]]", "Sqrt[j] + Sqrt[k]"),
    ("Expand[(j + k^(1/3))^3]^(1/3)", "j + k^(1/3)"),
    ("Sqrt[Expand[(j + I Sqrt[k])^2]]", "j + I Sqrt[k]"),
    ("Sqrt[j - Sqrt[k^2 + n]]", "I Sqrt[Sqrt[k^2 + n] - j]"),
    ("1/Sqrt[j + k I]", "Sqrt[j - k I]/Sqrt[j^2 + k^2]"),
    ("Sum[Exp[2 Pi I i/n], {i, n - 1}]", "-1"),
    ("E^(I Pi j/n)", "(-1)^(j/n)"),
    ("Cos[j Pi/n] + I Sin[j Pi/n]", "I^(2 j/n)"),
    ("ChebyshevT[k, Cos[Pi/n]]", "Cos[k Pi/n]"),
    ("Sin[n Degree]", "Cos[(90 - n) Degree]"),
    ("Tan[Pi/n]", "Sin[2 Pi/n]/(1 + Cos[2 Pi/n])"),
    ("Cos[2 ArcTan[k]]", "(1 - k^2)/(1 + k^2)"),
    ("Conjugate[Root[#^3 + j # + n &, 2]]", "Root[#^3 + j # + n &, 3]"),
    ("2 Re[Root[#^3 + j # + n &, 3]]", "-Root[#^3 + j # + n &, 1]"),
    ("Abs[Root[#^3 + j # + n &, 2]]^2", "-n/Root[#^3 + j # + n &, 1]"),
    ("Im[(j + k I)^(1/2)]^2", "(Sqrt[j^2 + k^2] - j)/2"),
    ("Sum[Root[#^6 + j #^4 + k # + n &, i]^2, {i, 6}]", "-2 j"),
    ("(E^(j I t) + 1) (E^(k I t) - 1)", "E^((j + k) I t) + E^(k I t) - E^(j I t) - 1"),
    ("E^(t/(t + j)) E^(u + j/(t + j))", "E^(1 + u)"),
    ("(j k)^t", "j^t k^t"),
    ("(k^j)^(t + u)", "k^(j t) E^(j u Log[k])"),
    ("u^(j t)", "E^(j t Log[u])"),
    ("Log[j^2 k/n]", "2 Log[j] + Log[k] - Log[n]"),
    ("Log[j t + j k]", "Log[t + k] + 2 Log[Sqrt[j]]"),
    ("Sqrt[k^2 t + j k^2]", "k Sqrt[t + j]"),
    ("(n (t + j)^2 + n)^(1/3)", "n^(1/3) Expand[(t + j)^2 + 1]^(1/3)"),
    ("Sin[j t]^2", "1 - Cos[j t]^2"),
    ("Cos[k t]", "ChebyshevT[k, Cos[t]]"),
    ("Sin[j t + k]", "Sin[j t] Cos[k] + Cos[j t] Sin[k]"),
    ("Tanh[t/j]", "Sinh[2 t/j]/(1 + Cosh[2 t/j])"),
    ("Cos[k ArcCos[t]]", "ChebyshevT[k, t]"),
    ("Abs[t + j I]^2", "Re[t]^2 + (Im[t] + j)^2"),
    ("(t + j)!", "t! Product[t + i, {i, j}]"),
    ("ArcSec[j t] + ArcCoth[t + k]", "ArcCos[1/(j t)] + ArcTanh[1/(t + k)]"),
    ("Max[t, j u] + Min[t, j u]", "t + j u"),
    ("Ceiling[t/j + k]", "k - Floor[-t/j]"),
    ("Floor[t + j Sin[u]^2 + j Cos[u]^2]", "j + Floor[t]"),
    ("((t^2 - j^2)/(t - j))!", "t! Product[t + i, {i, j}]"),
    ("f[(t + j)^2]", "f[t^2 + 2 j t + j^2]"),
];

/// Equal too, but beyond what is proved.
const UNPROVED: &[(&str, &str)] = &[
    ("ArcTan[1/k]", "ArcTan[1/(k + 1)] + ArcTan[1/(k^2 + k + 1)]"),
    ("Log[k + Sqrt[k^2 - 1]]", "-Log[k - Sqrt[k^2 - 1]]"),
];

/// Equal on a part of the plane only, or very nearly equal.
const DIFFERENT: &[(&str, &str)] = &[
    ("Sqrt[t + j] Sqrt[u + k]", "Sqrt[(t + j) (u + k)]"),
    ("Sqrt[(t + j)^2]", "t + j"),
    ("Log[E^(t/j)]", "t/j"),
    ("Log[t^2]", "2 Log[t]"),
    ("ArcSin[Sin[t/j]]", "t/j"),
    ("Abs[t]^2", "t^2"),
    ("Max[t, j]", "t"),
    ("Floor[t + 1/j]", "Floor[t]"),
    ("f[t + j]", "f[t + k]"),
    ("Tanh[100 n]", "1"),
    ("Sqrt[10^(20 n) + k]", "10^(10 n)"),
    ("Sin[10^(-10 n)]", "10^(-10 n)"),
];

/// Each is true just if `a` equals `b`.
const DECISIONS: &[&str] = &[
    "Exponent[(a - b) x^2 + x + j, x] == 1",
    "Length[Subresultants[(a - b) x^3 + x^2 + j, x^4 + k x + 1, x]] == 3",
    "Resultant[(a - b) x^2 + x + j, k x + 1, x] === 1 - j k",
    "Discriminant[(a - b) x^3 + x^2 + j, x] === -4 j",
    "Exponent[PolynomialGCD[(a - b) x^2 + x + j, x^2 - j^2], x] == 1",
    "Exponent[First[PolynomialExtendedGCD[(x - a) (x + n), (x - b) (x - n - 1/2), x]], x] == 1",
    "Length[SubresultantPolynomialRemainders[x^3 + a x + 1, x^2 + b, x]] == 3",
    "MatrixRank[{{1, j, 0}, {0, 1, k}, {1, 0, 1}} . {{a, b, 1}, {1, 1, 0}, {0, 0, 1}}] == 2",
    "Length[NullSpace[{{a - b, j}, {0, k}}]] == 1",
    "Solve[{a x + b y == 1, x + y == (k + 1/2)/(a + n^3)}, {x, y}] === {}",
];

struct Session {
    evaluator: Evaluator,
    tags: Arc<Mutex<Vec<String>>>,
}

impl Session {
    fn new() -> Session {
        let tags = Arc::new(Mutex::new(Vec::new()));
        let heard = tags.clone();
        let sink = move |output| match output {
            Output::Message(message) => heard.lock().unwrap().push(message.tag),
            Output::Printed(_) => {}
        };
        Session { evaluator: Evaluator::new(habicht_builtins::all(), Box::new(sink)), tags }
    }

    /// The value, and the tags of the messages.
    fn run(&mut self, input: &str) -> (String, Vec<String>) {
        let value = self.evaluator.evaluate(&parse(input).unwrap()).unwrap();
        (value.to_string(), std::mem::take(&mut self.tags.lock().unwrap()))
    }
}

fn check(pairs: &[(&str, &str)], count: usize, expected: &str, tags: &[&str]) {
    let random = &mut Random::new(1);
    for round in 0..rounds(count) {
        for (place, (a, b)) in pairs.iter().enumerate() {
            let j = 2 + random.below(3);
            let (k, n) = (j + 1 + random.below(3), 8 + random.below(7));
            let decision = DECISIONS[(round + place) % DECISIONS.len()];
            let input = format!("j = {j}; k = {k}; n = {n}; a = {a}; b = {b}; TrueQ[{decision}]");
            let (value, mut heard) = Session::new().run(&input);
            heard.retain(|tag| tag != "stop");
            heard.dedup();
            assert_eq!(
                (value.as_str(), heard),
                (expected, tags.iter().map(|tag| tag.to_string()).collect()),
                "{input}"
            );
        }
    }
}

#[test]
fn proved_zeros_decide_without_a_message() {
    check(PROVED, DECISIONS.len(), "True", &[]);
}

#[test]
fn unproved_zeros_decide_with_a_message() {
    check(UNPROVED, 4, "True", &["ztest"]);
}

#[test]
fn values_that_only_look_equal_are_told_apart() {
    check(DIFFERENT, DECISIONS.len(), "False", &[]);
}

#[test]
fn rounded_products_have_the_rank_of_their_factors() {
    let mut session = Session::new();
    for seed in 0..rounds(40) {
        let (size, rank) = (3 + seed % 5, 1 + seed % 3);
        // Short decimals, short fractions, and reals with all their digits.
        let entries = [
            "RandomInteger[{-999, 999}]/100.",
            "N[RandomInteger[{1, 99}]/RandomInteger[{1, 99}]]",
            "RandomReal[]",
        ];
        let factor =
            |rows, columns| format!("Table[{}, {{{rows}}}, {{{columns}}}]", entries[seed / 3 % 3]);
        let (left, right) = (factor(size, rank), factor(rank, size + 1));
        let input = format!(
            "SeedRandom[{seed}]; m = {left} . {right}; v = NullSpace[m]; \
             {{MatrixRank[m], Length[v], Max[Abs[m . Transpose[v]]] < 10^-9 Max[Abs[v]]}}"
        );
        assert_eq!(
            session.run(&input),
            (format!("{{{rank}, {}, True}}", size + 1 - rank), vec![]),
            "{input}"
        );
    }
}
