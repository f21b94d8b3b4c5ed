//! Evaluates small trees of arithmetic on atoms without making a call for each step.

use habicht_expr::{Expr, Symbol};

use crate::{Attributes, Evaluator};

/// A failed attempt is repeated for each part, so only shallow trees are tried.
const DEEPEST: usize = 4;

impl Evaluator {
    /// What a call gives with `bindings` put in, if shortcuts do all of it. Otherwise nothing has
    /// happened.
    #[inline]
    pub(crate) fn by_shortcuts(
        &mut self,
        call: &Expr,
        bindings: &[(Symbol, Expr)],
    ) -> Option<Expr> {
        (call.nesting() <= DEEPEST && call.length() == 2)
            .then(|| self.shortcut(call, bindings, true))?
    }

    /// Whether this is an atom without up-values.
    #[inline]
    pub(crate) fn is_plain_atom(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Symbol(symbol) if self.has_up_rules => {
                self.definition(*symbol).is_none_or(|definition| definition.up_rules.is_empty())
            }
            _ => expr.as_call().is_none(),
        }
    }

    /// Only the outermost call may have an effect, as nothing can fail after it.
    fn shortcut(
        &mut self,
        call: &Expr,
        bindings: &[(Symbol, Expr)],
        is_outermost: bool,
    ) -> Option<Expr> {
        let head = call.call_head().filter(|head| bindings.iter().all(|bound| bound.0 != *head))?;
        let definition = self.definition(head)?;
        let (shortcut, attributes) = (definition.shortcut()?, definition.attributes);
        let holds = attributes.intersects(Attributes::HoldAll | Attributes::HoldAllComplete);
        if call.length() != 2 || holds && !is_outermost {
            return None;
        }
        let left = self.operand(&call.args()[0], bindings, attributes.holds(0))?;
        let right = self.operand(&call.args()[1], bindings, attributes.holds(1))?;
        shortcut(self, &left, &right)
    }

    #[inline(always)]
    fn operand(&mut self, part: &Expr, bindings: &[(Symbol, Expr)], is_held: bool) -> Option<Expr> {
        let given = match part {
            Expr::Call(_) if is_held => return None,
            Expr::Call(_) => {
                return self
                    .shortcut(part, bindings, false)
                    .filter(|value| value.as_number().is_some());
            }
            _ => bindings.iter().find(|bound| part.is(bound.0)).map_or(part, |bound| &bound.1),
        };
        let value = if is_held { given } else { self.known_value(given)? };
        self.is_plain_atom(value).then(|| value.clone())
    }
}
