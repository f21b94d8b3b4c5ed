//! Precedence climbing over the tokens.

use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use crate::operator::*;
use crate::{Expr, Number, deep, sym};

impl Parser<'_> {
    /// An expression whose operators all bind at least as tightly as `weakest`.
    pub(super) fn expression(&mut self, weakest: Precedence) -> Parsed {
        self.depth += 1;
        self.check_nesting(self.depth)?;
        self.budget.check().map_err(|error| self.error(error.to_string()))?;
        let expression = deep(|| {
            let mut signed = self.token.kind == Kind::Punctuation("-");
            let mut left = self.operand()?;
            while let Some(longer) = self.extend(&left, weakest, signed)? {
                self.check_nesting(longer.nesting())?;
                (left, signed) = (longer, false);
            }
            Ok(left)
        });
        self.depth -= 1;
        expression
    }

    fn operand(&mut self) -> Parsed {
        let token = match &self.token.kind {
            Kind::Operand(operand) => {
                let operand = operand.clone();
                self.advance()?;
                return Ok(operand);
            }
            Kind::Punctuation(token) => *token,
            _ => return Err(self.unexpected()),
        };
        match token {
            "(" => self.bracketed("(", ")", |parser| parser.expression(0)),
            "{" => Ok(Expr::list(self.bracketed("{", "}", Self::sequence)?)),
            "-" => self.after_token(NEGATION).map(negated),
            "+" => self.after_token(NEGATION),
            "√" => Ok(Expr::call(sym::Sqrt, [self.after_token(POWER)?])),
            "!!" => {
                Ok(Expr::call(sym::Not, [Expr::call(sym::Not, [self.after_token(COMPARISON)?])]))
            }
            ";;" => self.span(1.into()),
            "<<" => {
                self.advance()?;
                Ok(Expr::call(sym::Get, [self.bare_word()?]))
            }
            _ => match OPERATORS.iter().find(|op| op.token == token && op.fixity == Fixity::Prefix)
            {
                Some(op) => Ok(Expr::call(op.head, [self.after_token(op.precedence)?])),
                None => Err(self.unexpected()),
            },
        }
    }

    fn after_token(&mut self, weakest: Precedence) -> Parsed {
        self.advance()?;
        self.expression(weakest)
    }

    fn bracketed<T>(
        &mut self,
        opening: &'static str,
        closing: &'static str,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.open.push((opening, self.token.span.clone()));
        self.advance()?;
        let content = inside(self)?;
        if !self.eat(closing)? {
            return Err(self.unexpected());
        }
        self.open.pop();
        Ok(content)
    }

    /// Arguments between commas; one that is left out is `Null`.
    fn sequence(&mut self) -> Parsed<Vec<Expr>> {
        let mut items = vec![];
        loop {
            match self.operator() {
                Some("]" | "}" | "〛") if items.is_empty() => return Ok(items),
                Some("]" | "}" | "〛" | ",") => items.push(sym::Null.into()),
                _ => items.push(self.expression(0)?),
            }
            if !self.eat(",")? {
                return Ok(items);
            }
        }
    }

    /// `left` with the next operator applied, if one follows that binds tightly enough.
    fn extend(&mut self, left: &Expr, weakest: Precedence, signed: bool) -> Parsed<Option<Expr>> {
        if let Kind::Script(head, script) = &self.token.kind {
            let call = Expr::call(*head, [left.clone(), script.clone()]);
            return self.advance().map(|_| Some(call));
        }
        let Some(token) = (if self.at_factor() { Some("*") } else { self.operator() }) else {
            return Ok(None);
        };
        let binds = |precedence| precedence >= weakest;
        let left = || left.clone();
        let part = |indices: Vec<Expr>| Expr::call(sym::Part, [left()].into_iter().chain(indices));
        Ok(Some(match token {
            "*" | "/" if binds(PRODUCT) => self.product(left(), signed)?,
            "+" | "-" if binds(SUM) => self.sum(left())?,
            "[" if binds(CALL) && self.cursor.peek() == Some('[') => {
                part(self.bracketed("[", "]", |parser| parser.bracketed("[", "]", Self::sequence))?)
            }
            "[" if binds(CALL) => Expr::call(left(), self.bracketed("[", "]", Self::sequence)?),
            "〚" if binds(CALL) => part(self.bracketed("〚", "〛", Self::sequence)?),
            "'" if binds(CALL) => {
                let mut order = 0;
                while self.eat_operator("'")? {
                    order += 1;
                }
                Expr::call(Expr::call(sym::Derivative, [order.into()]), [left()])
            }
            "::" => match self.after_token(ATOM)? {
                Expr::Symbol(tag) => {
                    Expr::call(sym::MessageName, [left(), Expr::string(tag.name())])
                }
                tag => Expr::call(sym::MessageName, [left(), tag]),
            },
            "@" if binds(PREFIX_CALL) => Expr::call(left(), [self.after_token(PREFIX_CALL)?]),
            "//" if binds(POSTFIX_CALL) => {
                Expr::call(self.after_token(POSTFIX_CALL + 1)?, [left()])
            }
            "~" if binds(INFIX_CALL) => {
                let head = self.after_token(INFIX_CALL + 1)?;
                if !self.eat("~")? {
                    return Err(self.unexpected());
                }
                Expr::call(head, [left(), self.expression(INFIX_CALL + 1)?])
            }
            ";;" if binds(SPAN) => self.span(left())?,
            "∈" if binds(COMPARISON) => {
                Expr::call(sym::Element, [left(), self.after_token(COMPARISON + 1)?])
            }
            ":" if binds(PATTERN) => self.labelled(left())?,
            "|->" if binds(FUNCTION) => {
                Expr::call(sym::Function, [left(), self.after_token(FUNCTION)?])
            }
            "/:" if binds(ASSIGNMENT) => self.tagged(left())?,
            ">>" | ">>>" if binds(PUT) => {
                self.advance()?;
                let head = if token == ">>" { sym::Put } else { sym::PutAppend };
                Expr::call(head, [left(), self.bare_word()?])
            }
            ";" if binds(COMPOUND) => self.compound(left())?,
            _ => match OPERATORS.iter().find(|op| op.token == token && op.fixity != Fixity::Prefix)
            {
                Some(op) if binds(op.precedence) => self.regular(left(), op)?,
                _ => return Ok(None),
            },
        }))
    }

    fn regular(&mut self, left: Expr, op: &Operator) -> Parsed {
        if op.precedence == COMPARISON {
            return self.comparison(left);
        }
        self.advance()?;
        let mut operands = vec![left];
        if op.head == sym::Set && self.eat_operator(".")? {
            return Ok(Expr::call(sym::Unset, operands));
        }
        match op.fixity {
            Fixity::Prefix | Fixity::Postfix => {}
            Fixity::Right => operands.push(self.expression(op.precedence)?),
            Fixity::Left | Fixity::Flat => operands.push(self.expression(op.precedence + 1)?),
        }
        while op.fixity == Fixity::Flat && self.eat_operator(op.token)? {
            operands.push(self.expression(op.precedence + 1)?);
        }
        Ok(Expr::call(op.head, operands))
    }

    /// A leading sign joins the product, so that `-(a + b) c` does not distribute it.
    fn product(&mut self, first: Expr, signed: bool) -> Parsed {
        let mut factors = if signed { first.operands(sym::Times).to_vec() } else { vec![first] };
        loop {
            if self.eat_operator("/")? {
                factors.push(Expr::call(sym::Power, [self.expression(QUOTIENT + 1)?, (-1).into()]));
            } else if self.eat_operator("*")? || self.at_factor() {
                factors.push(self.expression(PRODUCT + 1)?);
            } else {
                return Ok(Expr::call(sym::Times, factors));
            }
        }
    }

    fn sum(&mut self, first: Expr) -> Parsed {
        let mut terms = vec![first];
        while let Some(sign @ ("+" | "-")) = self.operator() {
            let term = self.after_token(SUM + 1)?;
            terms.push(if sign == "-" { negated(term) } else { term });
        }
        Ok(Expr::call(sym::Plus, terms))
    }

    fn comparison(&mut self, first: Expr) -> Parsed {
        let mut chain = vec![first];
        while let Some(op) = self.operator().and_then(|token| {
            OPERATORS.iter().find(|op| op.token == token && op.precedence == COMPARISON)
        }) {
            chain.extend([op.head.into(), self.after_token(COMPARISON + 1)?]);
        }
        Ok(if chain.iter().skip(1).step_by(2).all(|head| *head == chain[1]) {
            Expr::call(chain[1].clone(), chain.into_iter().step_by(2))
        } else {
            Expr::call(sym::Inequality, chain)
        })
    }

    fn span(&mut self, start: Expr) -> Parsed {
        self.advance()?;
        let end = if self.at_operand() { self.expression(SPAN + 1)? } else { sym::All.into() };
        let step = if self.eat_operator(";;")? { Some(self.expression(SPAN + 1)?) } else { None };
        Ok(Expr::call(sym::Span, [start, end].into_iter().chain(step)))
    }

    /// `name : pattern`, or `pattern : default`.
    fn labelled(&mut self, left: Expr) -> Parsed {
        let head = if left.as_symbol().is_some() { sym::Pattern } else { sym::Optional };
        Ok(Expr::call(head, [left, self.after_token(PATTERN + 1)?]))
    }

    /// `tag /: left = right`.
    fn tagged(&mut self, tag: Expr) -> Parsed {
        let left = self.after_token(ASSIGNMENT + 1)?;
        let head = match self.operator() {
            Some("=") => sym::TagSet,
            Some(":=") => sym::TagSetDelayed,
            _ => return Err(self.unexpected()),
        };
        Ok(Expr::call(head, [tag, left, self.after_token(ASSIGNMENT)?]))
    }

    fn compound(&mut self, first: Expr) -> Parsed {
        let mut steps = vec![first];
        while self.eat_operator(";")? {
            steps.push(if self.at_operand() {
                self.expression(COMPOUND + 1)?
            } else {
                sym::Null.into()
            });
        }
        Ok(Expr::call(sym::CompoundExpression, steps))
    }
}

fn negated(operand: Expr) -> Expr {
    let (coefficient, factors) = match operand.split_coefficient() {
        (Some(number), []) if !number.is_negative() => return (-number).into(),
        (Some(number), factors) if !number.is_negative() => (-number, factors),
        _ => (Number::from(-1), operand.operands(sym::Times)),
    };
    Expr::call(sym::Times, [coefficient.into()].into_iter().chain(factors.iter().cloned()))
}
