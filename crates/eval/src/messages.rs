//! Messages and printed lines, on their way to whoever runs the kernel.

use habicht_expr::{Expr, Symbol};
use hashbrown::HashMap;

use crate::{Evaluator, Outcome, Stop};

/// `symbol::tag: text`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub symbol: Symbol,
    pub tag: String,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    Message(Message),
    Printed(String),
}

/// The messages that `Quiet` or `Check` is about: those named, or all if `None`.
pub type MessageFilter = Option<Vec<(Symbol, String)>>;

/// How often one message is shown for one input.
const REPEATS: u32 = 3;

struct Listener {
    filter: MessageFilter,
    silences: bool,
    heard: bool,
}

pub(crate) struct Channel {
    pub sink: Box<dyn FnMut(Output) + Send>,
    listeners: Vec<Listener>,
    shown: HashMap<(Symbol, String), u32>,
    pub switched_off: Vec<(Symbol, String)>,
}

impl Channel {
    pub fn new(sink: Box<dyn FnMut(Output) + Send>) -> Self {
        Self { sink, listeners: vec![], shown: HashMap::new(), switched_off: vec![] }
    }

    pub fn begin_input(&mut self) {
        self.listeners.clear();
        self.shown.clear();
    }
}

impl Evaluator {
    pub fn print(&mut self, line: String) {
        (self.channel.sink)(Output::Printed(line));
    }

    /// Issues `symbol::tag: text` and goes on. A builtin that gives up returns a `Stop` instead.
    pub fn message(&mut self, symbol: Symbol, tag: &str, text: impl Into<String>) {
        let (channel, general) = (&mut self.channel, Symbol::new("General"));
        let is_named = |names: &[(Symbol, String)]| {
            names.iter().any(|(s, t)| t == tag && (*s == symbol || *s == general))
        };
        if is_named(&channel.switched_off) {
            return;
        }
        for listener in channel.listeners.iter_mut().rev() {
            if listener.filter.as_deref().is_none_or(is_named) {
                listener.heard = true;
                if listener.silences {
                    return;
                }
            }
        }
        let count = channel.shown.entry((symbol, tag.to_owned())).or_default();
        *count = count.saturating_add(1);
        if *count <= REPEATS {
            (channel.sink)(Output::Message(Message {
                symbol,
                tag: tag.to_owned(),
                text: text.into(),
            }));
        }
        if *count == REPEATS {
            let text = format!(
                "Further output of {symbol}::{tag} will be suppressed during this calculation."
            );
            (channel.sink)(Output::Message(Message {
                symbol: general,
                tag: "stop".to_owned(),
                text,
            }));
        }
    }

    /// Issues the message of a failure and gives `None`, for a builtin that then goes on.
    pub fn report<T>(&mut self, symbol: Symbol, outcome: Outcome<T>) -> Outcome<Option<T>> {
        let Err(Stop::Failure(error)) = outcome else { return outcome.map(Some) };
        self.message(symbol, error.tag(), error.to_string());
        Ok(None)
    }

    /// Evaluates `expr`, and tells whether it issued one of the messages, which may be silenced.
    pub fn listen(
        &mut self,
        expr: &Expr,
        filter: MessageFilter,
        silences: bool,
    ) -> Outcome<(Expr, bool)> {
        self.channel.listeners.push(Listener { filter, silences, heard: false });
        let value = self.evaluate(expr);
        let heard = self.channel.listeners.pop().is_some_and(|listener| listener.heard);
        Ok((value?, heard))
    }

    /// `On` and `Off`.
    pub fn switch_message(&mut self, name: (Symbol, String), on: bool) {
        self.channel.switched_off.retain(|off| *off != name);
        self.channel.switched_off.extend((!on).then_some(name));
    }
}
