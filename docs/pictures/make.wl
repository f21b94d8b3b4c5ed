(* Makes the pictures of the README and the docs. Run it in this folder: habicht make.wl *)

Export["curves.svg", ContourPlot[
  {(x^2 + y^2)^2 == x^3 - 3 x y^2, y^2 == -(x + 1/2)^2 (4 x + 3), (x^2 + y^2 - 1)^3 == x^2 y^3},
  {x, -3/2, 3/2}, {y, -3/2, 3/2},
  PlotLegends -> {"a triple point", "an isolated point", "cusps"}, ImageSize -> 400]];

Export["intersection.svg", Show[
  ContourPlot[{x^2 + y^2 == 2, y^2 == x^3}, {x, -2, 2}, {y, -2, 2},
    PlotLegends -> "Expressions", ImageSize -> 360],
  Graphics[{PointSize[Large], Point[{{1, -1}, {1, 1}}]}]]];

Export["region.svg", RegionPlot[{x^3 + y^3 < 3 x y, x^2 + y^2 < 1}, {x, -2, 2}, {y, -2, 2},
  PlotLegends -> "Expressions", ImageSize -> 360]];

f = (x^2 + 1)/(x^4 + 1);
Export["integral.svg", Plot[Evaluate[{f, Integrate[f, x]}], {x, -4, 4},
  PlotLegends -> {"f", "its integral"}]];
