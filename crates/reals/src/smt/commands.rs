//! The commands, and the stack of assertions.

use super::solving::solve;
use super::syntax::{Kind, Reader, Sexp, quoted};
use super::terms::{Meaning, RESERVED, Sort, Terms};
use super::values::{Assignment, Valuation};
use super::{Failure, Reply};
use habicht_rings::{Budget, Error, Result};
use std::io::BufRead;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// Answers the commands of a script as they come, each under a new budget. Gives the number of
/// errors, unless it is interrupted.
pub fn converse(
    input: impl BufRead,
    budget: impl Fn() -> Budget,
    mut respond: impl FnMut(&str),
) -> Result<usize> {
    let (mut reader, mut session, mut errors) = (Reader::new(input), Session::default(), 0);
    // Setting a limit costs more than most commands do, so those that follow at once share one.
    let (mut latest, mut started) = (budget(), Instant::now());
    while !session.has_ended
        && let Some(command) = reader.expression()
    {
        if started.elapsed() > Duration::from_millis(5) || latest.check().is_err() {
            (latest, started) = (budget(), Instant::now());
        }
        let budget = &latest;
        match command.and_then(|command| session.run(&Rc::new(command), budget)) {
            Ok(Some(response)) => respond(&response),
            Ok(None) if session.prints_success => respond("success"),
            Ok(None) => {}
            Err(Failure { line, text, .. }) => {
                errors += 1;
                respond(&format!("(error {})", quoted(&format!("line {line}: {text}"))));
            }
        }
        if budget.check() == Err(Error::Interrupted) {
            return Err(Error::Interrupted);
        }
    }
    Ok(errors)
}

/// Something that `pop` takes back.
enum Entry {
    /// So many levels that were pushed at once.
    Levels(u64),
    /// With its name as it was written, if it is a constant that a model shows.
    Name(Box<str>, Option<String>),
    Sort(Box<str>),
    Assertion(usize),
    /// An assertion that was beyond this solver, so that no model can be trusted.
    Skipped,
}

#[derive(Default)]
struct Session {
    terms: Terms,
    stack: Vec<Entry>,
    model: Option<Assignment>,
    reason_unknown: Option<&'static str>,
    prints_success: bool,
    keeps_declarations: bool,
    has_ended: bool,
    /// Whether a declaration was of an unsupported kind, so that an unknown name may be no slip.
    lacks_names: bool,
}

const LOGICS: &str = "QF_NRA QF_LRA QF_RDL NRA LRA ALL";
const UNSUPPORTED: &str =
    "get-assertions get-assignment get-proof get-unsat-assumptions get-unsat-core";
const IGNORED_OPTIONS: &str =
    ":produce-models :random-seed :verbosity :diagnostic-output-channel :incremental";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|own| own == word)
}

impl Session {
    /// The response, if it is more than `success`.
    fn run(&mut self, command: &Rc<Sexp>, budget: &Budget) -> Reply<Option<String>> {
        let (head, arguments) =
            command.items.split_first().ok_or_else(|| command.expected("a command"))?;
        self.terms.labels.clear();
        let response = match (head.symbol()?, arguments) {
            ("set-info", [_, ..]) => return Ok(None),
            ("set-logic", [logic]) if is_among(logic.symbol()?, LOGICS) => return Ok(None),
            ("set-logic", [_]) => "unsupported".to_owned(),
            ("set-option", [option, value]) => {
                let truth = || value.text.parse().map_err(|_| value.expected("true or false"));
                match &*option.text {
                    ":print-success" => self.prints_success = truth()?,
                    ":global-declarations" => self.keeps_declarations = truth()?,
                    name if is_among(name, IGNORED_OPTIONS) || &*value.text == "false" => {}
                    _ => return Ok(Some("unsupported".into())),
                }
                return Ok(None);
            }
            ("get-option", [option]) => match &*option.text {
                ":print-success" => self.prints_success.to_string(),
                ":global-declarations" => self.keeps_declarations.to_string(),
                ":produce-models" => true.to_string(),
                _ => "unsupported".into(),
            },
            ("get-info", [flag]) => self.information(flag)?,
            ("echo", [text]) if text.kind == Kind::Text => text.to_string(),
            ("exit", []) => {
                self.has_ended = true;
                return Ok(None);
            }
            ("reset", []) => {
                return Ok(std::mem::take(self).prints_success.then(|| "success".into()));
            }
            ("check-sat", []) => self.check(Vec::new(), budget),
            ("check-sat-assuming", [list]) => {
                let each =
                    list.list()?.iter().map(|own| self.terms.read_as(own, Sort::Bool, budget));
                let assumptions = each.collect::<Reply<_>>()?;
                self.check(assumptions, budget)
            }
            ("get-model", []) => self.model(command, budget)?,
            ("get-value", [list]) if !list.items.is_empty() => self.values(list, budget)?,
            (name, _) if is_among(name, UNSUPPORTED) => "unsupported".into(),
            (name, _) => {
                self.lacks_names |= name.ends_with("-rec") || name.starts_with("declare-datatype");
                self.change(command, name, arguments, budget)?;
                self.model = None;
                for (name, term) in std::mem::take(&mut self.terms.labels) {
                    if !self.terms.names.contains_key(&name) {
                        self.define(&name, Meaning::Term(term), None);
                    }
                }
                return Ok(None);
            }
        };
        Ok(Some(response))
    }

    fn information(&self, flag: &Sexp) -> Reply<String> {
        let value = match &*flag.text {
            ":name" => quoted("Habicht"),
            ":authors" => quoted("The Habicht project"),
            ":version" => quoted(env!("CARGO_PKG_VERSION")),
            ":error-behavior" => "continued-execution".into(),
            ":assertion-stack-levels" => self.depth().to_string(),
            ":reason-unknown" => self
                .reason_unknown
                .ok_or_else(|| flag.wrong("the last answer was not unknown"))?
                .into(),
            _ => return Ok("unsupported".into()),
        };
        Ok(format!("({flag} {value})"))
    }

    fn depth(&self) -> u64 {
        self.stack
            .iter()
            .map(|entry| if let Entry::Levels(count) = entry { *count } else { 0 })
            .sum()
    }

    /// The commands that change the stack.
    fn change(
        &mut self,
        command: &Rc<Sexp>,
        name: &str,
        arguments: &[Sexp],
        budget: &Budget,
    ) -> Reply<()> {
        let count = || {
            let given = arguments
                .first()
                .map(|own| own.text.parse::<u32>().map_err(|_| own.expected("a numeral")));
            given.unwrap_or(Ok(1)).map(u64::from)
        };
        match (name, arguments) {
            ("assert", [term]) => {
                let read = self.terms.read_as(term, Sort::Bool, budget);
                self.stack.extend(
                    read.as_ref()
                        .is_err_and(|own| own.is_unsupported || self.lacks_names)
                        .then_some(Entry::Skipped),
                );
                self.stack.push(Entry::Assertion(read?));
            }
            ("push", [] | [_]) => self.stack.push(Entry::Levels(count()?)),
            ("pop", [] | [_]) => {
                let (mut left, mut place) = (count()?, self.stack.len());
                let mut kept = 0;
                while left > 0 {
                    place = place
                        .checked_sub(1)
                        .ok_or_else(|| command.wrong("there are not so many levels to pop"))?;
                    if let Entry::Levels(count) = self.stack[place] {
                        (left, kept) = (left.saturating_sub(count), count.saturating_sub(left));
                    }
                }
                self.take_back(place);
                self.stack.extend((kept > 0).then_some(Entry::Levels(kept)));
            }
            ("reset-assertions", []) => self.take_back(0),
            ("define-sort", [name, parameters, sort]) if parameters.list()?.is_empty() => {
                self.terms.sorts.insert(name.symbol()?.into(), self.terms.sort(sort)?);
                self.stack.push(Entry::Sort(name.text.clone()));
            }
            ("declare-const", [name, _])
            | ("declare-fun" | "define-const", [name, _, _])
            | ("define-fun", [name, _, _, _]) => {
                let text = name.symbol()?;
                let is_taken = self
                    .terms
                    .names
                    .get(text)
                    .is_some_and(|own| !matches!(own, Meaning::Unsupported));
                if is_taken || name.kind == Kind::Word && is_among(text, RESERVED) {
                    return Err(name.wrong(format!("{name} is already declared")));
                }
                let meaning = self.meaning(command, budget);
                if meaning.as_ref().is_err_and(|own| own.is_unsupported) {
                    self.define(text, Meaning::Unsupported, None);
                }
                self.define(
                    text,
                    meaning?,
                    command.items[0].text.starts_with("declare").then(|| name.to_string()),
                );
            }
            _ if name.starts_with("declare-") && !is_among(name, "declare-fun declare-const")
                || name.ends_with("-rec") =>
            {
                return Err(command.items[0].unsupported("command"));
            }
            _ => return Err(command.expected("a known command with its arguments")),
        }
        Ok(())
    }

    /// What a declaration or a definition gives to its name.
    fn meaning(&mut self, command: &Rc<Sexp>, budget: &Budget) -> Reply<Meaning> {
        let terms = &mut self.terms;
        let (parameters, sort, body) = match (&*command.items[0].text, &command.items[2..]) {
            ("declare-fun", [parameters, _]) if !parameters.list()?.is_empty() => {
                return Err(command.items[1].unsupported("function with arguments"));
            }
            ("define-const", [sort, body]) => (Vec::new(), sort, body),
            ("define-fun", [parameters, sort, body]) => (terms.bound(parameters)?, sort, body),
            _ => {
                let sort = terms.sort(&command.items[command.items.len() - 1])?;
                return Ok(Meaning::Term(terms.variable(sort, false)));
            }
        };
        let (sort, term) = (terms.sort(sort)?, terms.read_within(&parameters, body, budget)?);
        if terms.all[term].sort != sort {
            return Err(body.expected(&format!("a term of sort {sort:?}")));
        }
        let sorts = Vec::from_iter(parameters.iter().map(|own| terms.all[own.1].sort));
        Ok(if sorts.is_empty() {
            Meaning::Term(term)
        } else {
            Meaning::Function(command.clone(), sorts)
        })
    }

    fn define(&mut self, name: &str, meaning: Meaning, shown: Option<String>) {
        self.terms.names.insert(name.into(), meaning);
        self.stack.push(Entry::Name(name.into(), shown));
    }

    fn take_back(&mut self, place: usize) {
        self.terms.calls.clear();
        for entry in self.stack.split_off(place) {
            match entry {
                Entry::Name(..) | Entry::Sort(_) if self.keeps_declarations => {
                    self.stack.push(entry)
                }
                Entry::Name(name, _) => _ = self.terms.names.remove(&name),
                Entry::Sort(name) => _ = self.terms.sorts.remove(&name),
                _ => {}
            }
        }
    }

    fn check(&mut self, assumptions: Vec<usize>, budget: &Budget) -> String {
        let asserted =
            |entry: &Entry| if let Entry::Assertion(term) = entry { Some(*term) } else { None };
        let assertions = Vec::from_iter(self.stack.iter().filter_map(asserted).chain(assumptions));
        let is_whole = !self.stack.iter().any(|entry| matches!(entry, Entry::Skipped));
        (self.model, self.reason_unknown) = match solve(&self.terms, &assertions, budget) {
            Ok(model) if is_whole || model.is_none() => (model, None),
            Err(Error::TimeLimit) => (None, Some("timeout")),
            Err(Error::MemoryLimit | Error::TooLarge { .. }) => (None, Some("memout")),
            _ => (None, Some("incomplete")),
        };
        match (&self.model, self.reason_unknown) {
            (Some(_), _) => "sat".into(),
            (_, None) => "unsat".into(),
            _ => "unknown".into(),
        }
    }

    fn valuation(&self, command: &Sexp, budget: &Budget) -> Reply<Valuation<'_>> {
        let model = self
            .model
            .as_ref()
            .ok_or_else(|| command.wrong("there is no model, as there is only after sat"))?;
        Valuation::new(&self.terms, model, budget).map_err(|error| command.wrong(error.to_string()))
    }

    fn model(&self, command: &Sexp, budget: &Budget) -> Reply<String> {
        let (mut valuation, mut lines) = (self.valuation(command, budget)?, Vec::new());
        let failed = |error: Error| command.wrong(error.to_string());
        for entry in &self.stack {
            if let Entry::Name(name, Some(shown)) = entry
                && let Some(&Meaning::Term(term)) = self.terms.names.get(name)
                && let Some(value) = valuation.written(term).map_err(failed)?
            {
                lines.push(format!(
                    "(define-fun {shown} () {:?} {value})",
                    self.terms.all[term].sort
                ));
            }
        }
        lines.extend(valuation.division().map_err(failed)?);
        Ok(format!("(\n{})", String::from_iter(lines.iter().map(|line| format!("  {line}\n")))))
    }

    fn values(&mut self, list: &Sexp, budget: &Budget) -> Reply<String> {
        let terms =
            list.items.iter().map(|own| self.terms.read(own, budget)).collect::<Reply<Vec<_>>>()?;
        let (mut valuation, mut pairs) = (self.valuation(list, budget)?, Vec::new());
        for (sexp, term) in list.items.iter().zip(terms) {
            let value = valuation.written(term).map_err(|error| sexp.wrong(error.to_string()))?;
            pairs.push(format!(
                "({sexp} {})",
                value.ok_or_else(|| sexp.expected("a term without quantifiers"))?
            ));
        }
        Ok(format!("({})", pairs.join("\n ")))
    }
}
