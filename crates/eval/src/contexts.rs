//! Contexts: which symbol a name stands for when it is read.
//!
//! A symbol has its context in its name, as ``Tools`Private`x``, unless it belongs to ``System` ``
//! or ``Global` ``. So that they print as they are typed, the public symbols of a package take the
//! bare name too, if that is free.

use habicht_expr::{Expr, Symbol, is_context, sym};
use hashbrown::HashMap;

use crate::{Attributes, Definition, Evaluator, Outcome, Stop};

pub const GLOBAL: &str = "Global`";
const SYSTEM: &str = "System`";

/// The names of the language that have no record: options, their values, and heads without rules.
const UNRECORDED: &str = "\
    $ScriptCommandLine Black Blue Booleans Brown C CoefficientDomain Cubics Cyan \
    DegreeLexicographic DegreeReverseLexicographic EliminationOrder Full General Gray Green Heads \
    InexactNumbers Large Lexicographic Magenta MaxIterations Medium Method Modulus MonomialOrder \
    Orange Pink Purple Quartics RationalFunctions Red SameTest Small Subscript Syntax \
    TableHeadings White WorkingPrecision Yellow";

#[derive(Clone, Default)]
pub struct Contexts {
    /// By full name, those that are not just the bare name in ``System` `` or ``Global` ``.
    symbols: HashMap<String, Symbol>,
    /// The package of each bare name that one has taken.
    owners: HashMap<Symbol, String>,
    open: Vec<Open>,
    /// Those that were begun, latest first.
    pub packages: Vec<String>,
    /// How many files are being read, each from within the last.
    pub reading: usize,
}

/// What a `Begin` or a `BeginPackage` replaced.
#[derive(Clone)]
struct Open {
    context: String,
    /// For a package: the path for after its end.
    path: Option<Vec<String>>,
}

/// The contexts that are open, to return to after a failure.
pub struct Bookmark(String, Vec<String>, Contexts);

impl Evaluator {
    pub fn context(&self) -> &str {
        let text = self.definition(sym::Context).and_then(|own| own.value.as_ref()?.as_str());
        text.filter(|text| is_context(text) && !text.starts_with('`')).unwrap_or(GLOBAL)
    }

    pub fn context_path(&self) -> Vec<String> {
        match self.definition(sym::ContextPath).and_then(|own| own.value.as_ref()?.as_list()) {
            Some(path) => path.iter().filter_map(Expr::as_str).map(str::to_owned).collect(),
            None => vec![SYSTEM.to_owned(), GLOBAL.to_owned()],
        }
    }

    fn set_context(&mut self, context: &str) {
        self.definition_mut(sym::Context).value = Some(Expr::string(context));
    }

    fn set_context_path(&mut self, path: Vec<String>) {
        self.definition_mut(sym::ContextPath).value =
            Some(Expr::list(path.into_iter().map(Expr::string)));
    }

    /// A context or name that begins with `` ` `` lies within the current context.
    pub fn absolute(&self, name: &str) -> String {
        name.strip_prefix('`').map_or(name.to_owned(), |rest| format!("{}{rest}", self.context()))
    }

    pub fn begin(&mut self, context: &str) {
        let context = self.absolute(context);
        self.contexts.open.push(Open { context: self.context().to_owned(), path: None });
        self.set_context(&context);
    }

    /// The context that ends.
    pub fn end(&mut self) -> Outcome<String> {
        let ended = self.context().to_owned();
        let open = self.contexts.open.pop_if(|open| open.path.is_none());
        let open = open.ok_or_else(|| Stop::message("noctx", "No Begin is open."))?;
        self.set_context(&open.context);
        Ok(ended)
    }

    pub fn begin_package(&mut self, context: &str, needed: &[String]) {
        let own =
            Vec::from_iter([self.absolute(context)].into_iter().chain(needed.iter().cloned()));
        let later = own.iter().filter(|context| !self.context_path().contains(context)).cloned();
        let path = Some(later.chain(self.context_path()).collect());
        self.contexts.open.push(Open { context: self.context().to_owned(), path });
        if !self.contexts.packages.contains(&own[0]) {
            self.contexts.packages.insert(0, own[0].clone());
        }
        self.set_context(&own[0]);
        self.set_context_path(own.into_iter().chain([SYSTEM.to_owned()]).collect());
    }

    pub fn end_package(&mut self) -> Outcome<()> {
        let place = self.contexts.open.iter().rposition(|open| open.path.is_some());
        let place = place.ok_or_else(|| Stop::message("noctx", "No BeginPackage is open."))?;
        let Open { context, path } = self.contexts.open.split_off(place).swap_remove(0);
        self.set_context(&context);
        self.set_context_path(path.unwrap_or_default());
        Ok(())
    }

    pub fn put_on_path(&mut self, context: &str) {
        let path = self.context_path();
        if !path.iter().any(|known| known == context) {
            self.set_context_path([context.to_owned()].into_iter().chain(path).collect());
        }
    }

    pub fn bookmark(&self) -> Bookmark {
        let Contexts { open, packages, .. } = &self.contexts;
        let kept =
            Contexts { open: open.clone(), packages: packages.clone(), ..Default::default() };
        Bookmark(self.context().to_owned(), self.context_path(), kept)
    }

    pub fn return_to(&mut self, Bookmark(context, path, kept): Bookmark) {
        if context != self.context() || path != self.context_path() {
            self.set_context(&context);
            self.set_context_path(path);
            (self.contexts.open, self.contexts.packages) = (kept.open, kept.packages);
        }
    }

    pub fn is_system(&self, symbol: Symbol) -> bool {
        let is_given = |own: &Definition| own.builtin.is_some() || own.host.is_some();
        let name = symbol.name();
        symbol.is_known()
            || self.definition(symbol).is_some_and(is_given)
            || self.has_given_way(symbol)
            || Attributes::from_name(&name).is_some()
            || UNRECORDED.split(' ').any(|known| known == name)
    }

    pub fn context_of(&self, symbol: Symbol) -> String {
        match (symbol.name().rsplit_once('`'), self.contexts.owners.get(&symbol)) {
            (Some((context, _)), _) => format!("{context}`"),
            (_, Some(owner)) => owner.clone(),
            _ if self.is_system(symbol) => SYSTEM.to_owned(),
            _ => GLOBAL.to_owned(),
        }
    }

    /// Names are not listed as they are read in ``Global` ``, so they are looked for in values.
    fn is_global(&self, bare: Symbol) -> bool {
        let values = self.definitions.values().filter_map(|own| own.value.as_ref());
        !self.contexts.owners.contains_key(&bare)
            && (self.is_defined(bare)
                || values.chain(&self.history).any(|value| value.contains(&bare.into())))
    }

    /// The symbol that a name would be read as, or else the context in which it would be new.
    pub fn look_up(&self, name: Symbol) -> Result<Symbol, String> {
        let text = name.name();
        let listed = |context: &str| {
            self.contexts.symbols.get(&format!("{context}{}", name.short_name())).copied()
        };
        let context = match text.rfind('`') {
            Some(end) => self.absolute(&text[..=end]),
            None if self.is_system(name) => return Ok(name),
            None => {
                let search = |context: &String| match listed(context) {
                    None if context == GLOBAL && self.context() != GLOBAL => {
                        self.is_global(name).then_some(name)
                    }
                    found => found,
                };
                match self.context_path().iter().find_map(search) {
                    Some(found) => return Ok(found),
                    None => self.context().to_owned(),
                }
            }
        };
        let bare = Symbol::new(&name.short_name());
        let is_bare =
            context == SYSTEM || context == GLOBAL && !self.contexts.owners.contains_key(&bare);
        listed(&context).or(is_bare.then_some(bare)).ok_or(context)
    }

    fn create(&mut self, context: String, short: &str) -> Symbol {
        let (full, bare) = (format!("{context}{short}"), Symbol::new(short));
        let mut packages = self.contexts.open.iter().filter(|open| open.path.is_some());
        let is_public = packages.next().is_some()
            && packages.next().is_none()
            && self.context_path().first() == Some(&context)
            && self.contexts.packages.contains(&context);
        let is_taken = self.is_defined(bare)
            || self.is_system(bare)
            || self.contexts.owners.contains_key(&bare);
        if is_public && is_taken {
            let text = format!("{full} hides the symbol {}{short}.", self.context_of(bare));
            self.message(bare, "shdw", text);
        } else if is_public {
            self.contexts.owners.insert(bare, context);
        }
        let symbol = if is_public && !is_taken { bare } else { Symbol::new(&full) };
        self.contexts.symbols.insert(full, symbol);
        symbol
    }

    pub fn read_name(&mut self, name: Symbol) -> Symbol {
        self.look_up(name).unwrap_or_else(|context| self.create(context, &name.short_name()))
    }

    /// An input with its names read in the current context.
    pub fn resolve(&mut self, input: &Expr) -> Outcome {
        let is_plain = self.contexts.owners.is_empty()
            && self.definition(sym::ContextPath).is_none_or(|own| own.value.is_none())
            && self.context() == GLOBAL;
        let groups = if is_plain { Symbol::qualified_groups() } else { u64::MAX };
        self.resolve_part(input, groups, &mut HashMap::new())
    }

    fn resolve_part(
        &mut self,
        part: &Expr,
        groups: u64,
        seen: &mut HashMap<Symbol, Symbol>,
    ) -> Outcome {
        if part.groups() & groups == 0 {
            return Ok(part.clone());
        }
        if let Some(name) = part.as_symbol() {
            return Ok((*seen.entry(name).or_insert_with(|| self.read_name(name))).into());
        }
        self.tick()?;
        // A packed sum was not read from text.
        if part.as_packed().is_some() {
            return Ok(part.clone());
        }
        part.try_map(|inner| self.resolve_part(inner, groups, seen))
    }

    /// Evaluates the inputs of a file or text, each read in the context that those before it leave.
    pub fn evaluate_in_turn(&mut self, inputs: &[Expr]) -> Outcome {
        inputs.iter().try_fold(sym::Null.into(), |_, input| {
            let input = self.resolve(input)?;
            self.evaluate(&input)
        })
    }
}
