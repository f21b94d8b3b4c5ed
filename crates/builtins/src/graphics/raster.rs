//! Pictures as PNG.

use habicht_rings::{Budget, Error, Result};
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};
use zeno::{Cap, Command, Join, Mask, PathBuilder, Placement, Stroke};

use super::layout::Anchor;
use super::polyline::Point;
use super::scene::{Scene, Shape};
use super::style::Style;

/// The dots of the image for each pixel of the page, each way.
const SCALE: f64 = 2.0;
const FONT: (FontWeight, RasterHeight) = (FontWeight::Regular, RasterHeight::Size32);

fn commands(lines: &[Vec<Point>], scale: f64, is_closed: bool) -> Vec<Command> {
    let mut path = Vec::new();
    for line in lines.iter().filter(|line| !line.is_empty()) {
        let mut points = line.iter().map(|point| point.map(|c| (c * scale) as f32));
        path.extend(points.next().map(|first| Command::MoveTo(first.into())));
        path.extend(points.map(|point| Command::LineTo(point.into())));
        if is_closed {
            path.close();
        }
    }
    path
}

/// The dots of a mask, each with its share of 255.
fn dots((shares, place): (Vec<u8>, Placement)) -> impl Iterator<Item = ([i64; 2], u8)> {
    let width = i64::from(place.width);
    let at = move |k: i64| [i64::from(place.left) + k % width, i64::from(place.top) + k / width];
    (0..).zip(shares).filter(|dot| dot.1 > 0).map(move |(k, share)| (at(k), share))
}

/// The dots that an area covers.
pub fn covered(
    outlines: &[Vec<Point>],
    scale: f64,
) -> impl Iterator<Item = ([i64; 2], u8)> + use<> {
    dots(Mask::new(&commands(outlines, scale, true)).render())
}

fn stroked(line: &[Point], style: &Style) -> Vec<([i64; 2], u8)> {
    let dashes =
        Vec::from_iter(style.dashing.iter().flatten().map(|length| (length * SCALE) as f32));
    let mut stroke = Stroke::new((style.thickness * SCALE) as f32);
    stroke.cap(Cap::Round).join(Join::Round).dash(&dashes, 0.0);
    dots(Mask::new(&commands(&[line.to_vec()], SCALE, false)).style(stroke).render()).collect()
}

fn disc(centre: Point, radius: f64) -> Vec<([i64; 2], u8)> {
    let mut path = Vec::<Command>::new();
    path.add_circle(centre.map(|c| (c * SCALE) as f32), (radius * SCALE) as f32);
    dots(Mask::new(&path).render()).collect()
}

fn written(at: Point, text: &str, anchor: Anchor) -> Vec<([i64; 2], u8)> {
    let width = get_raster_width(FONT.0, FONT.1) as i64;
    let left = (at[0] * SCALE) as i64 - text.chars().count() as i64 * width * anchor as i64 / 2;
    let (top, mut found) = ((at[1] * SCALE) as i64 - FONT.1.val() as i64 / 2, Vec::new());
    let glyphs = text
        .chars()
        .filter_map(|c| get_raster(c, FONT.0, FONT.1).or(get_raster('?', FONT.0, FONT.1)));
    for (place, glyph) in (0..).zip(glyphs) {
        for (y, row) in (top..).zip(glyph.rows()) {
            found.extend((left + place * width..).zip(row).map(|(x, &share)| ([x, y], share)));
        }
    }
    found
}

impl Scene {
    /// On white, unless it has a background.
    pub fn png(&self, budget: &Budget) -> Result<Vec<u8>> {
        let page = self.page();
        let [width, height] = page.size.map(|length| (length * SCALE) as usize);
        budget.check_bytes(8.0 * width as f64 * height as f64)?;
        let mut image = vec![self.background.unwrap_or([255; 3]); width * height];
        for (shape, style, anchor) in &page.marks {
            budget.check()?;
            let dots = match shape {
                Shape::Line(points)
                    if points.iter().all(|point| {
                        (point[0] - points[0][0]).hypot(point[1] - points[0][1]) < 0.1
                    }) =>
                {
                    disc(points[0], style.thickness / 2.0)
                }
                Shape::Line(points) => {
                    // The stroke cannot be cut short, and is weighed like integers of this size.
                    let (size, line) =
                        (points.len() as f64 * style.thickness, (points.clone(), *style));
                    budget.aside([(size * 400.0) as u64; 2], [&line; 2], |line, _| {
                        stroked(&line.0, &line.1)
                    })?
                }
                Shape::Area(outlines) => covered(outlines, SCALE).collect(),
                Shape::Dot(centre) => disc(*centre, style.point_size / 2.0),
                Shape::Text(at, text) => written(*at, text, *anchor),
            };
            let is_inside = |([x, y], _): &([i64; 2], u8)| {
                (0..width as i64).contains(x) && (0..height as i64).contains(y)
            };
            for ([x, y], share) in dots.into_iter().filter(is_inside) {
                let share = f64::from(share) / 255.0 * style.opacity;
                for (old, new) in
                    image[y as usize * width + x as usize].iter_mut().zip(style.colour)
                {
                    *old = (f64::from(*old) * (1.0 - share) + f64::from(new) * share).round() as u8;
                }
            }
        }
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let per_metre = (96.0 * SCALE / 0.0254) as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(image.as_flattened()));
        written.map_err(|error| {
            Error::invalid("png", format!("The image cannot be encoded: {error}."))
        })?;
        Ok(bytes)
    }
}
