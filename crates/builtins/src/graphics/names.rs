use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::inert("Graphics")
        .usage(
            "Graphics[{…}, options] is a picture of nested lists of primitives, in which a \
             directive holds to the end of its list. Export writes it to a file; the prompt and \
             Jupyter draw it. The names of colours are Black, Blue, Brown, Cyan, Gray, Green, \
             Magenta, Orange, Pink, Purple, Red, White and Yellow.",
        )
        .examples(&[("Graphics[{Red, Circle[], Point[{0, 0}]}, Axes -> True]", "-Graphics-")]),
    Builtin::inert("Point").usage("Point[{x, y}] is a point, and Point[{p1, p2, …}] several."),
    Builtin::inert("Line").usage("Line[{p1, p2, …}] is a line through points."),
    Builtin::inert("Polygon").usage("Polygon[{p1, p2, …}] is a filled polygon."),
    Builtin::inert("Rectangle").usage("Rectangle[p, q] is filled, and has these corners."),
    Builtin::inert("Circle").usage(
        "Circle[centre, r] is a circle; {a, b} for r gives an ellipse, and a third argument \
             {t1, t2} an arc.",
    ),
    Builtin::inert("Disk").usage("Disk[centre, r] is a filled Circle."),
    Builtin::inert("Text").usage("Text[label, {x, y}] is a label centred at a point."),
    Builtin::inert("RGBColor").usage("RGBColor[r, g, b] is a colour, with shares from 0 to 1."),
    Builtin::inert("GrayLevel").usage("GrayLevel[g] is a grey from 0 to 1."),
    Builtin::inert("Opacity").usage("Opacity[a] lets the share 1 - a show through."),
    Builtin::inert("Thickness")
        .usage("Thickness[r] makes lines a share of the usual width of a picture thick."),
    Builtin::inert("AbsoluteThickness").usage("AbsoluteThickness[d] makes lines d pixels thick."),
    Builtin::inert("Thick").usage("Thick makes lines thick."),
    Builtin::inert("Thin").usage("Thin makes lines thin."),
    Builtin::inert("Dashed").usage("Dashed makes lines dashed."),
    Builtin::inert("Dotted").usage("Dotted makes lines dotted."),
    Builtin::inert("PointSize").usage(
        "PointSize[d] makes points a share of the usual width of a picture wide; d may be \
             Small, Medium or Large.",
    ),
    Builtin::inert("AbsolutePointSize").usage("AbsolutePointSize[d] makes points d pixels wide."),
    Builtin::inert("Directive").usage("Directive[d1, d2, …] is several directives in one."),
    Builtin::inert("AspectRatio").usage(
        "AspectRatio is an option: the height of a picture over its width. Automatic gives \
             both axes the same scale.",
    ),
    Builtin::inert("Axes").usage("Axes is an option that draws axes with ticks."),
    Builtin::inert("AxesLabel").usage("AxesLabel -> {x, y} is an option that names the axes."),
    Builtin::inert("Background")
        .usage("Background is an option: a colour. Without one, SVG is transparent and PNG white."),
    Builtin::inert("Contours").usage(
        "Contours is an option of ContourPlot: about how many values to draw, or their list.",
    ),
    Builtin::inert("ContourStyle").usage("ContourStyle is the name of PlotStyle in ContourPlot."),
    Builtin::inert("Epilog").usage("Epilog is an option: primitives to draw on top."),
    Builtin::inert("Frame").usage("Frame is an option that draws a frame with ticks."),
    Builtin::inert("FrameLabel")
        .usage("FrameLabel -> {x, y} is an option that names the sides of the frame."),
    Builtin::inert("ImageSize")
        .usage("ImageSize is an option: the width in pixels, without the legend."),
    Builtin::inert("Joined").usage("Joined is an option of ListPlot that draws lines."),
    Builtin::inert("PlotLabel").usage("PlotLabel is an option: a title."),
    Builtin::inert("PlotLegends").usage(
        "PlotLegends is an option of plots: a list of labels, or Automatic or \"Expressions\" \
             for what was drawn.",
    ),
    Builtin::inert("PlotPoints").usage(
        "PlotPoints is an option that raises the number of first samples along each variable.",
    ),
    Builtin::inert("PlotRange").usage(
        "PlotRange is an option: {ymin, ymax} or {{xmin, xmax}, {ymin, ymax}}. Automatic cuts \
             off poles, and All does not.",
    ),
    Builtin::inert("PlotStyle")
        .usage("PlotStyle is an option of plots: a directive, or one for each curve."),
];
