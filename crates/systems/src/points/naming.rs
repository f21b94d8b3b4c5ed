//! Tells which root of its own polynomial each coordinate is.

use super::Part;
use super::eliminant::eliminant;
use super::enclosure::{Points, uncertified};
use super::newton::rough;
use habicht_algebra::factor::factor_dense;
use habicht_algebra::roots::{Root, roots_of};
use habicht_rings::ball::Balls;
use habicht_rings::{Budget, Result, parallel};

const FIRST_ACCURACY: u64 = 112;

/// Distinct numbers, with their values in machine reals.
pub struct Candidates {
    roots: Vec<Root>,
    rough: Vec<[f64; 3]>,
}

impl Candidates {
    pub fn new(roots: Vec<Root>, budget: &Budget) -> Result<Self> {
        let balls = Balls { bits: 40, budget };
        let rough =
            roots.iter().map(|root| Ok(rough(&root.enclose(&balls)?))).collect::<Result<_>>()?;
        Ok(Candidates { roots, rough })
    }
}

/// For some coordinates of a point, the place of each among its candidates. The point is certified.
pub fn identify(
    points: &Points,
    root: &Root,
    lists: &[(usize, &Candidates)],
) -> Result<Vec<usize>> {
    let (mut accuracy, budget) = (FIRST_ACCURACY, &points.budget);
    loop {
        let (point, mut places) = (points.enclose(root, accuracy)?, Vec::new());
        let balls = Balls { bits: accuracy, budget };
        for &(coordinate, candidates) in lists {
            let (value, mut near) = (&point[coordinate], Vec::new());
            let [re, im, radius] = rough(value);
            for (place, own) in candidates.rough.iter().enumerate() {
                // Values beyond the machine reals are never far.
                let is_far = (own[0] - re).abs().max((own[1] - im).abs()) > 2.0 * (own[2] + radius);
                let ball = || candidates.roots[place].enclose(&balls);
                if !is_far && !balls.subtract(value, &ball()?).excludes_zero() {
                    near.push(place);
                }
            }
            match near[..] {
                [] => return Err(uncertified()),
                [only] => places.push(only),
                _ => break,
            }
        }
        if places.len() == lists.len() {
            return points.certify(&point, accuracy).map(|()| places);
        }
        accuracy *= 2;
    }
}

/// Each coordinate, with a rank that ascends with it if all are `real`.
pub fn exact(Part { points, roots, wanted }: &Part, real: bool) -> Result<Vec<Vec<(usize, Root)>>> {
    let (budget, cost) = (&points.budget, roots.len() as f64 * points.cost());
    let candidates = parallel::map(wanted.len(), 10.0 * cost, |i| {
        let (f, mut all) = (eliminant(points, wanted.start + i)?, Vec::new());
        if real {
            all.extend(roots_of(&f, false, budget)?.into_iter().map(|own| own.0));
        } else {
            for (factor, _) in factor_dense(&f, budget)? {
                all.extend(Root::all(&factor, true, budget)?);
            }
        }
        Candidates::new(all, budget)
    })?;
    let lists = Vec::from_iter(wanted.clone().zip(&candidates));
    parallel::map(roots.len(), cost, |i| {
        let places = identify(points, &roots[i], &lists)?.into_iter().zip(&candidates);
        Ok(places.map(|(place, own)| (place, own.roots[place].clone())).collect())
    })
}
