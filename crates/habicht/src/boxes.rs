//! Mathematica's typeset input as plain text: the cells of a notebook, and pasted box forms.
//!
//! A notebook is an expression, but its styles and outputs use syntax that the parser refuses. So
//! this reader knows only strings, words and brackets.

use std::borrow::Cow;

use habicht_expr::deep;

use crate::{Error, SyntaxError};

const PASTED: &str = r"\!\(";
/// Dropping a tree recurses on the ordinary stack.
const DEEPEST: usize = 2000;

enum Node {
    Text(String),
    Word(String),
    /// A list has an empty head.
    Call(String, Vec<Node>),
}

enum Problem {
    Unclosed,
    Other(String),
}

impl Problem {
    fn text(self) -> String {
        match self {
            Self::Unclosed => "a box or a string is not closed".to_owned(),
            Self::Other(text) => text,
        }
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Result<char, Problem> {
        let c = self.rest.chars().next().ok_or(Problem::Unclosed)?;
        self.rest = &self.rest[c.len_utf8()..];
        Ok(c)
    }

    /// After `(*`.
    fn skip_comment(&mut self) -> Result<(), Problem> {
        let mut open = 1_usize;
        while open > 0 {
            if self.eat("(*") {
                open += 1;
            } else if self.eat("*)") {
                open -= 1;
            } else {
                self.next()?;
            }
        }
        Ok(())
    }

    /// After the quote. Named characters are left to the parser.
    fn string(&mut self) -> Result<String, Problem> {
        let mut text = String::new();
        loop {
            match self.next()? {
                '"' => return Ok(text),
                '\\' => match self.next()? {
                    '<' | '>' | '\n' => {}
                    'n' => text.push('\n'),
                    't' => text.push('\t'),
                    c @ ('"' | '\\') => text.push(c),
                    c => text.extend(['\\', c]),
                },
                c => text.push(c),
            }
        }
    }

    /// What stands first in each argument, up to the closing bracket.
    fn arguments(&mut self, depth: usize) -> Result<Vec<Node>, Problem> {
        check_depth(depth)?;
        let (mut nodes, mut first, mut word) = (vec![], None, String::new());
        loop {
            let node = match self.next()? {
                '(' if self.eat("*") => {
                    self.skip_comment()?;
                    continue;
                }
                '\\' if self.eat("(") => Node::Text(deep(|| self.linear(depth + 1))?),
                '"' => Node::Text(self.string()?),
                '[' | '{' => {
                    Node::Call(std::mem::take(&mut word), deep(|| self.arguments(depth + 1))?)
                }
                c @ (',' | ']' | '}') => {
                    let word = std::mem::take(&mut word);
                    nodes.extend(first.take().or((!word.is_empty()).then_some(Node::Word(word))));
                    if c == ',' {
                        continue;
                    }
                    return Ok(nodes);
                }
                c => {
                    word.extend((!c.is_whitespace() && c != '\\').then_some(c));
                    continue;
                }
            };
            first.get_or_insert(node);
        }
    }

    /// After `\(`: text with boxes in it, up to the matching `\)`.
    fn linear(&mut self, depth: usize) -> Result<String, Problem> {
        check_depth(depth)?;
        let mut text = String::new();
        loop {
            let start = self.rest;
            match self.next()? {
                '\\' if self.eat(")") => return Ok(text),
                '\\' if self.eat("!") || self.eat("\n") => {}
                '\\' if self.eat(" ") => text.push(' '),
                '\\' if self.eat("(") => append(&mut text, &deep(|| self.linear(depth + 1))?),
                '\\' if self.eat("*") => {
                    let (head, rest) = self.rest.split_once('[').ok_or(Problem::Unclosed)?;
                    self.rest = rest;
                    let arguments = deep(|| self.arguments(depth + 1))?;
                    append(&mut text, &plain(&Node::Call(head.trim().to_owned(), arguments))?);
                }
                '"' => {
                    self.string()?;
                    text.push_str(&start[..start.len() - self.rest.len()]);
                }
                '\n' => text.push(' '),
                c => text.push(c),
            }
        }
    }
}

fn check_depth(depth: usize) -> Result<(), Problem> {
    if depth > DEEPEST {
        return Err(Problem::Other(format!("boxes are nested more than {DEEPEST} deep")));
    }
    Ok(())
}

/// With a space wherever two tokens would run together.
fn append(text: &mut String, token: &str) {
    if text.ends_with(|c: char| c.is_alphanumeric() || "$_#%].".contains(c))
        && token.starts_with(|c: char| c.is_alphanumeric() || "$_#\\".contains(c))
        || text.ends_with(['+', '-', '!']) && token.starts_with(['+', '-', '!', '='])
    {
        text.push(' ');
    }
    text.push_str(token);
}

fn plain(node: &Node) -> Result<String, Problem> {
    let (head, arguments) = match node {
        Node::Text(text) | Node::Word(text) => return Ok(text.clone()),
        Node::Call(head, arguments) => (head.as_str(), arguments.as_slice()),
    };
    let text = |node| deep(|| plain(node));
    let all = |nodes: &[Node]| {
        nodes.iter().map(|node| deep(|| plain(node))).collect::<Result<Vec<_>, _>>()
    };
    Ok(match (head, arguments) {
        ("", lines) => all(lines)?.join("\n"),
        ("RowBox", [Node::Call(_, tokens)]) => {
            let mut row = String::new();
            all(tokens)?.iter().for_each(|token| append(&mut row, token));
            row
        }
        ("SuperscriptBox", [base, Node::Call(tagged, parts), ..])
            if tagged == "TagBox"
                && matches!(&parts[..], [_, Node::Word(tag), ..] if tag == "Derivative") =>
        {
            let orders = text(&parts[0])?;
            let inside = orders.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            format!("Derivative[{}][{}]", inside.unwrap_or(&orders), text(base)?)
        }
        // A tag may change the meaning of what it holds, and a traditional f(x) is no product.
        ("TagBox" | "FormBox", [inner, Node::Word(tag), ..])
            if tag != "Null" && !tag.ends_with("Form")
                || tag == "TraditionalForm" && text(inner)?.contains('(') =>
        {
            return Err(Problem::Other(format!("a {head} of {tag} cannot be read as plain input")));
        }
        ("BoxData" | "StyleBox" | "TagBox" | "FormBox" | "AdjustmentBox", [inner, ..]) => {
            text(inner)?
        }
        ("SuperscriptBox", [base, exponent, ..]) => {
            let (base, exponent) = (text(base)?, text(exponent)?);
            match exponent.replace(r"\[Prime]", "'") {
                primes if primes.chars().all(|c| c == '\'') => base + &primes,
                _ => format!("(({base})^({exponent}))"),
            }
        }
        ("SubscriptBox", [base, index, ..]) => {
            format!("Subscript[{}, {}]", text(base)?, text(index)?)
        }
        ("SubsuperscriptBox", [base, index, exponent, ..]) => {
            format!("(Subscript[{}, {}]^({}))", text(base)?, text(index)?, text(exponent)?)
        }
        ("FractionBox", [above, below, ..]) => format!("(({})/({}))", text(above)?, text(below)?),
        ("SqrtBox", [radicand, ..]) => format!("Sqrt[{}]", text(radicand)?),
        ("RadicalBox", [radicand, index]) => {
            format!("(({})^(1/({})))", text(radicand)?, text(index)?)
        }
        ("GridBox", [Node::Call(_, rows), ..]) => {
            let row = |row: &Node| match row {
                Node::Call(_, entries) => Ok(format!("{{{}}}", all(entries)?.join(", "))),
                _ => Err(Problem::Other("a row of a GridBox is not a list".to_owned())),
            };
            format!("{{{}}}", rows.iter().map(row).collect::<Result<Vec<_>, _>>()?.join(", "))
        }
        _ => return Err(Problem::Other(format!("this {head} cannot be read as plain input"))),
    })
}

/// The text with plain input in place of each `\!\(…\)` outside strings and comments.
pub(crate) fn without_boxes(source: &str) -> Result<Cow<'_, str>, SyntaxError> {
    if !source.contains(PASTED) {
        return Ok(source.into());
    }
    let (mut reader, mut text) = (Reader { rest: source }, String::new());
    while !reader.rest.is_empty() {
        let start = reader.rest;
        if reader.eat(PASTED) {
            let form = reader.linear(0).map_err(|problem| {
                let before = &source[..source.len() - start.len()];
                SyntaxError {
                    line: before.matches('\n').count() + 1,
                    column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
                    is_unfinished: matches!(problem, Problem::Unclosed),
                    message: problem.text(),
                }
            })?;
            text.push_str(&format!("({form})"));
            continue;
        }
        // What is not closed runs to the end, and the parser reports it.
        let _ = match reader.next() {
            Ok('"') => reader.string().map(drop),
            Ok('(') if reader.eat("*") => reader.skip_comment(),
            _ => Ok(()),
        };
        text.push_str(&start[..start.len() - reader.rest.len()]);
    }
    Ok(text.into())
}

/// The text of each input cell of a Mathematica notebook, with its boxes as plain input.
///
/// ```
/// let notebook = r#"Notebook[{Cell["A root", "Text"], Cell[BoxData[SqrtBox["8"]], "Input"]}]"#;
/// assert_eq!(habicht::notebook_inputs(notebook)?, ["Sqrt[8]"]);
/// # Ok::<(), habicht::Error>(())
/// ```
pub fn notebook_inputs(notebook: &str) -> Result<Vec<String>, Error> {
    let invalid = |text: String| Error::Invalid(format!("The notebook cannot be read: {text}."));
    let closed = format!("{notebook}]");
    let nodes = Reader { rest: &closed }.arguments(0).map_err(|problem| invalid(problem.text()))?;
    let mut waiting = match &nodes[..] {
        [whole @ Node::Call(head, _)] if head.ends_with("Notebook") => vec![whole],
        _ => return Err(invalid("it does not begin with Notebook[".to_owned())),
    };
    let is_off = |option: &Node| matches!(option, Node::Word(word) if word == "Evaluatable->False");
    let mut inputs = vec![];
    while let Some(node) = waiting.pop() {
        let Node::Call(head, arguments) = node else { continue };
        match (head.as_str(), &arguments[..]) {
            ("Cell", [content, Node::Text(style), options @ ..]) => {
                if matches!(style.as_str(), "Input" | "Code") && !options.iter().any(is_off) {
                    let number = inputs.len() + 1;
                    inputs.push(plain(content).map_err(|problem| {
                        invalid(format!("in input cell {number}, {}", problem.text()))
                    })?);
                }
            }
            ("", members) => waiting.extend(members.iter().rev()),
            (_, arguments) => waiting.extend(arguments.first()),
        }
    }
    Ok(inputs)
}
