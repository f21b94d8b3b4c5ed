//! Lines of input: the labels of a pasted transcript, and where an input of several lines ends.

use habicht::Expr;

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

pub fn trimmed(line: &str) -> &str {
    line.trim_matches(is_blank)
}

/// The number in `name[3]`, and the rest of the line.
fn after_label<'a>(line: &'a str, name: &str) -> Option<(&'a str, &'a str)> {
    let (number, rest) =
        line.trim_start_matches(is_blank).strip_prefix(name)?.strip_prefix('[')?.split_once(']')?;
    // Mathematica writes `In[•]:=` for a cell that has not been run.
    (!number.is_empty() && number.chars().all(|c| c.is_ascii_digit() || !c.is_ascii()))
        .then_some((number, rest))
}

/// The number and the text of `In[3]:= text`.
pub fn as_input(line: &str) -> Option<(&str, &str)> {
    let (number, rest) = after_label(line, "In")?;
    Some((number, rest.trim_start_matches(is_blank).strip_prefix(":=")?))
}

/// The text of `Out[3]= text` or `Out[3]//InputForm= text`.
pub fn as_output(line: &str) -> Option<&str> {
    let (_, rest) = after_label(line, "Out")?;
    let rest =
        rest.strip_prefix("//").map_or(rest, |form| form.trim_start_matches(char::is_alphabetic));
    rest.strip_prefix('=').filter(|text| !text.starts_with(['=', '!'])).map(trimmed)
}

/// Whether the line reads `Symbol::tag: text`.
pub fn is_message(line: &str) -> bool {
    let is_word =
        |word: &str| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '$');
    let name = trimmed(line).split_once(": ").and_then(|(name, _)| name.split_once("::"));
    name.is_some_and(|(symbol, tag)| is_word(symbol) && is_word(tag))
}

/// A pasted transcript as plain input, with every character in its old line and column.
pub fn without_labels(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut output_continues = false;
    for line in text.split('\n') {
        if output_continues || as_output(line).is_some() || is_message(line) {
            output_continues = trimmed(line).ends_with('\\');
        } else {
            let input = as_input(line).map_or(line, |(_, input)| input);
            plain.extend(line[..line.len() - input.len()].chars().map(|_| ' '));
            plain.push_str(input);
        }
        plain.push('\n');
    }
    plain.pop();
    plain
}

/// The lines of one input, as they arrive.
#[derive(Default)]
pub struct Pending {
    pub text: String,
    open_brackets: isize,
    open_comments: usize,
    in_string: bool,
    /// The last character outside comments and white space; a space after `++` or `--`.
    last: char,
}

impl Pending {
    /// Up to this length the parser decides alone. Beyond it, parsing again after each line would
    /// take quadratic time, so the parser is only asked where brackets and the last character leave
    /// a doubt.
    const SHORT: usize = 1 << 12;

    pub fn push(&mut self, line: &str) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text.push_str(line);
        let mut rest = line.chars().peekable();
        while let Some(c) = rest.next() {
            match c {
                '\\' if self.in_string => drop(rest.next()),
                '"' if self.open_comments == 0 => {
                    (self.in_string, self.last) = (!self.in_string, c)
                }
                _ if self.in_string => {}
                '(' if rest.next_if_eq(&'*').is_some() => self.open_comments += 1,
                '*' if self.open_comments > 0 && rest.next_if_eq(&')').is_some() => {
                    self.open_comments -= 1
                }
                _ if self.open_comments > 0 || c.is_whitespace() => {}
                _ => {
                    self.open_brackets +=
                        isize::from("([{".contains(c)) - isize::from(")]}".contains(c));
                    let doubled = "+-".contains(c) && rest.next_if_eq(&c).is_some();
                    self.last = if doubled { ' ' } else { c };
                }
            }
        }
    }

    /// Whether more lines are needed. An input with an error in it needs none.
    pub fn is_unfinished(&self) -> bool {
        let is_open = self.open_brackets > 0 || self.open_comments > 0 || self.in_string;
        match self.last {
            _ if self.text.len() <= Self::SHORT => is_unfinished(&self.text),
            last if is_open || "+-*/^=\\−".contains(last) => true,
            last => {
                !last.is_alphanumeric() && !")]};\"".contains(last) && is_unfinished(&self.text)
            }
        }
    }
}

pub fn is_unfinished(text: &str) -> bool {
    trimmed(text).ends_with('\\') || text.parse::<Expr>().is_err_and(|error| error.is_unfinished)
}
