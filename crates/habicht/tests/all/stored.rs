//! Files written by released versions still open, and mean what they meant.

use habicht::{Expr, Format, Kernel};
use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, MapDeserializer};
use serde_json::json;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/stored/1");

fn quietly(kernel: &mut Kernel, input: &str) -> Expr {
    let evaluation = kernel.eval(input).unwrap();
    assert!(evaluation.output.is_empty(), "{input}: {:?}", evaluation.output);
    evaluation.value
}

fn get(kernel: &mut Kernel, file: &str) -> Expr {
    quietly(kernel, &format!("Get[{}]", Expr::string(format!("{FOLDER}/{file}"))))
}

/// Compares with the inputs that the values came from, and with atoms that no parser has seen.
fn assert_is_every_value(stored: &Expr) {
    let (stored, expected) = (stored.to_vec().unwrap(), get(&mut Kernel::new(), "values.wl"));
    assert_eq!(stored.len(), expected.length());
    for (stored, expected) in stored.iter().zip(expected.to_vec().unwrap()) {
        assert!(
            *stored == expected,
            "{} is not {}",
            stored.format(Format::Full),
            expected.format(Format::Full)
        );
    }
    let atoms = [
        Expr::from(2).pow(64),
        -Expr::from(3).pow(200),
        Expr::rational(-22, 7).unwrap(),
        0.1.into(),
        (-1.5e-300).into(),
        f64::MAX.into(),
        Expr::symbol("x$12").unwrap(),
        Expr::symbol("α").unwrap(),
        Expr::string("quote \" backslash \\ line \n tab \t"),
        Expr::string("é α ∞ 😀"),
    ];
    for atom in atoms {
        assert!(stored.contains(&atom), "{atom}");
    }
}

#[test]
fn a_put_file_opens() {
    assert_is_every_value(&get(&mut Kernel::new(), "put.wl"));
}

#[test]
fn a_serde_value_opens() {
    let text = std::fs::read_to_string(format!("{FOLDER}/serde.json")).unwrap();
    assert_is_every_value(&serde_json::from_str(&text).unwrap());
}

/// Binary formats store the number of a variant in place of its name.
#[test]
fn serde_variants_keep_their_numbers() {
    let one = json!({"integer": "1"});
    let variants = [
        (json!("12"), "12"),
        (json!(["1", "2"]), "1/2"),
        (json!(0.5), "0.5"),
        (json!("0.5`30."), "0.5`30"),
        (json!([one, one]), "1 + I"),
        (json!("x"), "x"),
        (json!("x"), "\"x\""),
        (json!({"head": {"symbol": "f"}, "args": [one]}), "f[1]"),
    ];
    for (number, (content, expected)) in (0_u32..).zip(variants) {
        let entry = MapDeserializer::new([(number, content)].into_iter());
        let value = Expr::deserialize(MapAccessDeserializer::new(entry)).unwrap();
        assert_eq!(value, quietly(&mut Kernel::new(), expected));
    }
}

/// What the definitions of `definitions.wl` mean.
const MEANINGS: &[(&str, &str)] = &[
    ("{3 number, 3 delayed - 2^70, Precision[real]}", "{1180591620717411303424, 3, 30.}"),
    ("text", r#""a \"b\"\n""#),
    ("{Length[polynomial], polynomial /. {x -> 1, y -> 1}}", "{55, 19683}"),
    ("{adic, series, MinimalPolynomial[root, x]}", "{12 + O[2]^5, 1 + t + O[t]^3, -1 - x + x^5}"),
    ("{fac[5], fac[-1], half[4], half[3], curried[5][2]}", "{120, fac[-1], 2, odd, 3}"),
    ("{Length[DownValues[memo]], memo[4], Length[DownValues[memo]]}", "{2, 16, 3}"),
    ("{defaults[1], defaults[1, 3, 4, 5]}", "{{1, 2, {}}, {1, 3, {4, 5}}}"),
    ("{power[x], power[x, Exponent -> 3]}", "{x^2, x^3}"),
    ("Options[power]", r#"{Exponent -> 2, "name" :> 1 + 1}"#),
    ("{area[square], unit^2, wrap[1] + wrap[2]}", "{4, 0, wrap[3]}"),
    ("{join[c, join[b, a]], each[{1, 2}]}", "{join[a, b, c], {each[1], each[2]}}"),
    ("{first[1 + 1, 1 + 1], rest[1 + 1, 1 + 1]}", "{Hold[1 + 1, 2], rest[2, 1 + 1]}"),
    (
        "Attributes[{all, complete, constant}]",
        "{{HoldAll, NHoldAll}, {HoldAllComplete}, {Constant}}",
    ),
    ("{locked[1], Attributes[locked], locked::usage}", r#"{-1, {Protected}, "locked[x] is -x."}"#),
    ("{counter[], Module[{count = 0}, counter[]], Subscript[c, 1]}", "{11, 12, 5}"),
    ("kept", "{ArcSec[2], Cross[{1, 0, 0}, {0, 1, 0}]}"),
    ("{inner[ArcSec[1]], inner[0], ArcSec[2, 3], ArcCoth}", "{7, inner[0], 6, 3}"),
    ("{Cross[1, 2], Simplify[(1 + x)^2]}", "{3, 1 + 2 x + x^2}"),
];

#[test]
fn a_save_file_opens() {
    for file in ["save.wl", "definitions.wl"] {
        let mut kernel = Kernel::new();
        get(&mut kernel, file);
        for (input, expected) in MEANINGS {
            assert_eq!(quietly(&mut kernel, input).to_string(), *expected, "{file}");
        }
    }
}
