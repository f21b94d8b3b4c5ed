//! `MatrixForm` and `TableForm`, as columns of text or as arrays of TeX.

use habicht_rings::{Budget, Result};

use super::{Printer, Style};
use crate::{Expr, sym};

const GAP: usize = 3;

/// The entries by rows, which may differ in length. The headings are among them.
struct Table {
    rows: Vec<Vec<Expr>>,
    has_row_labels: bool,
    has_header: bool,
}

impl Table {
    fn of(expr: &Expr) -> Option<Table> {
        let head =
            expr.call_head().filter(|head| matches!(*head, sym::MatrixForm | sym::TableForm))?;
        let (list, options) = expr.args().split_first()?;
        let items = list.as_list().filter(|items| !items.is_empty())?;
        let is_full = |row: &Expr| row.as_list().is_some_and(|row| row.len() == items[0].length());
        let has_rows = head == sym::TableForm || items.iter().all(is_full);
        let row = |item: &Expr| match item.as_list() {
            Some(entries @ [_, ..]) if has_rows => entries.to_vec(),
            _ => vec![item.clone()],
        };
        let mut table = Table {
            rows: items.iter().map(row).collect(),
            has_row_labels: false,
            has_header: false,
        };
        for option in options {
            let (name, value) = option.as_rule()?;
            if name.as_symbol()?.name() == "TableHeadings" {
                table.add_headings(value);
            }
        }
        Some(table)
    }

    fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn add_headings(&mut self, headings: &Expr) {
        let labels = |axis: usize, count: usize| {
            let own = headings.as_list().map_or(Some(headings), |both| both.get(axis))?;
            let label = |i: usize| match own.as_list() {
                Some(labels) => Some(labels.get(i).cloned().unwrap_or(Expr::string(""))),
                None => own.is(sym::Automatic).then(|| (i + 1).into()),
            };
            (0..count).map(label).collect::<Option<Vec<_>>>()
        };
        let (side, header) = (labels(0, self.rows.len()), labels(1, self.width()));
        (self.has_row_labels, self.has_header) = (side.is_some(), header.is_some());
        let corner = side.as_ref().map(|_| Expr::string(""));
        for (row, label) in self.rows.iter_mut().zip(side.into_iter().flatten()) {
            row.insert(0, label);
        }
        if let Some(header) = header {
            self.rows.insert(0, corner.into_iter().chain(header).collect());
        }
    }
}

impl Expr {
    /// The lines of a `MatrixForm` or `TableForm` of a list, with its columns lined up.
    pub fn to_table(&self, budget: &Budget) -> Result<Option<String>> {
        let Some(table) = Table::of(self) else { return Ok(None) };
        let (mut widths, mut rows) = (vec![0; table.width()], vec![]);
        for row in &table.rows {
            let text = |entry: &Expr| Ok(entry.to_text(Style::Text, budget)?.replace('\n', " "));
            let row = row.iter().map(text).collect::<Result<Vec<_>>>()?;
            for (width, entry) in widths.iter_mut().zip(&row) {
                *width = entry.chars().count().max(*width);
            }
            budget.check()?;
            rows.push(row);
        }
        budget.check_bytes(
            rows.len() as f64 * widths.iter().map(|w| (w + GAP) as f64).sum::<f64>(),
        )?;
        let line = |row: Vec<String>| {
            let mut line = String::new();
            for (entry, width) in row.iter().zip(&widths) {
                line += entry;
                line.extend(std::iter::repeat_n(' ', width + GAP - entry.chars().count()));
            }
            line.truncate(line.trim_end().len());
            line
        };
        Ok(Some(Vec::from_iter(rows.into_iter().map(line)).join("\n")))
    }
}

impl Printer<'_> {
    pub(super) fn tex_table(&mut self, expr: &Expr) -> Option<Result<()>> {
        let table = Table::of(expr)?;
        let is_matrix = expr.has_head(sym::MatrixForm);
        let mut columns = if is_matrix { "c" } else { "l" }.repeat(table.width());
        if table.has_row_labels {
            columns.insert(1, '|');
        }
        let rows = table.rows.iter().map(Vec::as_slice);
        Some(self.tex_array(rows, &columns, is_matrix, table.has_header))
    }

    pub(super) fn tex_array<'e>(
        &mut self,
        rows: impl Iterator<Item = &'e [Expr]>,
        columns: &str,
        is_matrix: bool,
        has_header: bool,
    ) -> Result<()> {
        let (open, close) = if is_matrix { ("\\left(", "\\right)") } else { ("", "") };
        self.push(&format!("{open}\\begin{{array}}{{{columns}}}"));
        for (index, row) in rows.enumerate() {
            self.push(" ");
            self.separated(row.iter().cloned(), " & ", 0)?;
            self.push(if has_header && index == 0 { " \\\\ \\hline" } else { " \\\\" });
        }
        self.token(&format!(" \\end{{array}}{close}"))
    }
}
