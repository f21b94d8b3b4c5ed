//! The evaluation loop: evaluate the parts, apply attributes, then rules, until nothing changes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use habicht_expr::{Call, Expr, PackedSum, Symbol, deep, sym};
use smallvec::SmallVec;

use crate::builtin::Fusion;
use crate::conditions::{conditional_parts, with_conditions_outside};
use crate::pattern::guard;
use crate::{
    Args, Attributes, Builtin, Definition, Evaluator, Outcome, Rules, Scope, Stop, substitute,
};

type Arguments = SmallVec<[Expr; 4]>;

enum Step {
    Value(Expr),
    Rewritten(Expr),
    /// Rewritten by one of the user's rules, which is where `Return` ends.
    ByRule(Expr),
}

impl Evaluator {
    #[inline]
    pub fn evaluate(&mut self, expr: &Expr) -> Outcome {
        match self.known_value(expr) {
            Some(value) => Ok(value.clone()),
            None => self.descend(expr),
        }
    }

    /// The value, if it can be read off.
    #[inline]
    pub(crate) fn known_value<'a>(&'a self, expr: &'a Expr) -> Option<&'a Expr> {
        let definition = match expr {
            Expr::Symbol(symbol) => self.definitions.get(symbol),
            _ => return self.clock.is_value(expr).then_some(expr),
        };
        match definition {
            Some(Definition { value: Some(value), .. }) => {
                self.clock.is_value(value).then_some(value)
            }
            Some(definition) if !definition.is_inert() => None,
            _ => Some(expr),
        }
    }

    fn descend(&mut self, expr: &Expr) -> Outcome {
        if self.depth >= self.limits.recursion {
            let text = format!(
                "Recursion depth of {} exceeded during evaluation of {}.",
                self.limits.recursion,
                expr.abbreviated()
            );
            return Err(self.abort(sym::RecursionLimit, "reclim", text));
        }
        self.depth += 1;
        let value = deep(|| self.rewrite(expr));
        self.depth -= 1;
        value
    }

    /// Evaluates `function[arguments]`.
    pub fn apply(&mut self, function: &Expr, arguments: impl IntoIterator<Item = Expr>) -> Outcome {
        self.evaluate(&Expr::call(function.clone(), arguments))
    }

    /// Whether `predicate[arguments]` evaluates to `True`.
    pub fn holds(
        &mut self,
        predicate: &Expr,
        arguments: impl IntoIterator<Item = Expr>,
    ) -> Outcome<bool> {
        Ok(self.apply(predicate, arguments)?.is(sym::True))
    }

    /// Evaluates the head and the arguments of a call, but not the call: the left side of a
    /// definition.
    pub fn evaluate_parts(&mut self, expr: &Expr) -> Outcome {
        let Expr::Call(call) = expr else { return Ok(expr.clone()) };
        let head = match call.head() {
            inner @ Expr::Call(_) => deep(|| self.evaluate_parts(inner))?,
            head => self.evaluate(head)?,
        };
        let attributes = self.head_attributes(&head);
        let mut args = Arguments::new();
        self.evaluate_arguments(expr, &head, attributes, &mut args)?;
        let call = assemble(expr, head, args);
        if !matches!(call.call_head(), Some(sym::Plus | sym::Times)) {
            return Ok(call);
        }
        let mut operands = call.args().to_vec();
        operands.sort_by(Expr::order);
        Ok(call.with_args(operands))
    }

    /// Whether `expr` is known to be a value, without evaluating it.
    pub fn is_value(&self, expr: &Expr) -> bool {
        self.clock.is_value(expr)
    }

    /// Records that `call` is a value, which the caller knows.
    pub fn mark_as_value(&self, call: &Call) {
        call.set_stamp(self.clock.now());
    }

    fn abort(&mut self, symbol: Symbol, tag: &str, text: String) -> Stop {
        self.message(symbol, tag, text);
        Stop::Abort
    }

    fn rewrite(&mut self, start: &Expr) -> Outcome {
        let (mut ends_return, mut current) = (false, None);
        for _ in 0..self.limits.iterations {
            let expr = current.as_ref().unwrap_or(start);
            let step = match expr {
                Expr::Call(call) => self.call_step(expr, call),
                Expr::Symbol(symbol) => Ok(self.symbol_step(*symbol)),
                _ => return Ok(expr.clone()),
            };
            let next = match step {
                Ok(Step::Value(value)) => return Ok(value),
                Ok(Step::Rewritten(next)) => next,
                Ok(Step::ByRule(next)) => {
                    ends_return = true;
                    next
                }
                Err(Stop::Return(value)) if ends_return => return Ok(value),
                Err(stop) => return Err(stop),
            };
            if self.clock.is_value(&next) {
                return Ok(next);
            }
            current = Some(next);
        }
        let expr = current.as_ref().unwrap_or(start);
        let text = format!(
            "Iteration limit of {} exceeded during evaluation of {}.",
            self.limits.iterations,
            expr.abbreviated()
        );
        Err(self.abort(sym::IterationLimit, "itlim", text))
    }

    fn symbol_step(&mut self, symbol: Symbol) -> Step {
        let Some(definition) = self.definitions.get(&symbol) else {
            return Step::Value(symbol.into());
        };
        match (&definition.value, definition.builtin.and_then(|builtin| builtin.value)) {
            (Some(value), _) if !value.is(symbol) => Step::ByRule(value.clone()),
            (None, Some(value)) => Step::Rewritten(value(self)),
            _ => Step::Value(symbol.into()),
        }
    }

    fn call_step(&mut self, expr: &Expr, call: &Call) -> Outcome<Step> {
        self.tick()?;
        if let Some(value) = self.by_shortcuts(expr, &[]) {
            return Ok(Step::Rewritten(value));
        }
        let started = self.clock.now();
        if let Some(sum) = call.packed()
            && self.is_unchanged_packed_sum(sum)?
        {
            call.set_stamp(started);
            return Ok(Step::Value(expr.clone()));
        }
        let (head, attributes, shortcut) =
            match call.head().as_symbol().and_then(|head| self.definition(head)) {
                Some(definition) if definition.is_inert() => {
                    (call.head().clone(), definition.attributes, definition.shortcut())
                }
                _ => {
                    let head = self.evaluate(call.head())?;
                    let attributes = self.head_attributes(&head);
                    (head, attributes, None)
                }
            };
        let prepared;
        let expr = match self.fusion_for(&head, call) {
            None => expr,
            Some(fusion) => {
                let inner = self.evaluate_parts(&call.arg(0))?;
                match fusion(self, &inner) {
                    Ok(Some(value)) => return Ok(Step::Rewritten(value)),
                    Ok(None) | Err(Stop::Failure(_)) => prepared = expr.with_args([inner]),
                    Err(stop) => return Err(stop),
                }
                &prepared
            }
        };
        let mut args = Arguments::new();
        let has_wrappers = self.evaluate_arguments(expr, &head, attributes, &mut args)?;
        if let Some(shortcut) = shortcut
            && self.clock.now() == started
            && let [left, right] = &args[..]
            && self.is_plain_atom(left)
            && self.is_plain_atom(right)
            && let Some(value) = shortcut(self, left, right)
        {
            return Ok(Step::Rewritten(value));
        }
        let whole = assemble(expr, head, args);
        self.check_size(&whole)?;
        let bare = has_wrappers.then(|| without_wrappers(&whole));
        let step = self.transform(whole, bare, attributes)?;
        if let Step::Value(Expr::Call(call)) = &step {
            call.set_stamp(started);
        }
        Ok(step)
    }

    #[inline]
    fn fusion_for(&self, head: &Expr, call: &Call) -> Option<Fusion> {
        let plain = |symbol| {
            self.definition(symbol).filter(|d| d.rules.is_empty() && d.is_inert())?.builtin
        };
        let argument = (call.length() == 1).then(|| call.args()[0].call_head())??;
        let (inner, fusion) = plain(head.as_symbol()?)?.fusion?;
        (inner == argument && !self.has_up_rules && plain(inner).is_some()).then_some(fusion)
    }

    fn is_unchanged_packed_sum(&mut self, sum: &PackedSum) -> Outcome<bool> {
        let has_rules = |symbol| {
            self.definition(symbol).is_some_and(|d| !d.rules.is_empty() || !d.up_rules.is_empty())
        };
        let roots = sum.generators().iter().filter_map(Expr::root_symbol);
        let has_up_rules = |symbol| self.definition(symbol).is_some_and(|d| !d.up_rules.is_empty());
        if [sym::Plus, sym::Times, sym::Power].into_iter().any(has_rules) || { roots }
            .any(has_up_rules)
        {
            return Ok(false);
        }
        for generator in sum.generators() {
            if self.evaluate(generator)? != *generator {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn check_size(&mut self, call: &Expr) -> Outcome<()> {
        if call.nesting() as u64 > self.limits.nesting {
            let text = format!(
                "The expression is nested deeper than the limit of {}.",
                self.limits.nesting
            );
            return Err(self.abort(sym::NestingLimit, "nestlim", text));
        }
        if call.size() == u32::MAX {
            let text = format!("The expression would have more than {} parts.", u32::MAX);
            return Err(self.abort(Symbol::new("General"), "toobig", text));
        }
        Ok(())
    }

    fn head_attributes(&self, head: &Expr) -> Attributes {
        match (head, head.args_of(sym::Function)) {
            (Expr::Symbol(symbol), _) => self.attributes(*symbol),
            (_, Some([_, _, names])) => Attributes::from_expr(names).unwrap_or_default(),
            _ => Attributes::empty(),
        }
    }

    /// Evaluates, splices, flattens and sorts the arguments, and tells whether one is wrapped in
    /// `Unevaluated`.
    fn evaluate_arguments(
        &mut self,
        expr: &Expr,
        head: &Expr,
        attributes: Attributes,
        args: &mut Arguments,
    ) -> Outcome<bool> {
        let complete = attributes.contains(Attributes::HoldAllComplete);
        let splices = !complete && !attributes.contains(Attributes::SequenceHold);
        // Sums and products flatten and sort themselves as they simplify.
        let arranges = !head.is(sym::Plus) && !head.is(sym::Times);
        let flat = head.as_symbol().filter(|_| arranges && attributes.contains(Attributes::Flat));
        if expr.length() > args.inline_size() {
            args.reserve_exact(expr.length());
        }
        let vanishes = |arg: &Expr| arg.is(sym::Nothing) && head.is(sym::List);
        let mut has_wrappers = false;
        for (index, arg) in expr.args().iter().enumerate() {
            let held = attributes.holds(index) && (complete || !arg.has_head(sym::Evaluate));
            has_wrappers |= !held && arg.has_head(sym::Unevaluated);
            let value = if held { arg.clone() } else { self.evaluate(arg)? };
            match value.call_head() {
                Some(inner) if splices && inner == sym::Sequence || flat == Some(inner) => {
                    for item in value.args().iter().filter(|item| !vanishes(item)) {
                        let flattened = flat.and_then(|flat| item.args_of(flat));
                        args.extend(flattened.unwrap_or(std::slice::from_ref(item)).iter().cloned())
                    }
                }
                _ if vanishes(&value) => {}
                _ => args.push(value),
            }
        }
        if arranges && attributes.contains(Attributes::Orderless) {
            args.sort_by(Expr::order);
        }
        Ok(has_wrappers)
    }

    /// Applies the first of threading, up-values, the user's rules and the builtin that fits.
    fn transform(
        &mut self,
        whole: Expr,
        bare: Option<Expr>,
        attributes: Attributes,
    ) -> Outcome<Step> {
        let call = bare.as_ref().unwrap_or(&whole);
        if attributes.contains(Attributes::Listable)
            && call.args().iter().any(|arg| arg.has_head(sym::List))
        {
            let threaded = self.thread_listable(call);
            return self.conclude(Symbol::new("Thread"), threaded, whole);
        }
        if attributes.contains(Attributes::NumericFunction)
            && call.args().iter().any(|arg| conditional_parts(arg).is_some())
            && self.yielding_builtin(sym::ConditionalExpression).is_some()
        {
            return Ok(Step::Rewritten(with_conditions_outside(call)));
        }
        if self.has_up_rules && !attributes.contains(Attributes::HoldAllComplete) {
            for symbol in call.args().iter().filter_map(Expr::root_symbol) {
                if let Some(value) =
                    self.try_rules(symbol, call, |definition| &definition.up_rules)?
                {
                    return Ok(Step::ByRule(value));
                }
            }
        }
        let Some((symbol, definition)) =
            call.root_symbol().and_then(|symbol| Some((symbol, self.definition(symbol)?)))
        else {
            return Ok(Step::Value(whole));
        };
        let (builtin, host, has_rules) =
            (definition.builtin, definition.host.clone(), !definition.rules.is_empty());
        if has_rules
            && let Some(value) = self.try_rules(symbol, call, |definition| &definition.rules)?
        {
            return Ok(Step::ByRule(value));
        }
        // Notes that are waiting belong to the builtin that is evaluating this call.
        let waiting = self.budget().notes().take();
        let run = AssertUnwindSafe(|| match (host, builtin) {
            (Some(host), _) if call.has_head(symbol) => host(&Args::unchecked(call)),
            (_, Some(builtin)) => self.run_builtin(symbol, builtin, call),
            _ => Err(Stop::Unevaluated),
        });
        let outcome = catch_unwind(run).unwrap_or_else(|_| {
            Err(Stop::message("bug", "An internal error stopped this call; please report it."))
        });
        for (tag, text) in self.budget().notes().take() {
            self.message(symbol, tag, text);
        }
        waiting.into_iter().for_each(|(tag, text)| self.budget().notes().add(tag, text));
        // The held bound of `Product[i, {i, m}]` depends on whatever the value of `m` names.
        if matches!(outcome, Err(Stop::Unevaluated))
            && attributes.holds(1)
            && !symbol.is_known()
            && builtin.is_some_and(Builtin::is_function)
            && call.args().iter().skip(1).any(|arg| self.uses_definitions(arg))
        {
            self.clock.note_condition(symbol);
        }
        // A rule whose condition failed may succeed when the same source is evaluated again.
        self.conclude(symbol, outcome, if has_rules { fresh(&whole) } else { whole })
    }

    /// `true` too once the budget has ended.
    fn uses_definitions(&self, expr: &Expr) -> bool {
        let own = expr.root_symbol().and_then(|symbol| self.definition(symbol));
        self.budget().check().is_err()
            || own.is_some_and(|own| own.value.is_some() || !own.rules.is_empty())
            || deep(|| expr.args().iter().any(|part| self.uses_definitions(part)))
    }

    fn conclude(&mut self, symbol: Symbol, outcome: Outcome, call: Expr) -> Outcome<Step> {
        match outcome {
            Ok(Expr::Call(result))
                if result.packed().is_none()
                    && result.length() == call.length()
                    && has_parts(&call, result.head(), result.args()) =>
            {
                Ok(Step::Value(Expr::Call(result)))
            }
            Ok(result) => Ok(Step::Rewritten(result)),
            Err(Stop::Unevaluated) => Ok(Step::Value(call)),
            Err(Stop::Failure(error)) => {
                self.message(symbol, error.tag(), error.to_string());
                // The source is left unstamped, so that it issues its message each time it is run.
                Ok(Step::Value(fresh(&call)))
            }
            Err(stop) => Err(stop),
        }
    }

    /// Threads over lists, but hands options whole to every call.
    fn thread_listable(&self, call: &Expr) -> Outcome {
        let builtin = call.call_head().and_then(|head| self.definition(head)?.builtin);
        let takes_options = builtin.is_some_and(|builtin| !builtin.options.is_empty());
        let spread = |arg: &Expr| {
            if takes_options && crate::arguments::is_option(arg) {
                arg.operands(sym::List).to_vec()
            } else {
                vec![arg.clone()]
            }
        };
        let spread = if takes_options {
            call.with_args(call.args().iter().flat_map(spread))
        } else {
            call.clone()
        };
        thread(&spread, &sym::List.into())
    }

    fn run_builtin(&mut self, symbol: Symbol, builtin: &Builtin, call: &Expr) -> Outcome {
        if call.has_head(symbol) {
            let function = builtin.function.ok_or(Stop::Unevaluated)?;
            let defaults = (!builtin.options.is_empty()).then(|| self.options(symbol));
            return function(
                self,
                &Args::checked(call, builtin, defaults.as_deref().unwrap_or_default())?,
            );
        }
        let operator = call.head();
        match (builtin.applied, builtin.operand_place, call.args()) {
            (Some(function), _, _) if operator.has_head(symbol) => {
                function(self, &Args::unchecked(call))
            }
            (_, Some(place), [operand])
                if operator.has_head(symbol) && operator.length() + 1 == *builtin.arity.start() =>
            {
                let (before, after) = operator.args().split_at(place);
                Ok(operator.with_args([before, std::slice::from_ref(operand), after].concat()))
            }
            _ => Err(Stop::Unevaluated),
        }
    }

    fn try_rules(
        &mut self,
        symbol: Symbol,
        call: &Expr,
        choose: fn(&Definition) -> &Rules,
    ) -> Outcome<Option<Expr>> {
        let Some(rules) = self.definition(symbol).map(choose) else { return Ok(None) };
        if !rules.literal.is_empty()
            && let Some(value) = rules.literal.get(call)
        {
            return Ok((value != call).then(|| value.clone()));
        }
        for (left, right) in rules.patterns.clone().iter().flat_map(|rules| rules.iter()) {
            if let Some(bindings) = self.plain_bindings(left, call)
                && guard(right).is_none()
            {
                let value = self.by_shortcuts(right, &bindings);
                return Ok(Some(
                    value.unwrap_or_else(|| substitute(right, &bindings, Scope::Rule)),
                ));
            } else if let Some(value) = self.apply_rule(left, right, call)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }
}

/// The call of these parts, which is `old` itself if none has changed.
fn assemble(old: &Expr, head: Expr, args: Arguments) -> Expr {
    if has_parts(old, &head, &args) {
        return old.clone();
    }
    if args.spilled() {
        return Expr::call(head, args.into_vec());
    }
    // Collecting would allocate more than is needed, and then shrink.
    let mut exact = Vec::with_capacity(args.len());
    exact.extend(args);
    Expr::call(head, exact)
}

fn without_wrappers(call: &Expr) -> Expr {
    call.with_args(call.args().iter().map(|arg| match arg.args_of(sym::Unevaluated) {
        Some([inner]) => inner.clone(),
        _ => arg.clone(),
    }))
}

fn has_parts(call: &Expr, head: &Expr, args: &[Expr]) -> bool {
    call.head().is_same_node(head)
        && call.length() == args.len()
        && call.args().iter().zip(args).all(|(a, b)| a.is_same_node(b))
}

/// An equal call that shares no stamp with this one.
fn fresh(call: &Expr) -> Expr {
    call.with_args(call.args().iter().cloned())
}

/// `f[{a, b}, c]` as `{f[a, c], f[b, c]}`, for the arguments whose head is `over`.
pub fn thread(call: &Expr, over: &Expr) -> Outcome {
    let is_threaded = |arg: &Expr| arg.as_call().is_some_and(|inner| inner.head() == over);
    let mut lengths = call.args().iter().filter(|arg| is_threaded(arg)).map(Expr::length);
    let Some(length) = lengths.next() else { return Ok(call.clone()) };
    if lengths.any(|other| other != length) {
        return Err(Stop::message(
            "tdlen",
            format!("Objects of unequal length in {} cannot be combined.", call.abbreviated()),
        ));
    }
    let pick = |index: usize| {
        call.with_args(
            call.args()
                .iter()
                .map(|arg| if is_threaded(arg) { &arg.args()[index] } else { arg })
                .cloned(),
        )
    };
    Ok(Expr::call(over.clone(), (0..length).map(pick)))
}
