//! The operators of the language: one table for the parser and the printers.

use crate::{Symbol, sym};

pub(crate) type Precedence = u16;

pub(crate) const ATOM: Precedence = 1000;
pub(crate) const CALL: Precedence = 670;
pub(crate) const PREFIX_CALL: Precedence = 640;
pub(crate) const INFIX_CALL: Precedence = 630;
pub(crate) const POWER: Precedence = 590;
pub(crate) const NEGATION: Precedence = 480;
pub(crate) const QUOTIENT: Precedence = 470;
pub(crate) const PRODUCT: Precedence = 400;
pub(crate) const SUM: Precedence = 310;
pub(crate) const SPAN: Precedence = 305;
pub(crate) const COMPARISON: Precedence = 290;
pub(crate) const PATTERN: Precedence = 150;
pub(crate) const FUNCTION: Precedence = 90;
pub(crate) const POSTFIX_CALL: Precedence = 70;
pub(crate) const ASSIGNMENT: Precedence = 40;
pub(crate) const PUT: Precedence = 30;
pub(crate) const COMPOUND: Precedence = 10;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fixity {
    Prefix,
    Postfix,
    /// `a op b op c` is `(a op b) op c`.
    Left,
    Right,
    /// `a op b op c` is one call with three arguments.
    Flat,
}

pub(crate) struct Operator {
    pub token: &'static str,
    pub head: Symbol,
    pub precedence: Precedence,
    pub fixity: Fixity,
}

/// The operators that stand for one head each. Arithmetic and the irregular ones are not here.
pub(crate) const OPERATORS: &[Operator] = {
    use Fixity::*;
    const fn op(token: &'static str, head: Symbol, level: Precedence, fixity: Fixity) -> Operator {
        Operator { token, head, precedence: level, fixity }
    }
    &[
        op("?", sym::PatternTest, 680, Left),
        op("++", sym::Increment, 660, Postfix),
        op("--", sym::Decrement, 660, Postfix),
        op("++", sym::PreIncrement, 660, Prefix),
        op("--", sym::PreDecrement, 660, Prefix),
        op("@*", sym::Composition, 650, Flat),
        op("/*", sym::RightComposition, 648, Flat),
        op("/@", sym::Map, 620, Right),
        op("//@", sym::MapAll, 620, Right),
        op("@@", sym::Apply, 620, Right),
        op("@@@", sym::MapApply, 620, Right),
        op("!", sym::Factorial, 610, Postfix),
        op("!!", sym::Factorial2, 610, Postfix),
        op("<>", sym::StringJoin, 600, Flat),
        op("^", sym::Power, POWER, Right),
        op(".", sym::Dot, 490, Flat),
        op("==", sym::Equal, COMPARISON, Flat),
        op("!=", sym::Unequal, COMPARISON, Flat),
        op("<", sym::Less, COMPARISON, Flat),
        op("<=", sym::LessEqual, COMPARISON, Flat),
        op(">", sym::Greater, COMPARISON, Flat),
        op(">=", sym::GreaterEqual, COMPARISON, Flat),
        op("===", sym::SameQ, 280, Flat),
        op("=!=", sym::UnsameQ, 280, Flat),
        op("!", sym::Not, 230, Prefix),
        op("&&", sym::And, 215, Flat),
        op("||", sym::Or, 213, Flat),
        op("..", sym::Repeated, 170, Postfix),
        op("...", sym::RepeatedNull, 170, Postfix),
        op("|", sym::Alternatives, 160, Flat),
        op("/;", sym::Condition, 130, Left),
        op("->", sym::Rule, 120, Right),
        op(":>", sym::RuleDelayed, 120, Right),
        op("/.", sym::ReplaceAll, 110, Left),
        op("//.", sym::ReplaceRepeated, 110, Left),
        op("+=", sym::AddTo, 100, Right),
        op("-=", sym::SubtractFrom, 100, Right),
        op("*=", sym::TimesBy, 100, Right),
        op("/=", sym::DivideBy, 100, Right),
        op("&", sym::Function, FUNCTION, Postfix),
        op("=", sym::Set, ASSIGNMENT, Right),
        op(":=", sym::SetDelayed, ASSIGNMENT, Right),
        op("^=", sym::UpSet, ASSIGNMENT, Right),
        op("^:=", sym::UpSetDelayed, ASSIGNMENT, Right),
        op("=.", sym::Unset, ASSIGNMENT, Postfix),
    ]
};

impl Operator {
    /// The operator that writes a call of `head` with `count` arguments.
    pub fn for_call(head: Symbol, count: usize) -> Option<&'static Self> {
        OPERATORS.iter().find(|op| op.head == head).filter(|op| match op.fixity {
            Fixity::Prefix | Fixity::Postfix => count == 1,
            Fixity::Left | Fixity::Right => count == 2,
            Fixity::Flat => count >= 2,
        })
    }

    /// The operator `<`, `==` or the like that `head` stands for.
    pub fn comparison(head: Symbol) -> Option<&'static Self> {
        Self::for_call(head, 2).filter(|op| op.precedence == COMPARISON)
    }
}
