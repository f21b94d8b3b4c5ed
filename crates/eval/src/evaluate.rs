//! The evaluation loop: evaluate the parts, apply attributes, then rules, until nothing changes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use habicht_expr::{Call, Expr, Symbol, deep, sym};

use crate::{Args, Attributes, Builtin, Evaluator, Outcome, Rules, Stop};

enum Step {
    Value(Expr),
    Rewritten(Expr),
    /// Rewritten by one of the user's rules, which is where `Return` ends.
    ByRule(Expr),
}

impl Evaluator {
    pub fn evaluate(&mut self, expr: &Expr) -> Outcome {
        if self.clock.is_value(expr) {
            return Ok(expr.clone());
        }
        if self.depth >= self.limits.recursion {
            let text = format!(
                "Recursion depth of {} exceeded during evaluation of {}.",
                self.limits.recursion,
                expr.abbreviated()
            );
            return Err(self.abort(sym::RecursionLimit, "reclim", text));
        }
        self.depth += 1;
        let value = deep(|| self.rewrite(expr.clone()));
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
        let call = self.prepare(expr, head, attributes)?.0;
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

    fn rewrite(&mut self, mut expr: Expr) -> Outcome {
        let mut ends_return = false;
        for _ in 0..self.limits.iterations {
            let step = match &expr {
                Expr::Symbol(symbol) => Ok(self.symbol_step(*symbol)),
                Expr::Call(call) if !self.clock.is_value(&expr) => self.call_step(&expr, call),
                _ => return Ok(expr),
            };
            match step {
                Ok(Step::Value(value)) => return Ok(value),
                Ok(Step::Rewritten(next)) => expr = next,
                Ok(Step::ByRule(next)) => (expr, ends_return) = (next, true),
                Err(Stop::Return(value)) if ends_return => return Ok(value),
                Err(stop) => return Err(stop),
            }
        }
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
        let started = self.clock.now();
        let step = if self.is_unchanged_packed_sum(call)? {
            Step::Value(expr.clone())
        } else {
            let head = self.evaluate(call.head())?;
            let attributes = self.head_attributes(&head);
            let (call, bare) = self.prepare(expr, head, attributes)?;
            self.check_size(&call)?;
            self.transform(call, bare, attributes)?
        };
        if let Step::Value(Expr::Call(call)) = &step {
            call.set_stamp(started);
        }
        Ok(step)
    }

    fn is_unchanged_packed_sum(&mut self, call: &Call) -> Outcome<bool> {
        let Some(sum) = call.packed() else { return Ok(false) };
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

    /// The call with its arguments evaluated, spliced, flattened and sorted, and the same without
    /// its `Unevaluated` wrappers if it has any.
    fn prepare(
        &mut self,
        expr: &Expr,
        head: Expr,
        attributes: Attributes,
    ) -> Outcome<(Expr, Option<Expr>)> {
        let complete = attributes.contains(Attributes::HoldAllComplete);
        let splices = !complete && !attributes.contains(Attributes::SequenceHold);
        // Sums and products flatten and sort themselves as they simplify.
        let arranges = !head.is(sym::Plus) && !head.is(sym::Times);
        let flat = head.as_symbol().filter(|_| arranges && attributes.contains(Attributes::Flat));
        let mut args = Vec::with_capacity(expr.length());
        let mut has_wrappers = false;
        for (index, arg) in expr.args().iter().enumerate() {
            let held = attributes.holds(index) && (complete || !arg.has_head(sym::Evaluate));
            has_wrappers |= !held && arg.has_head(sym::Unevaluated);
            let value = if held { arg.clone() } else { self.evaluate(arg)? };
            match value.call_head() {
                Some(inner) if splices && inner == sym::Sequence || flat == Some(inner) => {
                    args.extend_from_slice(value.args())
                }
                _ if value.is(sym::Nothing) && head.is(sym::List) => {}
                _ => args.push(value),
            }
        }
        if arranges && attributes.contains(Attributes::Orderless) {
            args.sort_by(Expr::order);
        }
        let bare = has_wrappers.then(|| {
            let unwrap = |arg: &Expr| {
                if let Some([inner]) = arg.args_of(sym::Unevaluated) {
                    inner.clone()
                } else {
                    arg.clone()
                }
            };
            Expr::call(head.clone(), args.iter().map(unwrap))
        });
        Ok((
            if has_parts(expr, &head, &args) { expr.clone() } else { Expr::call(head, args) },
            bare,
        ))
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
        // A rule whose condition failed may succeed when the same source is evaluated again.
        self.conclude(symbol, outcome, if has_rules { fresh(&whole) } else { whole })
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
        choose: fn(&crate::Definition) -> &Rules,
    ) -> Outcome<Option<Expr>> {
        let Some(rules) = self.definition(symbol).map(choose) else { return Ok(None) };
        if !rules.literal.is_empty()
            && let Some(value) = rules.literal.get(call)
        {
            return Ok((value != call).then(|| value.clone()));
        }
        for (left, right) in rules.patterns.clone().iter().flat_map(|rules| rules.iter()) {
            if let Some(value) = self.apply_rule(left, right, call)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }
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
