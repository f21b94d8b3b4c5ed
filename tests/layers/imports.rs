//! Finds the paths by which a module reaches into its crate.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What one module declares and uses, apart from its tests.
#[derive(Default)]
pub struct Imports {
    /// Its modules that have files of their own, as paths from it.
    pub modules: Vec<Vec<String>>,
    /// The macros that it exports at the root of the crate.
    pub macros: Vec<String>,
    /// Every path, with groups spelt out, and the modules within the file that hold it.
    pub paths: Vec<Path>,
}

pub struct Path {
    pub within: Vec<String>,
    pub segments: Vec<String>,
    /// The name after `as`.
    pub alias: Option<String>,
}

impl Imports {
    pub fn of(source: &str) -> Imports {
        let mut imports = Imports::default();
        imports.scan(source.parse().expect("the source is Rust"), &[]);
        imports
    }

    fn scan(&mut self, stream: TokenStream, within: &[String]) {
        let tokens = Vec::from_iter(stream);
        let mut rest = &tokens[..];
        while let [first, later @ ..] = rest {
            rest = match (first, later) {
                (_, [TokenTree::Group(attribute), item @ ..]) if is(first, "#") => {
                    match attribute.stream().to_string().replace(' ', "").as_str() {
                        "cfg(test)" => after_item(item),
                        "macro_export" => {
                            self.macros.extend(item.get(2).map(TokenTree::to_string));
                            item
                        }
                        _ => item,
                    }
                }
                (_, [TokenTree::Ident(name), body, after @ ..]) if is(first, "mod") => {
                    let path = [within, &[name.to_string()]].concat();
                    match body {
                        TokenTree::Group(body) => self.scan(body.stream(), &path),
                        _ => self.modules.push(path),
                    }
                    after
                }
                (TokenTree::Group(group), _) => {
                    self.scan(group.stream(), within);
                    later
                }
                (TokenTree::Ident(_), _) => self.path(rest, within, Vec::new()),
                _ => later,
            };
        }
    }

    /// Reads the path at the start of `tokens`, and gives what follows it.
    fn path<'a>(
        &mut self,
        tokens: &'a [TokenTree],
        within: &[String],
        mut segments: Vec<String>,
    ) -> &'a [TokenTree] {
        let (alias, rest) = match tokens {
            [TokenTree::Group(group), rest @ ..] => {
                let members = Vec::from_iter(group.stream());
                for member in members.split(|token| is(token, ",")).filter(|own| !own.is_empty()) {
                    self.path(member, within, segments.clone());
                }
                return rest;
            }
            [name, rest @ ..] => {
                segments.push(name.to_string());
                match rest {
                    [a, b, next, ..] if is(a, ":") && is(b, ":") && !is(next, "<") => {
                        return self.path(&rest[2..], within, segments);
                    }
                    [word, alias, ..] if is(word, "as") => (Some(alias.to_string()), rest),
                    _ => (None, rest),
                }
            }
            [] => return tokens,
        };
        if segments.len() > 1 || alias.is_some() {
            self.paths.push(Path { within: within.to_vec(), segments, alias });
        }
        rest
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(mark) => text.chars().eq([mark.as_char()]),
        _ => false,
    }
}

fn after_item(tokens: &[TokenTree]) -> &[TokenTree] {
    let is_end = |token: &TokenTree| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => is(token, ";"),
    };
    tokens.iter().position(is_end).map_or(&[], |end| &tokens[end + 1..])
}
