//! Advice on likely slips, which the language itself passes over in silence.

use habicht_expr::deep;

use crate::prelude::*;

/// Functions that users of Mathematica are likely to try. Those that become builtins drop out.
const WELL_KNOWN: &str = "\
    Association Compile ContinuedFraction ContourPlot3D DSolve DensityPlot Dt ExpToTrig \
    FindMinimum FindRoot Fit FunctionExpand Graphics3D Grid GroupBy HermiteDecomposition \
    Histogram Import Interpolation InverseSeries LUDecomposition LatticeReduce LogPlot \
    Manipulate MatrixExp NIntegrate NumberForm ParallelMap ParallelTable Plot3D PolarPlot \
    QRDecomposition RSolve RootApproximant SingularValueDecomposition SmithDecomposition \
    SparseArray TrigFactor TrigToExp Zeta";

/// Builtins whose ordinary use is to be assigned to.
pub const SETTINGS: [&str; 4] = ["$Assumptions", "$Context", "$ContextPath", "$Path"];

/// What to say about a name that has no definition.
pub fn for_name(name: &str) -> Option<String> {
    let builtins = || super::all().map(|builtin| builtin.name);
    if name.len() < 3 || builtins().any(|known| known == name) {
        return None;
    }
    if WELL_KNOWN.split(' ').any(|known| known == name) {
        return Some(format!(
            "{name} is not part of Habicht, so it stays unevaluated; ?* lists what is."
        ));
    }
    if let Some(known) = builtins().find(|known| known.eq_ignore_ascii_case(name)) {
        return Some(format!(
            "{name} is not defined; names are case-sensitive, and the builtin is {known}."
        ));
    }
    let slips = name.len() / 5;
    let candidates = builtins().filter(|known| {
        name.starts_with(char::is_uppercase) && known.len().abs_diff(name.len()) <= slips
    });
    let (distance, nearest) =
        candidates.map(|known| (strsim::osa_distance(known, name), known)).min()?;
    (distance <= slips.min(2)).then(|| format!("{name} is not defined; did you mean {nearest}?"))
}

pub fn for_input(evaluator: &Evaluator, input: &Expr) -> Vec<String> {
    let mut survey = Survey::default();
    survey.visit(input);
    let is_function = |symbol: &Symbol| {
        evaluator.definition(*symbol).and_then(|d| d.builtin).is_some_and(Builtin::is_function)
    };
    // A name that also stands alone is a variable or a local one.
    let undefined = survey.heads.iter().filter(|&&head| {
        !evaluator.is_defined(evaluator.look_up(head).unwrap_or(head))
            && !survey.bare.contains(&head)
    });
    let parenthesised = survey.factors.iter().copied().filter(is_function);
    let mut hints: Vec<_> = undefined.filter_map(|head| for_name(&head.name())).collect();
    hints.extend(parenthesised.map(|name| {
        format!(
            "{name} is multiplied here, not called; a call takes square brackets, as in {name}[x]."
        )
    }));
    hints.extend(evaluator.newly_displaced().filter(|name| !SETTINGS.contains(name)).map(|name| {
        format!("{name} now has your definition, not the builtin; Remove[{name}] brings that back.")
    }));
    hints.sort();
    hints
}

#[derive(Default)]
struct Survey {
    heads: hashbrown::HashSet<Symbol>,
    bare: hashbrown::HashSet<Symbol>,
    /// Symbols followed by another factor, as in `Expand(x + 1)`.
    factors: hashbrown::HashSet<Symbol>,
}

impl Survey {
    fn visit(&mut self, expr: &Expr) {
        match expr.call_head() {
            // What a delayed definition calls may be defined later.
            Some(sym::SetDelayed) => return,
            Some(sym::Times) => {
                self.factors.extend(expr.args().iter().rev().skip(1).filter_map(Expr::as_symbol))
            }
            Some(head) => drop(self.heads.insert(head)),
            None => self.bare.extend(expr.as_symbol()),
        }
        if expr.nesting() > 0 && expr.as_packed().is_none() {
            deep(|| expr.args().iter().for_each(|part| self.visit(part)));
        }
    }
}
