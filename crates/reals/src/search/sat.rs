//! Clauses, their propagation, and learning from conflicts. The theories drive the search, and
//! some literals get their truth from values rather than from clauses.

use std::collections::BinaryHeap;
use std::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn new(variable: usize, truth: bool) -> Literal {
        Literal(2 * variable as u32 + u32::from(!truth))
    }

    pub fn variable(self) -> usize {
        self.0 as usize / 2
    }

    pub fn truth(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Literal {
    type Output = Literal;
    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

#[derive(Clone)]
struct Clause {
    /// The first two are watched.
    literals: Vec<Literal>,
    /// The last conflict in which it took part; `None` if it may not be forgotten.
    used: Option<u64>,
}

#[derive(Clone, Default)]
struct Variable {
    value: Option<bool>,
    level: usize,
    reason: Option<u32>,
    phase: bool,
    activity: f64,
    is_decidable: bool,
    is_queued: bool,
    is_seen: bool,
}

#[derive(Clone, Default)]
pub struct Sat {
    clauses: Vec<Clause>,
    /// For each literal, the clauses that watch it, each with another of its literals.
    watches: Vec<Vec<(u32, Literal)>>,
    variables: Vec<Variable>,
    pub trail: Vec<Literal>,
    starts: Vec<usize>,
    propagated: usize,
    /// By activity, with stale entries; the earlier variable wins a tie.
    queue: BinaryHeap<(u64, std::cmp::Reverse<u32>)>,
    increment: f64,
    pub conflicts: u64,
    pub is_refuted: bool,
    /// Clauses looked at since this was last taken.
    pub visits: u64,
    /// The variables that the last conflict was traced through.
    pub involved: Vec<usize>,
    restarts: u64,
    next_restart: u64,
}

impl Sat {
    pub fn variable(&mut self, is_decidable: bool) -> usize {
        self.variables.push(Variable { is_decidable, ..Variable::default() });
        self.watches.extend([Vec::new(), Vec::new()]);
        self.enqueue(self.variables.len() - 1);
        self.variables.len() - 1
    }

    pub fn count(&self) -> usize {
        self.variables.len()
    }

    pub fn make_decidable(&mut self, variable: usize) {
        self.variables[variable].is_decidable = true;
        self.enqueue(variable);
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.variables[literal.variable()].value.map(|value| value == literal.truth())
    }

    pub fn level(&self) -> usize {
        self.starts.len()
    }

    pub fn level_of(&self, variable: usize) -> usize {
        self.variables[variable].level
    }

    fn enqueue(&mut self, variable: usize) {
        let own = &mut self.variables[variable];
        if own.is_decidable && !std::mem::replace(&mut own.is_queued, true) {
            self.queue.push((own.activity.to_bits(), std::cmp::Reverse(variable as u32)));
        }
    }

    pub fn bump(&mut self, variable: usize, weight: f64) {
        let own = &mut self.variables[variable];
        own.activity += weight * (1.0 + self.increment);
        own.is_queued = false;
        if own.value.is_none() {
            self.enqueue(variable);
        }
    }

    /// Adds a clause that is never forgotten, before any decision.
    pub fn add(&mut self, mut literals: Vec<Literal>) {
        literals.sort();
        literals.dedup();
        let is_true = |&literal: &Literal| self.value(literal) == Some(true);
        if literals.iter().any(is_true) || literals.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        literals.retain(|&literal| self.value(literal).is_none());
        match literals[..] {
            [] => self.is_refuted = true,
            [only] => self.assign(only, 0, None),
            _ => _ = self.attach(Clause { literals, used: None }),
        }
    }

    fn attach(&mut self, clause: Clause) -> u32 {
        let (index, first, second) =
            (self.clauses.len() as u32, clause.literals[0], clause.literals[1]);
        self.watches[first.0 as usize].push((index, second));
        self.watches[second.0 as usize].push((index, first));
        self.clauses.push(clause);
        index
    }

    fn assign(&mut self, literal: Literal, level: usize, reason: Option<u32>) {
        let own = &mut self.variables[literal.variable()];
        (own.value, own.level, own.reason) = (Some(literal.truth()), level, reason);
        self.trail.push(literal);
    }

    /// Records a literal that the values given up to this level make true.
    pub fn observe(&mut self, literal: Literal, level: usize) {
        self.assign(literal, level, None);
    }

    pub fn decide(&mut self, literal: Literal) {
        self.starts.push(self.trail.len());
        self.assign(literal, self.level(), None);
    }

    /// The most active variable without a value, with the truth that it had last.
    pub fn suggestion(&mut self) -> Option<Literal> {
        while let Some(&(activity, std::cmp::Reverse(variable))) = self.queue.peek() {
            let own = &mut self.variables[variable as usize];
            if own.activity.to_bits() == activity {
                if own.value.is_none() {
                    return Some(Literal::new(variable as usize, own.phase));
                }
                own.is_queued = false;
            }
            self.queue.pop();
        }
        None
    }

    /// Gives the length of the part of the trail that has not changed.
    pub fn backtrack(&mut self, level: usize) -> usize {
        let Some(&start) = self.starts.get(level) else { return self.trail.len() };
        self.starts.truncate(level);
        for literal in self.trail.split_off(start) {
            let own = &mut self.variables[literal.variable()];
            if own.level <= level {
                self.trail.push(literal);
            } else {
                (own.value, own.phase) = (None, literal.truth());
                self.enqueue(literal.variable());
            }
        }
        self.propagated = self.propagated.min(start);
        start
    }

    /// Gives a clause whose literals are all false, if it meets one.
    pub fn propagate(&mut self) -> Option<Vec<Literal>> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            let mut watchers = std::mem::take(&mut self.watches[(!literal).0 as usize]);
            let mut conflict = None;
            self.visits += 1 + watchers.len() as u64;
            watchers.retain_mut(|(index, other)| {
                if conflict.is_some() || self.value(*other) == Some(true) {
                    return true;
                }
                let (variables, own) =
                    (&self.variables, &mut self.clauses[*index as usize].literals);
                let is_false = |l: Literal| variables[l.variable()].value == Some(!l.truth());
                if own[0] == !literal {
                    own.swap(0, 1);
                }
                *other = own[0];
                if is_false(!own[0]) {
                    return true;
                } else if let Some(place) = (2..own.len()).find(|&k| !is_false(own[k])) {
                    own.swap(1, place);
                    self.watches[own[1].0 as usize].push((*index, own[0]));
                    return false;
                } else if is_false(own[0]) {
                    conflict = Some(own.clone());
                } else {
                    self.assign(*other, self.starts.len(), Some(*index));
                }
                true
            });
            self.watches[(!literal).0 as usize] = watchers;
            if conflict.is_some() {
                return conflict;
            }
            self.propagated += 1;
        }
        None
    }

    /// Learns from a true clause whose literals are all false, and jumps back. Gives the length of
    /// the part of the trail that has not changed, and the level that it went back to.
    pub fn learn(&mut self, conflict: Vec<Literal>) -> (usize, usize) {
        const DECAY: f64 = 1.06;
        self.conflicts += 1;
        self.involved.clear();
        let (mut learnt, top) = self.resolved(conflict);
        let is_needed = |literal: &Literal| {
            let Some(reason) = self.variables[literal.variable()].reason else { return true };
            let mut inner = self.clauses[reason as usize].literals.iter();
            !inner.all(|own| {
                self.variables[own.variable()].is_seen || self.level_of(own.variable()) == 0
            })
        };
        learnt = learnt
            .iter()
            .enumerate()
            .filter(|own| own.0 < top || is_needed(own.1))
            .map(|own| *own.1)
            .collect();
        for place in 0..self.involved.len() {
            self.variables[self.involved[place]].is_seen = false;
            self.bump(self.involved[place], 1.0);
        }
        self.increment = (1.0 + self.increment) * DECAY - 1.0;
        if self.increment > 1e80 {
            self.variables.iter_mut().for_each(|own| own.activity *= 1e-80);
            self.increment = 0.0;
            self.requeue();
        }
        let Some(&first) = learnt.first() else {
            self.is_refuted = true;
            return (self.backtrack(0), 0);
        };
        learnt[top..].sort_by_key(|own| std::cmp::Reverse(self.level_of(own.variable())));
        let second = learnt.get(1).map_or(0, |own| self.level_of(own.variable()));
        let level = second - usize::from(top > 1);
        let kept = self.backtrack(level);
        let clause = Clause { literals: learnt, used: Some(self.conflicts) };
        let reason = (clause.literals.len() > 1).then(|| self.attach(clause));
        // Several literals can have been made false by one value; then one of them is tried.
        if top > 1 {
            self.decide(first)
        } else {
            self.assign(first, level, reason)
        }
        (kept, level)
    }

    /// Resolves until the literals of the highest level are one, or have no reasons. Gives the
    /// clause with these first, and their number.
    fn resolved(&mut self, mut new: Vec<Literal>) -> (Vec<Literal>, usize) {
        let (mut top, mut rest) = (Vec::new(), Vec::new());
        let (mut level, mut open, mut place) = (usize::MAX, 0, 0);
        loop {
            for literal in new.drain(..) {
                let own = &mut self.variables[literal.variable()];
                if own.level > 0 && !std::mem::replace(&mut own.is_seen, true) {
                    self.involved.push(literal.variable());
                    if own.level == level { open += 1 } else { rest.push(literal) }
                }
            }
            if open == 0 {
                let highest = rest.iter().map(|own| self.level_of(own.variable())).max();
                let Some(highest) = highest.filter(|_| top.is_empty()) else {
                    return ([&top[..], &rest].concat(), top.len());
                };
                open = rest.extract_if(.., |own| self.level_of(own.variable()) == highest).count();
                (level, place) = (highest, self.trail.len());
            }
            let is_next = |own: &Variable| own.is_seen && own.level == level;
            place -= 1;
            while !is_next(&self.variables[self.trail[place].variable()]) {
                place -= 1;
            }
            open -= 1;
            let literal = self.trail[place];
            match self.variables[literal.variable()].reason.filter(|_| open > 0 || !top.is_empty())
            {
                Some(reason) => {
                    let clause = &mut self.clauses[reason as usize];
                    clause.used = clause.used.map(|_| self.conflicts);
                    new.extend(&clause.literals);
                }
                None => top.push(!literal),
            }
        }
    }

    fn requeue(&mut self) {
        self.queue.clear();
        for variable in 0..self.variables.len() {
            self.variables[variable].is_queued = false;
            self.enqueue(variable);
        }
    }

    /// Whether it is time to start from the top, by Luby's sequence in units of so many conflicts.
    pub fn wants_restart(&mut self, unit: u64) -> bool {
        if self.conflicts < self.next_restart.max(unit) {
            return false;
        }
        self.restarts += 1;
        let mut k = self.restarts + 1;
        while !(k + 1).is_power_of_two() {
            k -= (1 << k.ilog2()) - 1;
        }
        self.next_restart = self.conflicts + unit * k.div_ceil(2);
        true
    }

    /// Takes back all decisions, and forgets the learnt clauses that have been idle for so many
    /// conflicts, or longer if they are short.
    pub fn restart(&mut self, patience: u64) {
        self.backtrack(0);
        self.visits += (self.clauses.len() + self.variables.len()) as u64;
        self.watches.iter_mut().for_each(Vec::clear);
        self.variables.iter_mut().for_each(|own| own.reason = None);
        for clause in std::mem::take(&mut self.clauses) {
            let life = patience
                * (1 + self.restarts / 32)
                * if clause.literals.len() <= 3 { 8 } else { 1 };
            if clause.used.is_none_or(|used| used + life >= self.conflicts) {
                self.attach(clause);
            }
        }
        self.requeue();
    }

    /// For each variable, whether it has a value or occurs in a clause.
    pub fn in_use(&self) -> Vec<bool> {
        let mut used = Vec::from_iter(self.variables.iter().map(|own| own.value.is_some()));
        let literals = self.clauses.iter().flat_map(|clause| &clause.literals);
        literals.for_each(|literal| used[literal.variable()] = true);
        used
    }
}
