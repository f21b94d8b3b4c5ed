//! Plots, the topology of curves, and pictures of `Graphics`.

// Points in the plane, and cutting and thinning lines of them.
mod polyline;
// What a `Graphics` expression shows.
mod scene;
mod style;
// Where everything goes on the page, and the three ways to draw it.
mod braille;
mod layout;
mod raster;
mod svg;
// Functions at machine reals, and their curves.
mod function;
mod marching;
mod sampling;
// The builtins.
mod figure;
mod implicit;
mod names;
mod plots;
mod region;
mod topology;

pub use scene::Scene;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("graphics", "Graphics", names::BUILTINS),
    Family::new("implicit_plots", "Plots of curves and regions", implicit::BUILTINS),
    Family::new("plots", "Plots of functions and lists", plots::BUILTINS),
    Family::new("topology", "The topology of curves", topology::BUILTINS),
];
