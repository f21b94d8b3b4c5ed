//! Points in the plane, and cutting and thinning lines of them.

pub type Point = [f64; 2];
/// The least and the greatest value on each axis.
pub type Ranges = [[f64; 2]; 2];

pub fn is_finite(point: &Point) -> bool {
    point.iter().all(|c| c.is_finite())
}

pub fn contains(ranges: &Ranges, point: &Point) -> bool {
    (0..2).all(|axis| (ranges[axis][0]..=ranges[axis][1]).contains(&point[axis]))
}

/// The ranges of some points; of positive length, even for a single point or none.
pub fn bounds<'p>(points: impl Iterator<Item = &'p Point> + Clone) -> Ranges {
    [0, 1].map(|axis| {
        let values = points.clone().map(|point| point[axis]).filter(|c| c.is_finite());
        let [low, high] = [f64::min, f64::max]
            .map(|pick| values.clone().reduce(pick).unwrap_or(0.0).clamp(-1e300, 1e300));
        let size = low.abs().max(high.abs());
        let margin = if high - low > size * 1e-12 && size > 1e-290 { 0.0 } else { size.max(1.0) };
        [low - margin, high + margin]
    })
}

/// The ranges, wider on each side by a share of their length.
pub fn padded(ranges: &Ranges, share: f64) -> Ranges {
    ranges.map(|[low, high]| [low - share * (high - low), high + share * (high - low)])
}

/// The point in the square of side 1 that the ranges are mapped to.
pub fn relative(ranges: &Ranges, point: &Point) -> Point {
    [0, 1].map(|axis| (point[axis] - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0]))
}

/// The distance of a point from a segment.
pub fn deviation(point: Point, [a, b]: [Point; 2]) -> f64 {
    let (along, away) = ([b[0] - a[0], b[1] - a[1]], [point[0] - a[0], point[1] - a[1]]);
    let share = (along[0] * away[0] + along[1] * away[1]) / (along[0].powi(2) + along[1].powi(2));
    let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
    (away[0] - share * along[0]).hypot(away[1] - share * along[1])
}

/// Splits a line where it leaves the side of a bound that is `kept`, and ends the parts on it.
fn cut(line: &[Point], axis: usize, bound: f64, is_kept: impl Fn(f64) -> bool) -> Vec<Vec<Point>> {
    let mut parts = vec![Vec::new()];
    for (index, &point) in line.iter().enumerate() {
        let before = line[index.saturating_sub(1)];
        let last = parts.len() - 1;
        if is_kept(before[axis]) != is_kept(point[axis]) {
            let [inside, outside] =
                if is_kept(point[axis]) { [point, before] } else { [before, point] };
            let share = (bound - inside[axis]) / (outside[axis] - inside[axis]);
            parts[last].push([0, 1].map(|i| {
                if i == axis { bound } else { inside[i] + share * (outside[i] - inside[i]) }
            }));
            parts.extend((!is_kept(point[axis])).then(Vec::new));
        }
        parts[last].extend(is_kept(point[axis]).then_some(point));
    }
    parts
}

/// The parts of a line that are within the ranges; or, if it `is_closed`, that of its area.
pub fn clipped(line: &[Point], ranges: &Ranges, is_closed: bool) -> Vec<Vec<Point>> {
    let mut parts = vec![line.to_vec()];
    for (axis, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let bound = ranges[axis][side];
        let within = |mut part: Vec<Point>| {
            part.extend(
                part.first().copied().filter(|first| is_closed && part.last() != Some(first)),
            );
            let parts =
                cut(&part, axis, bound, |c| if side == 0 { c >= bound } else { c <= bound });
            if is_closed { vec![parts.concat()] } else { parts }
        };
        parts = parts.into_iter().flat_map(within).filter(|part| part.len() > 1).collect();
    }
    parts
}

/// The line without the points that no eye would miss (Douglas and Peucker).
pub fn thinned(line: &[Point], ranges: &Ranges) -> Vec<Point> {
    const TOLERANCE: f64 = 1e-4;
    let Some(&first) = line.first() else { return Vec::new() };
    let (mut kept, mut pending) = (vec![first], vec![(0, line.len() - 1)]);
    while let Some((from, to)) = pending.pop() {
        let chord = [from, to].map(|end| relative(ranges, &line[end]));
        let distances =
            (from + 1..to).map(|index| (deviation(relative(ranges, &line[index]), chord), index));
        match distances.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|far| far.0 > TOLERANCE) {
            Some((_, index)) => pending.extend([(index, to), (from, index)]),
            None => kept.push(line[to]),
        }
    }
    kept
}
