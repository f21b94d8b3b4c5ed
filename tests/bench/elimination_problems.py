"""Problems of quantifier elimination: the classics, and others from geometry, control and optimisation.

Each has its free variables, its quantifiers from the outside in (`E` or `A` before a variable), and
a formula in which square brackets group conditions and `==>` is an implication.
"""

from typing import NamedTuple


class Problem(NamedTuple):
    name: str
    free: str
    quantifiers: str
    formula: str


TRIANGLE = "a > 0 && b > 0 && c > 0 && a + b > c && b + c > a && c + a > b"

PROBLEMS = [
    Problem("Positive quartic", "p q r", "Ax", "x^4 + p*x^2 + q*x + r >= 0"),
    Problem(
        "Kahan's ellipse",
        "a b c",
        "Ax Ay",
        "a > 0 && b > 0 && [b^2*(x - c)^2 + a^2*y^2 == a^2*b^2 ==> x^2 + y^2 <= 1]",
    ),
    Problem(
        "Davenport-Heintz",
        "d",
        "Ec Ab Aa",
        "[[a == d && b == c] || [a == c && b == 1]] ==> a^2 == b",
    ),
    Problem(
        "Collins-Johnson",
        "a b",
        "Er",
        "3*a^2*r + 3*b^2*r - 2*a*r - a^2 - b^2 < 0"
        " && 3*a^2*r + 3*b^2*r - 4*a*r + r - 2*a^2 - 2*b^2 + 2*a > 0"
        " && 2*a >= 1 && b > 0 && r > 0 && r < 1",
    ),
    Problem(
        "Solotareff, degree 3",
        "r b",
        "Eu Ev",
        "3*u^2 + 2*r*u - 1 == 0 && u^3 + r*u^2 - u + r - 2*b == 0 && r > 1"
        " && u > -1 && u < 1 && v == r + u",
    ),
    Problem(
        "Solotareff, two points",
        "a b",
        "Ex Ey",
        "3*x^2 - 2*x - a == 0 && x^3 - x^2 - a*x - 2*b + a - 2 == 0 && 3*y^2 - 2*y - a == 0"
        " && y^3 - y^2 - a*y - a + 2 == 0 && 4*a >= 1 && 4*a <= 7 && 4*b >= -3 && 4*b <= 3"
        " && x >= -1 && x <= 0 && y >= 0 && y <= 1",
    ),
    Problem(
        "Edge-square product",
        "x y",
        "Eu Ev Ew",
        "x == u*v - w && y == u*w + v && u >= 0 && u <= 2 && v >= 2 && v <= 4 && w >= -1 && w <= 1",
    ),
    Problem(
        "Stability of a quartic",
        "a b c d",
        "Ax Ay",
        "[x^4 - 6*x^2*y^2 + y^4 + a*(x^3 - 3*x*y^2) + b*(x^2 - y^2) + c*x + d == 0"
        " && 4*x^3*y - 4*x*y^3 + a*(3*x^2*y - y^3) + 2*b*x*y + c*y == 0] ==> x < 0",
    ),
    Problem(
        "Stability of a cubic",
        "a b c",
        "Ax Ay",
        "[x^3 - 3*x*y^2 + a*(x^2 - y^2) + b*x + c == 0 && 3*x^2*y - y^3 + 2*a*x*y + b*y == 0]"
        " ==> x < 0",
    ),
    Problem("Whitney's umbrella", "x y z", "Eu Ev", "x == u*v && y == v && z == u^2"),
    Problem(
        "Enneper's surface, a slice",
        "x y",
        "Eu Ev",
        "3*x == 3*u + 3*u*v^2 - u^3 && 3*y == 3*v + 3*u^2*v - v^3 && u^2 - v^2 == 1",
    ),
    Problem("Positive root of a cubic", "a b c", "Ex", "x > 0 && x^3 + a*x^2 + b*x + c == 0"),
    Problem(
        "Three real roots",
        "a b c",
        "Ex Ey Ez",
        "x + y + z == a && x*y + y*z + z*x == b && x*y*z == c",
    ),
    Problem(
        "Cubic bounded on an interval",
        "a b",
        "Ax",
        "[x >= -1 && x <= 1] ==> [x^3 + a*x + b <= 1 && x^3 + a*x + b >= -1]",
    ),
    Problem(
        "Monotone cubic on an interval",
        "a b c",
        "Ax Ay",
        "[0 <= x && x < y && y <= 1] ==> a*x^3 + b*x^2 + c*x < a*y^3 + b*y^2 + c*y",
    ),
    Problem(
        "Positive form in three variables",
        "a b c d e f",
        "Ax Ay",
        "a*x^2 + b*y^2 + c + 2*d*x*y + 2*e*x + 2*f*y > 0",
    ),
    Problem(
        "Copositive form",
        "a b c",
        "Ax Ay",
        "[x >= 0 && y >= 0] ==> x^2 + y^2 + 1 + 2*a*x*y + 2*b*x + 2*c*y >= 0",
    ),
    Problem("Motzkin's polynomial", "k", "Ax Ay", "x^4*y^2 + x^2*y^4 - k*x^2*y^2 + 1 >= 0"),
    Problem(
        "Schur's inequality",
        "k",
        "Ax Ay Az",
        "[x >= 0 && y >= 0 && z >= 0] ==> x^3 + y^3 + z^3 + (6*k - 3)*x*y*z"
        " >= k*(x^2*(y + z) + y^2*(z + x) + z^2*(x + y))",
    ),
    Problem(
        "Nesbitt's inequality",
        "k",
        "Aa Ab Ac",
        "[a > 0 && b > 0 && c > 0] ==> a*(a + b)*(a + c) + b*(b + a)*(b + c) + c*(c + a)*(c + b)"
        " >= k*(a + b)*(b + c)*(c + a)",
    ),
    Problem(
        "Weitzenboeck's inequality",
        "k",
        "Aa Ab Ac As",
        f"[{TRIANGLE} && s > 0 && 16*s^2 == (a + b + c)*(a + b - c)*(b + c - a)*(c + a - b)]"
        " ==> a^2 + b^2 + c^2 >= k*s",
    ),
    Problem(
        "Euler's inequality",
        "k",
        "Aa Ab Ac",
        f"[{TRIANGLE}] ==> 2*a*b*c >= k*(a + b - c)*(b + c - a)*(c + a - b)",
    ),
    Problem(
        "Triangles from medians",
        "l m n",
        "Ea Eb Ec",
        f"{TRIANGLE} && 4*l == 2*b^2 + 2*c^2 - a^2 && 4*m == 2*c^2 + 2*a^2 - b^2"
        " && 4*n == 2*a^2 + 2*b^2 - c^2",
    ),
    Problem(
        "Two discs meet",
        "a b c d r s",
        "Ex Ey",
        "(x - a)^2 + (y - b)^2 <= r && (x - c)^2 + (y - d)^2 <= s",
    ),
    Problem(
        "A segment meets a disc",
        "a b c d",
        "Et Ex Ey",
        "t >= 0 && t <= 1 && x == a + t*(c - a) && y == b + t*(d - b) && x^2 + y^2 <= 1",
    ),
    Problem(
        "Two segments cross",
        "a b c d e f g h",
        "Es Et",
        "s >= 0 && s <= 1 && t >= 0 && t <= 1 && a + s*(c - a) == e + t*(g - e)"
        " && b + s*(d - b) == f + t*(h - f)",
    ),
    Problem(
        "A ball and a box collide",
        "v w",
        "Et Ex Ey",
        "t > 0 && x >= -1 && x <= 1 && y >= -1 && y <= 1"
        " && (x + 10 - v*t)^2 + (y + 6 - w*t)^2 <= 1",
    ),
    Problem(
        "Offset of a parabola",
        "x y",
        "Es Et",
        "t == s^2 && (x - s)^2 + (y - t)^2 == 1 && x - s + 2*s*(y - t) == 0",
    ),
    Problem(
        "Three normals of a parabola",
        "x y",
        "Er Es Et",
        "r < s && s < t && x - r + 2*r*(y - r^2) == 0 && x - s + 2*s*(y - s^2) == 0"
        " && x - t + 2*t*(y - t^2) == 0",
    ),
    Problem(
        "Midpoints of chords of a cubic",
        "x y",
        "Ea Eb Ec Ed",
        "b == a^3 - a && d == c^3 - c && 2*x == a + c && 2*y == b + d && a != c"
        " && a >= -1 && a <= 1 && c >= -1 && c <= 1",
    ),
    Problem(
        "Right angles on an ellipse",
        "x y",
        "Ea Eb Ec Ed",
        "a^2 + 4*b^2 == 4 && c^2 + 4*d^2 == 4 && a*x + 4*b*y == 4 && c*x + 4*d*y == 4"
        " && (a - x)*(c - x) + (b - y)*(d - y) == 0 && [a != c || b != d]",
    ),
    Problem(
        "A ladder in a corner",
        "l",
        "Ax Ay",
        "[x > 0 && y > 0 && x^2 + y^2 == l^2] ==> 8*y + x >= x*y",
    ),
    Problem(
        "Largest box in an ellipsoid",
        "v",
        "Ex Ey Ez",
        "x^2 + 4*y^2 + 9*z^2 == 36 && x > 0 && y > 0 && z > 0 && v == 8*x*y*z",
    ),
    Problem(
        "Range of a cubic on a circle in space",
        "k",
        "Ex Ey Ez",
        "x + y + z == 1 && x^2 + y^2 + z^2 == 3 && k == x^3 + 2*y^3 + 3*z^3",
    ),
    Problem(
        "Distance of a hyperbola from a circle",
        "d",
        "Ex Ey Eu Ev",
        "x*y == 4 && (u - 1)^2 + v^2 == 1 && (x - u)^2 + (y - v)^2 < d",
    ),
    Problem(
        "A programme with parameters",
        "p q z",
        "Ea Eb Ec Ed",
        "a >= 0 && b >= 0 && c >= 0 && d >= 0 && a + b + c + d <= 10 && a + 2*b - c <= p"
        " && 3*c + d - a <= q && z == a + p*b + 2*c + q*d",
    ),
    Problem(
        "A transport network",
        "p q r s t",
        "Ea Eb Ec Ed Ee Ef Eg Eh Ei Ej Ek El",
        "a + b + c + d <= p && e + f + g + h <= q && i + j + k + l <= 9 && a + e + i == r"
        " && b + f + j == s && c + g + k == t && d + h + l == 4 && "
        + " && ".join(f"{flow} >= 0 && {flow} <= 5" for flow in "abcdefghijkl"),
    ),
    Problem(
        "A ladder of resistors",
        "r s t z",
        "Eu Ev Ew Ei Ej Ek El Em",
        "12 - u == r*i && u == 2*j && i == j + k && u - v == s*k && v == 3*l && k == l + m"
        " && v - w == t*m && w == 4*m && z == w && r > 0 && s > 0 && t > 0 && i <= 2",
    ),
    Problem(
        "Feedback against uncertain gains",
        "k l",
        "Ap Aq",
        "[p >= 1 && p <= 2 && q >= 2 && q <= 3] ==> [p*l > 0 && q + k*p > 0"
        " && (p + q)*(q + k*p) > p*l]",
    ),
    Problem(
        "A bound on a frequency response",
        "z g",
        "Aw",
        "z > 0 && g > 0 && g^2*((1 - w^2)^2 + 4*z^2*w^2)*(1 + w^2) >= 4 + w^2",
    ),
    Problem(
        "A Lyapunov function",
        "a",
        "Eb Ec Ax Ay",
        "c > b^2 && [[x != 0 || y != 0] ==> (x + b*y)*y + (b*x + c*y)*(-x - a*y) < 0]",
    ),
    Problem(
        "Continuity of a cube",
        "a",
        "Ae Ed Ax",
        "e > 0 ==> [d > 0 && [(x - a)^2 < d ==> (x^3 - a^3)^2 < e]]",
    ),
    Problem(
        "A value of a game",
        "v",
        "Ex Ay",
        "x >= 0 && x <= 1 && [[y >= 0 && y <= 1] ==> x*y^3 - 2*x^2*y + x - y^2 + y >= v]",
    ),
    Problem(
        "Points of period three",
        "r",
        "Ex Ey Ez",
        "y == r*x*(1 - x) && z == r*y*(1 - y) && x == r*z*(1 - z) && x != y",
    ),
    Problem(
        "The Cauchy-Schwarz inequality",
        "k",
        "Aa Ab Ac Ax Ay Az",
        "(a*x + b*y + c*z)^2 <= k*(a^2 + b^2 + c^2)*(x^2 + y^2 + z^2)",
    ),
    Problem(
        "Altitudes meet in a point",
        "",
        "Aa Ab Ac Ad Ae Af Ax Ay",
        "[(x - a)*(c - e) + (y - b)*(d - f) == 0 && (x - c)*(e - a) + (y - d)*(f - b) == 0]"
        " ==> (x - e)*(a - c) + (y - f)*(b - d) == 0",
    ),
]
