//! `habicht test`: runs notebooks and compares, or rewrites, their outputs.

mod jupyter;
mod runner;
mod text;

use std::io;
use std::path::{Path, PathBuf};

use runner::{Mismatch, Report, Runner};
use similar::{ChangeTag, TextDiff};

use crate::console::{Colour, Stream};
use crate::options::Options;
use crate::{FAILURE, WRONG_USAGE, input};

/// The kinds of file that are looked for in a folder.
const EXTENSIONS: [&str; 3] = ["txt", "md", "ipynb"];

pub fn run(paths: &[PathBuf], update: bool, options: &Options) -> Result<u8, String> {
    let (mut cases, mut mismatches, mut is_refused) = (0, 0, false);
    for path in paths {
        let (before, mut has_other) = (cases, false);
        for file in
            files(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?
        {
            let Some(report) = run_file(&file, update, options)? else {
                has_other = true;
                continue;
            };
            cases += report.cases;
            mismatches += report.mismatches.len();
        }
        is_refused |= cases == before;
        if cases == before && !has_other {
            return Err(format!("{} holds no cases; a case begins with In[1]:=", path.display()));
        }
    }
    Stream::Output.line(&format!(
        "{} passed, {mismatches} {}",
        cases - mismatches,
        if update { "updated" } else { "failed" }
    ));
    Ok(if is_refused {
        WRONG_USAGE
    } else if mismatches > 0 && !update {
        FAILURE
    } else {
        0
    })
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A file itself, or the notebooks under a folder. Hidden entries and links to folders are skipped.
fn files(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !path.metadata()?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut found = vec![];
    for entry in path.read_dir()? {
        let entry = entry?;
        let is_wanted = entry.file_type()?.is_dir()
            || EXTENSIONS.contains(&&*extension(&entry.path())) && entry.path().is_file();
        if is_wanted && !entry.file_name().to_string_lossy().starts_with('.') {
            found.extend(files(&entry.path())?);
        }
    }
    found.sort();
    Ok(found)
}

/// `None` for a notebook of another kernel.
fn run_file(path: &Path, update: bool, options: &Options) -> Result<Option<Report>, String> {
    let (file, mut runner) = (crate::read(path)?, Runner::new(options.kernel()?, options.format));
    if extension(path) == "ipynb"
        && let Some(kernel) = jupyter::other_kernel(file.text(), update)
    {
        let path = path.display();
        Stream::Error.line(&format!("{path}: left alone, since it belongs to the kernel {kernel}"));
        return Ok(None);
    }
    let report = match &*extension(path) {
        "ipynb" => jupyter::run(file.text(), &mut runner).map_err(|problem| {
            format!("{} is not a Jupyter notebook: {problem}", path.display())
        })?,
        kind => text::run(file.text(), matches!(kind, "md" | "markdown"), &mut runner),
    };
    if !update {
        report.mismatches.iter().for_each(|mismatch| mismatch.show(path));
    } else if !report.mismatches.is_empty() {
        file.write(path, &report.updated)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        Stream::Output.line(&format!("{}: updated", path.display()));
    }
    Ok(Some(report))
}

impl Mismatch {
    fn show(&self, path: &Path) {
        let out = Stream::Output;
        out.line(&format!("{}:{}: {}", path.display(), self.place, input::trimmed(&self.input)));
        let [expected, found] = [&self.expected, &self.found]
            .map(|lines| Vec::from_iter(lines.iter().map(String::as_str)));
        for change in TextDiff::from_slices(&expected, &found).iter_all_changes() {
            match change.tag() {
                ChangeTag::Equal => out.line(&format!("  {}", change.value())),
                ChangeTag::Delete => {
                    out.coloured_line(Colour::Red, &format!("- {}", change.value()))
                }
                ChangeTag::Insert => {
                    out.coloured_line(Colour::Green, &format!("+ {}", change.value()))
                }
            }
        }
        out.line("");
    }
}
