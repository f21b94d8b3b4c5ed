//! The evaluator with a handful of builtins of its own. Expected values follow from the definition
//! of the language.

mod builtins;
mod evaluation;
mod messages;
mod patterns;
mod substitution;

use std::sync::mpsc::{self, Receiver};

use habicht_expr::{Expr, Number, Symbol, parse, sym};

use crate::{ANY, Attributes, Builtin, Evaluator, OrStay, Output};

const BUILTINS: &[Builtin] = &[
    Builtin::new("Plus", 0..=ANY, |evaluator, args| Ok(Expr::try_plus(args, evaluator.budget())?))
        .with(Attributes::Flat.union(Attributes::Orderless).union(Attributes::OneIdentity))
        .shortcut(|_, a, b| Some((a.as_number()? + b.as_number()?).into())),
    Builtin::inert("Times")
        .with(Attributes::Flat.union(Attributes::Orderless).union(Attributes::OneIdentity)),
    Builtin::inert("Power").with(Attributes::OneIdentity),
    Builtin::inert("Hold").with(Attributes::HoldAll),
    Builtin::inert("Pattern").with(Attributes::HoldFirst),
    Builtin::inert("Unevaluated").with(Attributes::HoldAllComplete),
    Builtin::new("Evaluate", 1..=1, |_, args| Ok(args[0].clone())),
    Builtin::new("Set", 2..=2, |evaluator, args| {
        evaluator.set_value(args.symbol(0)?, args[1].clone()).map(|()| args[1].clone())
    })
    .with(Attributes::HoldFirst)
    .shortcut(|evaluator, name, value| {
        evaluator.set_value(name.as_symbol()?, value.clone()).ok().map(|()| value.clone())
    }),
    Builtin::new("Negative", 1..=1, |_, args| {
        Ok(args[0].as_number().map(Number::is_negative).or_stay()?.into())
    }),
    Builtin::new("Print", 1..=1, |evaluator, args| {
        evaluator.print(args[0].to_string());
        Err(crate::Stop::Unevaluated)
    }),
    Builtin::new("Scale", 1..=2, |_, args| {
        Ok((args.integer(0)? * args.option("By").as_integer().or_stay()?).into())
    })
    .with(Attributes::Listable)
    .options(&[("By", "2")]),
    Builtin::new("Pair", 2..=2, |_, args| Ok(Expr::list(args.to_vec()))).operator_form(0),
    Builtin::new("Crash", 0..=0, |_, _| panic!("planted")),
    Builtin::constant("Answer", |_| 42.into()),
];

fn read(text: &str) -> Expr {
    parse(text).unwrap()
}

struct Session {
    evaluator: Evaluator,
    output: Receiver<Output>,
}

impl Session {
    fn new() -> Self {
        let (sender, output) = mpsc::channel();
        let sink = Box::new(move |item| sender.send(item).unwrap());
        Session { evaluator: Evaluator::new(BUILTINS.iter(), sink), output }
    }

    fn with(mut self, name: &str, attributes: Attributes) -> Self {
        self.evaluator.definition_mut(Symbol::new(name)).attributes = attributes;
        self
    }

    fn define(&mut self, left: &str, right: &str) {
        let (left, right) = (read(left), read(right));
        let owner = left.args_of(sym::Condition).map_or(&left, |parts| &parts[0]).root_symbol();
        self.evaluator.add_rule(owner.unwrap(), left, right, false).unwrap();
    }

    fn set(&mut self, name: &str, value: &str) {
        self.evaluator.set_value(Symbol::new(name), read(value)).unwrap();
    }

    #[track_caller]
    fn check(&mut self, input: &str, expected: &str) {
        let value = self.evaluator.run_input(&read(input)).unwrap_or(sym::Aborted.into());
        assert_eq!(value.to_string(), expected, "{input}");
    }

    /// The lines printed and the names of the messages issued since the last call.
    fn shown(&self) -> Vec<String> {
        let line = |output| match output {
            Output::Printed(line) => line,
            Output::Message(message) => format!("{}::{}", message.symbol, message.tag),
        };
        self.output.try_iter().map(line).collect()
    }
}
