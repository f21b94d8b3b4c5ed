//! Output, files, help and the session.

mod files;
pub mod help;
pub mod hints;
mod output;
mod packages;
mod session;
pub mod text_file;

use crate::prelude::Family;
use crate::{calculus, graphics, simplifying};
use crate::{deciding, language, lists, matrices, numbers, polynomials, solving};

pub const FAMILIES: &[Family] = &[
    Family::new("files", "Files", files::BUILTINS),
    Family::new("help", "Help", help::BUILTINS),
    Family::new("output", "Output and messages", output::BUILTINS),
    Family::new("packages", "Packages and contexts", packages::BUILTINS),
    Family::new("session", "The session and its limits", session::BUILTINS),
];

/// Help and hints list every builtin, so the list is in this last layer.
pub fn families() -> impl Iterator<Item = &'static Family> {
    [
        language::FAMILIES,
        lists::FAMILIES,
        numbers::FAMILIES,
        polynomials::FAMILIES,
        matrices::FAMILIES,
        deciding::FAMILIES,
        solving::FAMILIES,
        simplifying::FAMILIES,
        calculus::FAMILIES,
        graphics::FAMILIES,
        FAMILIES,
    ]
    .into_iter()
    .flatten()
}

pub fn all() -> impl Iterator<Item = &'static habicht_eval::Builtin> {
    families().flat_map(|family| family.builtins)
}
