//! Output, files, help and the session.

mod files;
pub mod help;
pub mod hints;
mod output;
mod session;
pub mod text_file;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("files", "Files", files::BUILTINS),
    Family::new("help", "Help", help::BUILTINS),
    Family::new("output", "Output and messages", output::BUILTINS),
    Family::new("session", "The session and its limits", session::BUILTINS),
];
