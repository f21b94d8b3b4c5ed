//! Notebooks in plain text, and in the fenced blocks of Markdown.
//!
//! A case is an `In[n]:=` line with the lines that complete it, then what it shows: up to its
//! `Out[n]=` line, or without one up to the first blank line. Anything else is prose.

use super::runner::{Mismatch, Report, Runner, Shown, comparable};
use crate::input::{self, Pending, indentation};

pub fn run(text: &str, is_markdown: bool, runner: &mut Runner) -> Report {
    let lines: Vec<_> = text.split('\n').collect();
    let is_code = if is_markdown { fenced(&lines) } else { vec![true; lines.len()] };
    let (mut report, mut updated, mut start) = (Report::default(), Vec::<String>::new(), 0);
    while start < lines.len() {
        let Some((number, first)) = input::as_input(lines[start]).filter(|_| is_code[start]) else {
            updated.push(lines[start].to_owned());
            start += 1;
            continue;
        };
        let end =
            (start + 1..lines.len()).find(|&i| !is_code[i] || input::as_input(lines[i]).is_some());
        let case = &lines[start..end.unwrap_or(lines.len())];
        let (source, input_length) = read_input(first, case);
        let rest = &case[input_length..];
        let mut old = &rest[..output_length(rest)];
        let printed = old.iter().copied().filter(|line| input::as_output(line).is_none());
        let shown = runner.run(&source, &comparable(printed));
        let written = |is_lined_up: bool| {
            Vec::from_iter(shown.iter().map(|item| match item {
                Shown::Printed(text) | Shown::Message(text) => text.clone(),
                Shown::Value { table: Some(table), .. } if is_lined_up => {
                    format!("Out[{number}]= {}", input::below_label(number, table))
                }
                Shown::Value { text, .. } => format!("Out[{number}]= {text}"),
            }))
        };
        let compared = |old: &[&str], new: &[String]| {
            (comparable(old.iter().copied()), comparable(new.iter().map(String::as_str)))
        };
        let mut new = written(false);
        let (mut expected, mut found) = compared(old, &new);
        let is_table = |item: &Shown| matches!(item, Shown::Value { table: Some(_), .. });
        if unlabelled(&expected) != unlabelled(&found) && shown.iter().any(is_table) {
            let rows = rest[old.len()..].iter().take_while(|line| is_past_label(line, case[0]));
            (old, new) = (&rest[..old.len() + rows.count()], written(true));
            (expected, found) = compared(old, &new);
        }
        updated.extend(case[..input_length].iter().map(|&line| line.to_owned()));
        if unlabelled(&expected) == unlabelled(&found) {
            updated.extend(old.iter().map(|&line| line.to_owned()));
        } else {
            let margin = &case[0][..indentation(case[0])];
            // A blank line would end the output when it is read again.
            let new = new
                .iter()
                .flat_map(|text| text.lines())
                .filter(|line| !input::trimmed(line).is_empty());
            updated.extend(new.map(|line| format!("{margin}{line}")));
            report.mismatches.push(Mismatch {
                place: (start + 1).to_string(),
                input: case[0].to_owned(),
                expected,
                found,
            });
        }
        report.cases += 1;
        start += input_length + old.len();
    }
    Report { updated: updated.join("\n"), ..report }
}

/// The lines with continued ones joined, and without the numbers of their labels.
fn unlabelled(lines: &[String]) -> Vec<String> {
    let joined = lines.join("\n").replace("\\\n", "");
    joined
        .lines()
        .map(|line| input::as_output(line).map_or(line.to_owned(), |value| format!("Out= {value}")))
        .collect()
}

/// For each line, whether it lies between code fences.
fn fenced(lines: &[&str]) -> Vec<bool> {
    let mut open: Option<&str> = None;
    let mut is_code = vec![];
    for line in lines {
        let (length, margin) = (
            line.trim_start().chars().take_while(|c| matches!(c, '`' | '~')).count(),
            indentation(line),
        );
        let fence = line
            .get(margin..margin + length)
            .filter(|fence| fence.len() >= 3 && !line[margin + length..].contains('`'));
        let closes = open
            .zip(fence)
            .is_some_and(|(open, fence)| fence.starts_with(open) && input::trimmed(line) == fence);
        is_code.push(open.is_some() && !closes);
        open = if closes { None } else { open.or(fence) };
    }
    is_code
}

fn is_past_label(line: &str, labelled: &str) -> bool {
    indentation(line) >= indentation(labelled) + "In[1]:=".len() && !input::trimmed(line).is_empty()
}

/// The input that begins with `first`, and how many lines of the case it takes.
fn read_input(first: &str, case: &[&str]) -> (String, usize) {
    let mut pending = Pending::default();
    pending.push(first.trim_start());
    let mut length = 1;
    for line in &case[1..] {
        let is_aligned = is_past_label(line, case[0]);
        if input::as_output(line).is_some()
            || input::is_message(line)
            || !(is_aligned || pending.text.is_empty() && length == 1 || pending.is_unfinished())
        {
            break;
        }
        pending.push(line);
        length += 1;
    }
    (
        pending.text,
        1 + case[1..length]
            .iter()
            .rposition(|line| !input::trimmed(line).is_empty())
            .map_or(0, |last| last + 1),
    )
}

fn output_length(lines: &[&str]) -> usize {
    let is_blank = |line: &&str| input::trimmed(line).is_empty();
    match lines.iter().rposition(|line| input::as_output(line).is_some()) {
        Some(last) => {
            last + 1
                + lines[last..lines.len() - 1]
                    .iter()
                    .take_while(|line| input::trimmed(line).ends_with('\\'))
                    .count()
        }
        None => {
            let last_message = lines.iter().rposition(|line| input::is_message(line)).unwrap_or(0);
            last_message + lines[last_message..].iter().take_while(|line| !is_blank(line)).count()
        }
    }
}
