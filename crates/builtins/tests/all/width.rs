//! rustfmt passes over a record in silence if one of its lines is too long.

use std::fs;
use std::path::Path;

fn long_lines(path: &Path) -> Vec<String> {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries.flat_map(|entry| long_lines(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let long = (1..).zip(text.lines()).filter(|(_, line)| line.chars().count() > 100);
    long.map(|(number, _)| format!("{}:{number}", path.display())).collect()
}

#[test]
fn no_line_passes_100_columns() {
    let long = long_lines(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    assert!(long.is_empty(), "Break these lines; a string continues after a backslash: {long:#?}");
}
