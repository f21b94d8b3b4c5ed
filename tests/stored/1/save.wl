kept := {ArcSec[2], Cross[{1, 0, 0}, {0, 1, 0}]}
inner[ArcSec[1]] = 7
adic = 12 + O[2]^5
Attributes[all] = {HoldAll, NHoldAll}
ArcCoth = 3
ArcSec[x_, y_] := x*y
Attributes[complete] = {HoldAllComplete}
Attributes[constant] = {Constant}
counter = ++count$1 & 
Cross[a_Integer, b_Integer] := a + b
curried[a_][b_] := a - b
defaults[a_, b_:2, rest___] := {a, b, {rest}}
delayed := number + 1
Attributes[each] = {Listable, NumericFunction}
fac[0] = 1
fac[n_Integer /; n > 0] := n*fac[n - 1]
Attributes[first] = {HoldFirst, SequenceHold}
first[a_, b_] := Hold[a, b]
half[n_] := n/2 /; EvenQ[n]
half[_] := odd
inner[ArcSec[1]] = 7
Attributes[join] = {Flat, OneIdentity, Orderless}
kept := {ArcSec[2], Cross[{1, 0, 0}, {0, 1, 0}]}
locked::usage = "locked[x] is -x."
locked::bad = "`1` is bad."
locked[x_] := -x
Protect[locked]
memo[3] = 9
memo[n_] := memo[n] = n^2
number = 1180591620717411303424/3
polynomial = 1 + 9*x + 36*x^2 + 84*x^3 + 126*x^4 + 126*x^5 + 84*x^6 + 36*x^7 + 9*x^8 + x^9 + 9*y + 72*x*y + 252*x^2*y + 504*x^3*y + 630*x^4*y + 504*x^5*y + 252*x^6*y + 72*x^7*y + 9*x^8*y + 36*y^2 + 252*x*y^2 + 756*x^2*y^2 + 1260*x^3*y^2 + 1260*x^4*y^2 + 756*x^5*y^2 + 252*x^6*y^2 + 36*x^7*y^2 + 84*y^3 + 504*x*y^3 + 1260*x^2*y^3 + 1680*x^3*y^3 + 1260*x^4*y^3 + 504*x^5*y^3 + 84*x^6*y^3 + 126*y^4 + 630*x*y^4 + 1260*x^2*y^4 + 1260*x^3*y^4 + 630*x^4*y^4 + 126*x^5*y^4 + 126*y^5 + 504*x*y^5 + 756*x^2*y^5 + 504*x^3*y^5 + 126*x^4*y^5 + 84*y^6 + 252*x*y^6 + 252*x^2*y^6 + 84*x^3*y^6 + 36*y^7 + 72*x*y^7 + 36*x^2*y^7 + 9*y^8 + 9*x*y^8 + y^9
Options[power] = {Exponent -> 2, "name" :> 1 + 1}
power[x_, OptionsPattern[]] := x^OptionValue[Exponent]
real = 1.5`30.
Attributes[rest] = {HoldRest}
root = Root[-1 - #1 + #1^5 & , 1]
series = 1 + t + O[t]^3
Simplify[e_] := Expand[e]
TagSetDelayed[square, area[square], 4]
Subscript[c, 1] = 5
text = "a \"b\"\n"
TagSetDelayed[unit, unit^2, 0]
TagSetDelayed[wrap, wrap[a_] + wrap[b_], wrap[a + b]]
count$1 = 10
