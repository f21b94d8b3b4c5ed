//! The state of one kernel: its definitions, history and budget.

use std::sync::Arc;

use habicht_expr::{Expr, Symbol, parse, sym};
use habicht_rings::{Budget, Random};
use hashbrown::HashMap;

use crate::clock::Clock;
use crate::contexts::Contexts;
use crate::giving_way::Displaced;
use crate::limits::Limits;
use crate::messages::Channel;
use crate::{Attributes, Builtin, Definition, Outcome, Output, Stop, pattern};

pub struct Evaluator {
    pub(crate) definitions: HashMap<Symbol, Definition>,
    pub(crate) displaced: Vec<Displaced>,
    pub(crate) clock: Clock,
    pub(crate) budget: Budget,
    pub(crate) limits: Limits,
    pub(crate) channel: Channel,
    /// How many evaluations are under way, one inside the other.
    pub(crate) depth: u64,
    /// Counts evaluation steps, wrapping; the budget is consulted every few of them.
    pub(crate) steps: u8,
    /// Spares the search for up-values in a kernel that has none.
    pub(crate) has_up_rules: bool,
    /// Counts the definitions that may have let a variable of `Module` outlive it.
    escapes: u64,
    last_serial: u32,
    /// `Out[1]`, `Out[2]`, …
    pub history: Vec<Expr>,
    /// The tags and values given to `Sow`, while a `Reap` is under way.
    pub sown: Option<Vec<(Expr, Expr)>>,
    pub random: Random,
    pub may_use_files: bool,
    /// Whether `Print` lines up a `MatrixForm` or `TableForm`.
    pub prints_tables: bool,
    pub contexts: Contexts,
}

impl Evaluator {
    pub fn new(
        builtins: impl Iterator<Item = &'static Builtin>,
        sink: Box<dyn FnMut(Output) + Send>,
    ) -> Self {
        use std::hash::{BuildHasher, RandomState};
        let define =
            |builtin: &'static Builtin| (Symbol::new(builtin.name), Definition::of(builtin));
        Self {
            definitions: builtins.map(define).collect(),
            displaced: vec![],
            clock: Clock::new(),
            budget: Budget::default(),
            limits: Limits::default(),
            channel: Channel::new(sink),
            depth: 0,
            steps: 0,
            has_up_rules: false,
            escapes: 0,
            last_serial: 0,
            history: vec![],
            sown: None,
            random: Random::new(RandomState::new().hash_one(0)),
            may_use_files: true,
            prints_tables: false,
            contexts: Contexts::default(),
        }
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Checks the budget on behalf of one short step of a loop. Reading the clock at each of them
    /// would cost as much as the step.
    pub fn tick(&mut self) -> Outcome<()> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(8) {
            self.budget.check()?;
        }
        Ok(())
    }

    /// Runs `work` under another interrupt, deadline or memory cap.
    pub fn with_budget<T>(&mut self, budget: &Budget, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.budget, budget.with_limits(self.limits.sizes));
        let result = work(self);
        self.budget = outer.with_limits(self.limits.sizes);
        result
    }

    pub fn definition(&self, symbol: Symbol) -> Option<&Definition> {
        self.definitions.get(&symbol)
    }

    /// Whether the symbol has a definition that is not blank.
    pub fn is_defined(&self, symbol: Symbol) -> bool {
        self.definition(symbol).is_some_and(|own| {
            own.builtin.is_some()
                || own.value.is_some()
                || !(own.attributes.is_empty() && own.texts.is_empty())
                || !(own.rules.is_empty() && own.up_rules.is_empty())
                || own.options.as_ref().is_some_and(|options| !options.is_empty())
        })
    }

    /// The symbols that have a definition, in no order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.definitions.keys().copied()
    }

    pub fn attributes(&self, symbol: Symbol) -> Attributes {
        self.definition(symbol).map_or(Attributes::empty(), |definition| definition.attributes)
    }

    /// The definition, to be changed whether or not it is protected.
    pub fn definition_mut(&mut self, symbol: Symbol) -> &mut Definition {
        self.clock.note_change(symbol);
        self.definitions.entry(symbol).or_default()
    }

    /// Fails for a protected symbol, unless it names a builtin that would give way.
    pub fn check_writable(&self, symbol: Symbol) -> Outcome<()> {
        if self.attributes(symbol).contains(Attributes::Protected)
            && self.yielding_builtin(symbol).is_none()
        {
            return Err(Stop::message("wrsym", format!("Symbol {symbol} is Protected.")));
        }
        Ok(())
    }

    /// The user's definition, to be changed if it is not protected.
    pub fn writable(&mut self, symbol: Symbol) -> Outcome<&mut Definition> {
        self.check_writable(symbol)?;
        self.give_way(symbol);
        Ok(self.definition_mut(symbol))
    }

    pub fn set_value(&mut self, symbol: Symbol, value: Expr) -> Outcome<()> {
        self.note_stored(&value);
        if let Some(definition) = self.definitions.get_mut(&symbol)
            && definition.value.is_some()
            && !definition.attributes.contains(Attributes::Protected)
        {
            definition.value = Some(value);
            self.clock.note_change(symbol);
        } else if !self.set_limit(symbol, &value)? {
            self.writable(symbol)?.value = Some(value);
        }
        Ok(())
    }

    /// Attaches `left :> right` to `symbol`, which is the head of `left` or of one of its
    /// arguments.
    pub fn add_rule(
        &mut self,
        symbol: Symbol,
        left: Expr,
        right: Expr,
        is_up_rule: bool,
    ) -> Outcome<()> {
        self.give_way(symbol);
        if self.attributes(symbol).contains(Attributes::Protected) {
            return Err(Stop::message(
                "write",
                format!("Tag {symbol} in {} is Protected.", left.abbreviated()),
            ));
        }
        if pattern::is_conditional(&left, &right) {
            self.clock.note_condition(symbol);
        }
        left.args().iter().chain([&right]).for_each(|part| self.note_stored(part));
        let is_flat =
            left.call_head().is_some_and(|head| self.attributes(head).contains(Attributes::Flat));
        self.has_up_rules |= is_up_rule;
        let definition = self.definition_mut(symbol);
        if is_up_rule { &mut definition.up_rules } else { &mut definition.rules }
            .insert(left, right, is_flat);
        Ok(())
    }

    /// Must be told of each expression that is put into a definition.
    pub fn note_stored(&mut self, expr: &Expr) {
        self.escapes += u64::from(mentions_numbered(expr));
    }

    /// The default options of a symbol, as rules.
    pub fn options(&mut self, symbol: Symbol) -> Arc<[Expr]> {
        let Some(definition) = self.definitions.get_mut(&symbol) else { return Arc::default() };
        let recorded = definition.builtin.map_or(&[][..], |builtin| builtin.options);
        let rule = |&(name, default): &(&str, &str)| {
            Expr::rule(Expr::symbol(name), parse(default).unwrap_or(sym::Automatic.into()))
        };
        definition.options.get_or_insert_with(|| recorded.iter().map(rule).collect()).clone()
    }

    /// Runs `body` while `symbols` have no definitions, as `Block` and the iterators do.
    pub fn block<T>(
        &mut self,
        symbols: &[Symbol],
        body: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut hide = |symbol| {
            (
                symbol,
                self.limit(symbol),
                self.limit(symbol).is_none().then(|| std::mem::take(self.definition_mut(symbol))),
            )
        };
        let hidden: Vec<_> = symbols.iter().copied().map(&mut hide).collect();
        let result = body(self);
        for (symbol, limit, definition) in hidden.into_iter().rev() {
            if let Some(limit) = limit {
                self.set_limit(symbol, &limit)?;
            } else if let Some(definition) = definition {
                *self.definition_mut(symbol) = definition;
            }
        }
        result
    }

    /// Symbols `name$number` that have no definitions, not even from a file of another session.
    pub fn fresh_symbols(&mut self, names: &[Symbol]) -> Vec<Symbol> {
        let mut fresh = Vec::with_capacity(names.len());
        self.last_serial = self.last_serial.checked_add(1).unwrap_or(1);
        for name in names {
            while let symbol = name.numbered(self.last_serial)
                && (self.definitions.contains_key(&symbol) || fresh.contains(&symbol))
            {
                self.last_serial = self.last_serial.checked_add(1).unwrap_or(1);
            }
            fresh.push(name.numbered(self.last_serial));
        }
        fresh
    }

    /// Runs the body of a `Module`, then forgets its `locals` unless they may still be referred to.
    pub fn with_locals(
        &mut self,
        locals: &[Symbol],
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let escapes = self.escapes;
        let result = body(self);
        if let Ok(value) | Err(Stop::Return(value)) = &result
            && escapes == self.escapes
            && !mentions_numbered(value)
        {
            locals.iter().for_each(|local| drop(self.definitions.remove(local)));
        }
        result
    }
}

fn mentions_numbered(expr: &Expr) -> bool {
    expr.groups() >> Symbol::NUMBERED_GROUP != 0
}
