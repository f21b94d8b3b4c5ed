//! One input of a session, from its evaluation to its place in the history.

use habicht_expr::{Expr, Symbol, sym};

use crate::{Evaluator, Outcome, Stop};

impl Evaluator {
    /// Evaluates `In[n]` and records `Out[n]`. It stops only for an abort, a limit or `Quit`.
    pub fn run_input(&mut self, input: &Expr) -> Outcome {
        self.channel.begin_input();
        self.depth = 0;
        if let Some(name @ ("Quit" | "Exit")) = input.as_symbol().map(Symbol::name).as_deref() {
            return self.run_input(&Expr::call(Symbol::new(name), []));
        }
        // After `x = 1;` nothing is shown, but `%` is 1.
        let silent = match input.args_of(sym::CompoundExpression) {
            Some([steps @ .., last]) if last.is(sym::Null) => Some(input.with_args(steps.to_vec())),
            _ => None,
        };
        let input = silent.as_ref().unwrap_or(input);
        let outcome = match self.evaluate_in_turn(std::slice::from_ref(input)) {
            Err(Stop::Return(value)) => Ok(value),
            Err(Stop::Throw(thrown)) => Ok(self.uncaught(
                "Throw",
                "nocatch",
                [thrown.0].into_iter().chain(thrown.1).collect(),
            )),
            Err(Stop::Break) => Ok(self.uncaught("Break", "nofwd", vec![])),
            Err(Stop::Continue) => Ok(self.uncaught("Continue", "nofwd", vec![])),
            outcome => outcome,
        };
        self.history.push(outcome.as_ref().map_or(sym::Aborted.into(), Expr::clone));
        outcome.map(|value| if silent.is_some() { sym::Null.into() } else { value })
    }

    fn uncaught(&mut self, name: &str, tag: &str, args: Vec<Expr>) -> Expr {
        let (head, wanted) = (Symbol::new(name), if args.is_empty() { "loop" } else { "Catch" });
        let call = Expr::call(head, args);
        self.message(
            head,
            tag,
            format!("No enclosing {wanted} was found for {}.", call.abbreviated()),
        );
        Expr::call(sym::Hold, [call])
    }
}
