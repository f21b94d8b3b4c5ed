//! A builtin that came after the first release gives way to a user's own definition of its name, so
//! that adding one breaks no program.

use habicht_expr::Symbol;

use crate::{Builtin, Definition, Evaluator};

/// The builtins of the first release. The list never grows: a name that was free once stays free.
const RESERVED_NAMES: &str = include_str!("reserved_names.txt");

impl Builtin {
    pub fn gives_way(&self) -> bool {
        !RESERVED_NAMES.split_ascii_whitespace().any(|name| name == self.name)
    }
}

/// A builtin that has given way, and the number of inputs before the one that made it do so.
pub(crate) struct Displaced {
    builtin: &'static Builtin,
    line: usize,
}

impl Evaluator {
    /// The builtin that `symbol` still names, if it would give way.
    pub fn yielding_builtin(&self, symbol: Symbol) -> Option<&'static Builtin> {
        self.definition(symbol)?.builtin.filter(|builtin| builtin.gives_way())
    }

    /// Makes `symbol` a blank one if it names a builtin that gives way.
    pub fn give_way(&mut self, symbol: Symbol) {
        if let Some(builtin) = self.yielding_builtin(symbol) {
            *self.definition_mut(symbol) = Definition::default();
            self.displaced.push(Displaced { builtin, line: self.history.len() });
        }
    }

    pub(crate) fn has_given_way(&self, symbol: Symbol) -> bool {
        self.displaced.iter().any(|displaced| displaced.builtin.name == symbol.name())
    }

    /// Puts back the builtin that gave way to `symbol`, if one did.
    pub fn restore_builtin(&mut self, symbol: Symbol) {
        if let Some(place) = self.displaced.iter().position(|d| d.builtin.name == symbol.name()) {
            *self.definition_mut(symbol) = Definition::of(self.displaced.remove(place).builtin);
        }
    }

    /// The names of the builtins that gave way during the last input, or just before it.
    pub fn newly_displaced(&self) -> impl Iterator<Item = &'static str> {
        let is_new = |displaced: &&Displaced| displaced.line + 1 == self.history.len();
        self.displaced.iter().filter(is_new).map(|displaced| displaced.builtin.name)
    }
}
