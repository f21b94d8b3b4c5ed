use super::*;
use habicht_algebra::fraction::Univariate;
use habicht_poly::testing::{poly, ring};
use habicht_rings::Random;
use habicht_rings::testing::rounds;

/// What no linear map changes: the components, the cycles, the branches at infinity, the singular
/// points, and the degrees of the vertices that are not on an arc.
fn invariants(coefficients: &Coefficients, f: &Poly) -> Result<([usize; 5], Vec<usize>)> {
    let curve = Curve::new(coefficients, f, [X, Y], 10)?;
    let singular = curve.singularities()?;
    let graph = curve.graph(&singular)?;
    assert!(graph.vertices.is_sorted_by(|a, b| a < b), "{f:?}");
    let mut degrees = vec![0; graph.vertices.len()];
    graph.edges.iter().flatten().chain(&graph.unbounded).for_each(|&vertex| degrees[vertex] += 1);
    assert!(degrees.iter().all(|degree| degree % 2 == 0), "{f:?}");
    degrees.retain(|&degree| degree != 2);
    degrees.sort();
    let cycles = graph.edges.len() + graph.components() - graph.vertices.len();
    let isolated = singular.iter().filter(|own| own.is_isolated).count();
    assert_eq!(isolated, degrees.iter().filter(|&&degree| degree == 0).count(), "{f:?}");
    Ok(([graph.components(), cycles, graph.unbounded.len(), singular.len(), isolated], degrees))
}

#[test]
fn shears_and_the_mirror_image_have_the_same_topology() -> Result<()> {
    let (coefficients, mut random) = (Coefficients::new(ring(2, None)), Random::new(17));
    let ring = coefficients.ring();
    for round in 0..rounds(60) {
        let [a, b] = [(); 2].map(|()| poly(ring, &mut random, 3, 2, 2));
        // Products have crossings and lines, and sums of powers have cusps and isolated points.
        let f = match round % 4 {
            0 => poly(ring, &mut random, 7, 3, 3),
            1 => ring.mul(&a, &b)?,
            2 => &ring.pow(&a, 2)? + &ring.pow(&b, 2)?,
            _ => &ring.pow(&a, 2)? + &ring.mul(&ring.pow(&b, 2)?, &ring.variable(X))?,
        };
        if f.is_zero() {
            continue;
        }
        let expected = invariants(&coefficients, &f)?;
        let step = &ring.variable(X) + &ring.variable(Y).scale(&(1 + random.below(3)).into());
        let sheared = Univariate { coefficients: &coefficients, x: X }.compose(&f, &step.into())?;
        for moved in [f.rename(2, &[Y, X]), sheared.numerator] {
            assert_eq!(invariants(&coefficients, &moved)?, expected, "{f:?}");
        }
    }
    Ok(())
}

#[test]
fn a_traced_circle_is_closed_and_within_a_pixel() -> Result<()> {
    let coefficients = Coefficients::new(ring(2, None));
    let f =
        Poly::from_terms(2, [([2, 0], 1), ([0, 2], 1), ([0, 0], -2)].map(|(e, c)| (e, c.into())));
    let window = Window { ranges: [[-2.0, 2.0]; 2], pixels: 100.0 };
    let lines = Curve::new(&coefficients, &f, [X, Y], window.precision())?.trace(&window)?.lines;
    assert!(lines.len() == 1 && lines[0].first() == lines[0].last());
    for pair in lines[0].windows(2) {
        let [x, y] = [X, Y].map(|axis| (pair[0][axis] + pair[1][axis]) / 2.0);
        assert!((x.hypot(y) - 2f64.sqrt()).abs() < 0.04);
    }
    Ok(())
}
