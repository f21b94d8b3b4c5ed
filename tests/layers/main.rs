//! No crate imports a later one, and within a crate no layer does. Tests are exempt.

mod imports;
mod order;

use order::{upward_dependencies, upward_imports};
use std::fs;
use std::path::{Path, PathBuf};

/// Each folder with its package, from the bottom up.
const CRATES: [(&str, &str); 12] = [
    ("crates/rings", "habicht-rings"),
    ("crates/poly", "habicht-poly"),
    ("crates/algebra", "habicht-algebra"),
    ("crates/systems", "habicht-systems"),
    ("crates/reals", "habicht-reals"),
    ("crates/expr", "habicht-expr"),
    ("crates/eval", "habicht-eval"),
    ("crates/builtins", "habicht-builtins"),
    ("crates/habicht", "habicht"),
    ("crates/capi", "habicht-capi"),
    ("crates/python", "habicht-python"),
    ("repl", "habicht-cli"),
];

/// A `lib.rs` that has these words lists layers.
const DECLARATION: &str = "from the bottom up";

fn at(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

#[test]
fn no_crate_depends_on_a_later_one() {
    for entry in fs::read_dir(at("crates")).unwrap() {
        let folder = format!("crates/{}", entry.unwrap().file_name().display());
        assert!(CRATES.iter().any(|own| own.0 == folder), "{folder} has no place in CRATES");
    }
    for (index, (folder, package)) in CRATES.iter().enumerate() {
        let manifest = fs::read_to_string(at(folder).join("Cargo.toml")).unwrap();
        assert!(manifest.contains(&format!("name = \"{package}\"")), "{folder} is not {package}");
        let later = Vec::from_iter(CRATES[index + 1..].iter().map(|own| own.1));
        assert_eq!(upward_dependencies(&manifest, &later), [""; 0], "in {folder}");
    }
}

#[test]
fn no_layer_imports_a_later_one() {
    let (mut checked, mut complaints) = (Vec::new(), Vec::new());
    for (folder, _) in CRATES {
        let read = |file: &str| fs::read_to_string(at(folder).join("src").join(file)).ok();
        if read("lib.rs").is_some_and(|root| root.contains(DECLARATION)) {
            complaints
                .extend(upward_imports(&read).iter().map(|own| format!("{folder}/src/{own}")));
            checked.push(folder);
        }
    }
    assert!(complaints.is_empty(), "imports from later layers:\n{}", complaints.join("\n"));
    for name in ["rings", "poly", "algebra", "systems", "reals", "expr", "eval", "builtins"] {
        assert!(checked.contains(&&*format!("crates/{name}")), "{name} lists no layers");
    }
}

#[test]
fn every_way_to_a_later_layer_is_found() {
    let root = "// Low.\nmod low;\nmod peer;\n// High.\npub mod high;\n\n\
                pub use high::{Tall, inner::Thing as Renamed};\npub use peer::Equal;\nfn own() {}";
    let complaints = |low: &str, deep: &str| {
        let files = [
            ("lib.rs", root.to_owned()),
            ("low/mod.rs", format!("mod deep; {low}")),
            ("low/deep.rs", deep.to_owned()),
            ("peer.rs", "use crate::low::X;".to_owned()),
            (
                "high.rs",
                "use crate::Equal; #[macro_export] macro_rules! tall { () => {} }".to_owned(),
            ),
        ];
        let read = |file: &str| files.iter().find(|own| own.0 == file).map(|own| own.1.clone());
        Vec::from_iter(upward_imports(&read))
    };
    for (source, complaint) in [
        ("use crate::high::Tall;", "high is in high"),
        ("use crate::Tall;", "Tall is in high"),
        ("use crate::{Equal, peer::{self, A}, Renamed};", "Renamed is in high"),
        ("use super::Tall;", "Tall is in high"),
        ("fn f() { g(crate::high::h::<u8>()) }", "high is in high"),
        ("mod inline { use super::super::Tall; }", "Tall is in high"),
        ("fn f() { crate::tall!() }", "tall is in high"),
        ("fn f() { crate::own() }", "own is in lib.rs"),
        ("use crate::*;", "* is in lib.rs"),
        ("use crate as all;", "* is in lib.rs"),
    ] {
        assert_eq!(complaints(source, ""), [format!("low/mod.rs: {complaint}")]);
    }
    assert_eq!(complaints("", "use super::super::Tall;"), ["low/deep.rs: Tall is in high"]);
    let harmless = "/// [`crate::Tall`]\npub(crate) fn f() { \"crate::Tall\"; }\n\
                    use crate::Equal; #[cfg(test)] mod tests { use crate::Tall; }";
    assert_eq!(complaints(harmless, "use super::Tall;"), [""; 0]);
}

#[test]
fn a_later_crate_is_found() {
    let manifest = "name = \"habicht-poly\"\n[dependencies]\nhabicht-rings.workspace = true\n\
                    habicht-expr = { path = \"../expr\" }";
    assert_eq!(upward_dependencies(manifest, &["habicht-expr", "habicht"]), ["habicht-expr"]);
}
