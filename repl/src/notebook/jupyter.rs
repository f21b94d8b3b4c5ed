//! Jupyter notebooks. Each code cell is a case; only the outputs of a cell that differs are
//! rewritten.

use habicht::Format;
use serde::Serialize;
use serde_json::ser::{PrettyFormatter, Serializer};
use serde_json::{Value, json};

use super::runner::{Mismatch, Report, Runner, Shown, comparable};
use crate::input;

/// The kernel that the notebook names, unless it is Habicht. That of another system for the same
/// language counts only against an `update`, since its outputs can still be compared.
pub fn other_kernel(text: &str, update: bool) -> Option<String> {
    let metadata = serde_json::from_str::<Value>(text).ok()?.get_mut("metadata")?.take();
    let (name, spec) = (metadata["kernelspec"]["name"].as_str(), &metadata["kernelspec"]);
    let language = spec["language"].as_str().or(metadata["language_info"]["name"].as_str());
    let is_ours = |text: &str| text.to_lowercase().contains("habicht");
    let is_wolfram = |text: &str| {
        ["wolfram", "mathematica"].iter().any(|word| text.to_lowercase().contains(word))
    };
    let is_readable = language.is_some_and(is_wolfram) && (!update || name.is_none());
    // The kernel of a Python environment may well be named after Habicht.
    let is_foreign = language.is_some_and(|own| !is_wolfram(own) && !is_ours(own));
    name.or(language).filter(|name| is_foreign || !is_ours(name) && !is_readable).map(str::to_owned)
}

pub fn run(text: &str, runner: &mut Runner) -> Result<Report, String> {
    let mut notebook: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
    let cells =
        notebook.get_mut("cells").and_then(Value::as_array_mut).ok_or("it has no list of cells")?;
    let mut report = Report::default();
    for (index, cell) in cells.iter_mut().enumerate() {
        let source = joined(&cell["source"]);
        if cell["cell_type"] != "code" || input::trimmed(&source).is_empty() {
            continue;
        }
        let line = runner.kernel.line();
        let expected = shown(&cell["outputs"]);
        let printed = expected.iter().take_while(|line| !line.starts_with("Out= "));
        let items = runner.run(&input::without_labels(&source), &Vec::from_iter(printed.cloned()));
        let written = |is_whole| Value::from_iter(items.iter().map(|item| output(item, is_whole)));
        let outputs = written(false);
        let found = shown(&outputs);
        report.cases += 1;
        if expected != found && expected != shown(&written(true)) {
            let input = source.lines().next().unwrap_or_default().to_owned();
            report.mismatches.push(Mismatch {
                place: format!("cell {}", index + 1),
                input,
                expected,
                found,
            });
            cell["outputs"] = outputs;
            if cell["execution_count"].is_null() {
                cell["execution_count"] = line.into();
            }
        }
    }
    Ok(Report { updated: written_like(text, &notebook)?, ..report })
}

/// Jupyter stores a text either whole or as a list of its lines.
fn joined(text: &Value) -> String {
    text.as_array()
        .map_or(std::slice::from_ref(text), Vec::as_slice)
        .iter()
        .filter_map(Value::as_str)
        .collect()
}

fn split(text: &str) -> Value {
    text.split_inclusive('\n').collect()
}

/// As the Jupyter kernel gives it, which lines up a table and shortens a huge value, unless it
/// `is_whole`.
fn output(item: &Shown, is_whole: bool) -> Value {
    let stream = |name: &str, text: &str| json!({"name": name, "output_type": "stream", "text": split(&format!("{text}\n"))});
    match item {
        Shown::Printed(text) => stream("stdout", text),
        Shown::Message(text) => stream("stderr", text),
        Shown::Value { line, text, table, value } => {
            let text = table.as_ref().filter(|_| !is_whole).unwrap_or(text);
            let short = habicht::shortened(text);
            let tex = value.iter().filter(|_| short.is_none()).map(|value| {
                ("text/latex", split(&format!("$\\displaystyle {}$", value.format(Format::Tex))))
            });
            let text = short.as_ref().filter(|_| !is_whole).unwrap_or(text);
            let data = Value::from_iter(tex.chain([("text/plain", split(text))]));
            json!({"data": data, "execution_count": line, "metadata": {}, "output_type": "execute_result"})
        }
    }
}

/// The text of a cell's outputs, without the hints, which are advice and not part of the result.
fn shown(outputs: &Value) -> Vec<String> {
    let text = |output: &Value| match output["output_type"].as_str() {
        Some("stream") => joined(&output["text"]),
        Some("error") => joined(&output["evalue"]),
        _ => format!("Out= {}", joined(&output["data"]["text/plain"])),
    };
    let texts: Vec<_> = outputs.as_array().into_iter().flatten().map(text).collect();
    comparable(
        texts.iter().flat_map(|text| text.lines()).filter(|line| !line.starts_with("Hint: ")),
    )
}

/// The notebook as JSON, with the indentation and the last line end of the `original`.
fn written_like(original: &str, notebook: &Value) -> Result<String, String> {
    let ending = &original[original.trim_end().len()..];
    let Some(second) = original.trim().lines().nth(1) else {
        return Ok(format!("{notebook}{ending}"));
    };
    let indentation = &second[..second.len() - second.trim_start().len()];
    let mut serializer =
        Serializer::with_formatter(vec![], PrettyFormatter::with_indent(indentation.as_bytes()));
    notebook.serialize(&mut serializer).map_err(|error| error.to_string())?;
    Ok(String::from_utf8_lossy(&serializer.into_inner()).into_owned() + ending)
}
