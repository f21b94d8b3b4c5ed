"""Times CurveTopology on dense curves, and grades Integrate on a file of Rubi's test suite.

python calculus.py HABICHT [--rubi FILE]
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

CURVES = """
SeedRandom[1];
dense[n_] := Sum[RandomInteger[{-1000, 1000}] x^i y^j, {i, 0, n}, {j, 0, n - i}];
time[f_] := First[AbsoluteTiming[CurveTopology[f, {x, y}]]];
Do[Print["dense curve of degree ", n, ": ", Median[Table[time[dense[n]], 5]], " s"], {n, {10, 20, 30}}];
Print["product of two of degree 10: ", Median[Table[time[Expand[dense[10] dense[10]]], 5]], " s"];
"""

INTEGRALS = """
grade[{f_, x_, _, best_, ___}] := Module[{seconds, g, names, point},
  {seconds, g} = AbsoluteTiming[TimeConstrained[Integrate[f, x], 10]];
  names = Union[Cases[{f, x}, s_Symbol /; !NumericQ[s], Infinity]];
  point = Thread[names -> Prime[Range[Length[names]] + 3]/17];
  {seconds, Boole[TrueQ[Abs[N[D[g, x]/f /. point] - 1] < 10^-9]],
   Boole[FreeQ[g, _Complex | Integrate | $Aborted] && LeafCount[g] <= 2 LeafCount[best]]}];
{seconds, right, short} = Total[grade /@ rows];
Print[Length[rows], " integrands in ", seconds, " s: ", right, " differentiate back, and ", short,
  " are real and at most twice as large as the best known answer"];
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("habicht", help="the optimised command")
    parser.add_argument("--rubi", type=Path, help="rows {integrand, variable, steps, best answer}")
    options = parser.parse_args()
    script = CURVES
    if options.rubi:
        rows = [line for line in options.rubi.read_text().splitlines() if line.startswith("{")]
        script += "rows = {" + ",\n".join(rows) + "};" + INTEGRALS
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bench.wl")
        path.write_text(script)
        subprocess.run([options.habicht, path], check=True)


if __name__ == "__main__":
    main()
