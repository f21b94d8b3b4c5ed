//! Solutions without repeats, and in order.

use habicht_expr::bridge::is_zero;
use habicht_expr::{Precision, numeric};
use habicht_rings::Budget;
use hashbrown::HashSet;

use super::request::Point;
use crate::prelude::*;

/// Those that differ from all earlier points. Two rational ones are equal only if they look so.
pub fn unseen(own: Vec<Point>, earlier: &[Point], budget: &Budget) -> Outcome<Vec<Point>> {
    let is_plain = |point: &Point| point.values.iter().flatten().all(|x| x.as_rational().is_some());
    let (all, mut new) = (Vec::from_iter(earlier), Vec::new());
    let others = Vec::from_iter(earlier.iter().filter(|&point| !is_plain(point)));
    let known = HashSet::<&Point>::from_iter(earlier);
    'points: for point in own.into_iter().filter(|point| !known.contains(point)) {
        for other in if is_plain(&point) { &others } else { &all } {
            budget.check()?;
            if are_same(other, &point, budget)? {
                continue 'points;
            }
        }
        new.push(point);
    }
    Ok(new)
}

fn are_same(a: &Point, b: &Point, budget: &Budget) -> Outcome<bool> {
    for pair in a.values.iter().zip(&b.values) {
        match pair {
            (None, None) => {}
            (Some(a), Some(b)) if a == b || is_zero(&(a.clone() - b.clone()), budget)? => {}
            _ => return Ok(false),
        }
    }
    Ok(a.conditions == b.conditions)
}

/// An expression as a key, in canonical order.
#[derive(PartialEq, Eq)]
pub struct Canonical(pub Expr);

impl Ord for Canonical {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.order(&other.0)
    }
}

impl PartialOrd for Canonical {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

pub fn sort_by_values(points: &mut Vec<Point>, budget: &Budget) -> Outcome<()> {
    let digits = |value: &Expr| {
        Ok(numeric::approximate(value, Precision::Digits(60.0), budget)?
            .map_or(value.clone(), Expr::from))
    };
    let key = |point: Point| {
        Ok((Canonical(Expr::try_list::<Stop>(point.values.iter().flatten().map(digits))?), point))
    };
    let mut keyed = points.drain(..).map(key).collect::<Outcome<Vec<_>>>()?;
    keyed.sort_by(|a, b| a.0.cmp(&b.0));
    // Values that round alike are told apart exactly.
    for i in 1..keyed.len() {
        for j in (1..=i).rev() {
            budget.check()?;
            let [(low, a), (high, b)] = [&keyed[j - 1], &keyed[j]];
            let mut pairs = a.values.iter().flatten().zip(b.values.iter().flatten()).enumerate();
            let Some((k, (a, b))) = pairs.find(|(_, (a, b))| a != b) else { break };
            let [low, high] = [low, high].map(|key| &key.0.args()[k]);
            let is_tie = low == high && low.as_number().is_some_and(Number::is_real);
            if !is_tie || numeric::sign(&(a.clone() - b.clone()), budget)? != Some(1) {
                break;
            }
            keyed.swap(j - 1, j);
        }
    }
    points.extend(keyed.into_iter().map(|own| own.1));
    Ok(())
}
