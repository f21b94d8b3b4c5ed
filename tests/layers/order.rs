//! Compares imports with the order in which they are allowed.

use crate::imports::{Imports, Path};
use std::collections::{BTreeSet, HashMap};

/// The layer of each module of a `lib.rs`. Lines with nothing between them share one.
fn layers(root: &str) -> HashMap<String, usize> {
    let (mut layers, mut layer) = (HashMap::new(), 0);
    for line in root.lines() {
        let words = Vec::from_iter(line.trim_end_matches(';').split(' '));
        match words[..] {
            ["mod", name] | ["pub" | "pub(crate)", "mod", name] => {
                layers.insert(name.to_owned(), layer);
            }
            _ => layer += 1,
        }
    }
    layers
}

/// The name at the root of the crate through which a path in `module` goes, if it goes there.
fn through_root(module: &[String], path: &Path) -> Option<String> {
    let mut place = [module, &path.within].concat();
    for segment in &path.segments {
        match segment.as_str() {
            "crate" => place.clear(),
            "super" => drop(place.pop()),
            "self" => {}
            _ => return place.is_empty().then(|| segment.clone()),
        }
    }
    // Another name for the root hides what is taken from it.
    place.is_empty().then(|| "*".to_owned())
}

/// Each import of a later layer, in a crate whose files under `src` are given by `read`.
pub fn upward_imports(read: &dyn Fn(&str) -> Option<String>) -> BTreeSet<String> {
    let root = read("lib.rs").expect("a crate has a lib.rs");
    let (layers, root) = (layers(&root), Imports::of(&root));
    let mut homes: HashMap<String, String> =
        layers.keys().map(|name| (name.clone(), name.clone())).collect();
    for path in &root.paths {
        let name = path.alias.as_ref().or(path.segments.last()).cloned();
        homes.extend(name.zip(through_root(&[], path)));
    }
    let (mut pending, mut uses) = (root.modules, Vec::new());
    while let Some(module) = pending.pop() {
        let files = [".rs", "/mod.rs"].map(|end| module.join("/") + end);
        let (file, source) = files
            .iter()
            .find_map(|file| Some((file, read(file)?)))
            .unwrap_or_else(|| panic!("{files:?} are missing"));
        let imports = Imports::of(&source);
        homes.extend(imports.macros.into_iter().map(|name| (name, module[0].clone())));
        pending.extend(imports.modules.iter().map(|inner| [&module[..], inner].concat()));
        let names = imports.paths.iter().filter_map(|path| through_root(&module, path));
        uses.extend(names.map(|name| (file.clone(), layers[&module[0]], name)));
    }
    let complaint = |(file, layer, name): (String, usize, String)| match homes.get(&name) {
        // What the root takes from another crate lies below every layer.
        Some(home) => (*layers.get(home)? > layer).then(|| format!("{file}: {name} is in {home}")),
        None => Some(format!("{file}: {name} is in lib.rs")),
    };
    uses.into_iter().filter_map(complaint).collect()
}

/// The packages that a manifest depends on, of those in `later`.
pub fn upward_dependencies<'a>(manifest: &str, later: &[&'a str]) -> Vec<&'a str> {
    let mentions = |package: &&str| {
        manifest.lines().any(|line| {
            let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '-');
            !line.starts_with("name")
                && !line.starts_with("description")
                && words.any(|w| w == *package)
        })
    };
    later.iter().copied().filter(mentions).collect()
}
