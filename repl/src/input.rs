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

/// The text with its further lines indented to follow `Out[number]= `.
pub fn below_label(number: impl std::fmt::Display, text: &str) -> String {
    let margin = format!("Out[{number}]= ").chars().count();
    text.replace('\n', &format!("\n{}", " ".repeat(margin)))
}

/// Whether the line reads `Symbol::tag: text`.
pub fn is_message(line: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "$`".contains(c))
    };
    let name = trimmed(line).split_once(": ").and_then(|(name, _)| name.split_once("::"));
    name.is_some_and(|(symbol, tag)| is_word(symbol) && is_word(tag))
}

/// A pasted transcript as plain input, with every character in its old line and column.
pub fn without_labels(text: &str) -> String {
    Transcript::default().inputs(text)
}

/// Tells the inputs of a transcript from its outputs and messages, which may be wrapped.
#[derive(Default)]
pub struct Transcript {
    shown: Option<Shown>,
}

/// The output or the message that came last.
struct Shown {
    indentation: usize,
    /// The text of an output, to see whether it is finished.
    value: Option<Pending>,
    is_after_blank: bool,
}

impl Shown {
    fn takes(&mut self, line: &str) -> bool {
        let text = trimmed(line);
        let is_open = |value: &Pending| {
            let is_picture = value.text == "-Graphics-";
            value.text.is_empty() || !is_picture && value.is_unfinished()
        };
        let goes_on = |value: &Pending| {
            is_open(value) || text.starts_with("- ") || text.starts_with(['+', '*', '/', '^', ','])
        };
        // Mathematica's terminal puts a blank line and `>` before each further line, and a blank
        // line between the rows of a table.
        let is_taken = text.is_empty()
            || text.starts_with('>')
            || self.value.is_some() && indentation(line) >= self.indentation + "Out[1]= ".len()
            || !self.is_after_blank
                && (indentation(line) > self.indentation
                    || self.value.as_ref().is_some_and(goes_on));
        self.is_after_blank = text.is_empty();
        if let Some(value) = self.value.as_mut().filter(|_| is_taken && !text.is_empty()) {
            value.push(text.trim_start_matches('>'));
        }
        is_taken
    }
}

impl Transcript {
    /// Whether the next line is no input.
    pub fn skips(&mut self, line: &str) -> bool {
        let output = as_output(line);
        let starts = |start: &str| trimmed(line).starts_with(start);
        let is_remark = starts("Hint: ") || starts("During evaluation of In[");
        if output.is_some() || is_message(line) || is_remark {
            let text = output.or(trimmed(line).ends_with('\\').then_some("\\"));
            let value = text.map(|text| {
                let mut value = Pending::default();
                value.push(text);
                value
            });
            self.shown =
                Some(Shown { indentation: indentation(line), value, is_after_blank: false });
        } else {
            self.shown.take_if(|shown| as_input(line).is_some() || !shown.takes(line));
        }
        self.shown.is_some()
    }

    /// The next lines, with blanks in place of all but the inputs.
    pub fn inputs(&mut self, text: &str) -> String {
        let mut plain = String::with_capacity(text.len());
        let mut read = Pending::default();
        for line in text.split('\n') {
            if read.is_quoting() {
                plain.push_str(line);
                read.push(line);
            } else if !self.skips(line) {
                let input = as_input(line).map_or(line, |(_, input)| input);
                plain.extend(line[..line.len() - input.len()].chars().map(|_| ' '));
                plain.push_str(input);
                read.push(input);
            }
            plain.push('\n');
        }
        plain.pop();
        plain
    }
}

pub fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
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

    /// Whether the next line begins inside a string or a comment.
    pub fn is_quoting(&self) -> bool {
        self.in_string || self.open_comments > 0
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
