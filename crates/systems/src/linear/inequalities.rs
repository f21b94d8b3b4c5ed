//! The integer points of a bounded polyhedron, by Fourier's and Motzkin's elimination.

use habicht_rings::{Budget, Integer, Result};

/// The constant and then the coefficients of a form that is not negative.
type Bound = Vec<Integer>;

/// The same integer points, by coprime coefficients.
fn tightened(bound: Bound) -> Bound {
    let content = bound[1..].iter().fold(Integer::ZERO, |all, c| all.gcd(c));
    if content.is_zero() { bound } else { bound.iter().map(|c| c.div_floor(&content)).collect() }
}

/// The points in ascending order, or `None` if the polyhedron is not bounded. Each bound has a
/// constant and then a coefficient for each variable, and says that their form is not negative.
pub fn integer_points(
    bounds: &[Bound],
    variables: usize,
    budget: &Budget,
) -> Result<Option<Vec<Vec<Integer>>>> {
    let (mut open, mut levels) =
        (Vec::from_iter(bounds.iter().cloned().map(tightened)), Vec::new());
    for v in (1..=variables).rev() {
        let lower = Vec::from_iter(open.extract_if(.., |bound| bound[v].is_positive()));
        let upper = Vec::from_iter(open.extract_if(.., |bound| bound[v].is_negative()));
        budget.check_list_length(lower.len() as f64 * upper.len() as f64)?;
        for (a, b) in lower.iter().flat_map(|a| upper.iter().map(move |b| (a, b))) {
            budget.check()?;
            open.push(tightened(a.iter().zip(b).map(|(x, y)| y * &a[v] - x * &b[v]).collect()));
        }
        // Of parallel bounds the tightest is enough.
        open.sort_by(|a, b| (&a[1..], &a[0]).cmp(&(&b[1..], &b[0])));
        open.dedup_by(|later, first| later[1..] == first[1..]);
        levels.push([lower, upper]);
    }
    if open.iter().any(|bound| bound[0].is_negative()) {
        return Ok(Some(Vec::new()));
    }
    let mut points = vec![Vec::new()];
    for [lower, upper] in levels.iter().rev() {
        for point in std::mem::take(&mut points) {
            let room = |bound: &Bound| {
                let value =
                    bound[1..].iter().zip(&point).fold(bound[0].clone(), |sum, (c, x)| sum + c * x);
                value.div_floor(&bound[point.len() + 1].abs())
            };
            let (Some(below), Some(last)) =
                (lower.iter().map(room).min(), upper.iter().map(room).min())
            else {
                return Ok(None);
            };
            let mut next = -below;
            budget.check_list_length(points.len() as f64 + (&last - &next).to_f64())?;
            while next <= last {
                budget.check()?;
                points.push([&point[..], std::slice::from_ref(&next)].concat());
                next += Integer::ONE;
            }
        }
    }
    Ok(Some(points))
}
