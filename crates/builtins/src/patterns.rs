use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::inert("Blank").doc("_ matches any expression, and _h any with the head h.", &[("Cases[{1, 1/2, x}, _Integer]", "{1}")]),
    Builtin::inert("BlankSequence").doc("__ and __h match one or more arguments.", &[("f[1, 2, 3] /. f[_, r__] :> {r}", "{2, 3}")]),
    Builtin::inert("BlankNullSequence").doc("___ and ___h match any number of arguments, or none.", &[("{0, 0, 4, 0} //. {0, r___} :> {r}", "{4, 0}")]),
    Builtin::inert("Pattern").with(Attributes::HoldFirst)
        .doc("x_ and x:form name what is matched. A name that occurs twice must match the same both times.", &[("Cases[{f[1, 1], f[1, 2]}, f[x_, x_]]", "{f[1, 1]}")]),
    Builtin::inert("Condition").with(Attributes::HoldAll)
        .doc("form /; test matches only if test gives True. It may also end the right side of := or :>.", &[("Cases[Range[5], n_ /; n^2 > 10]", "{4, 5}")]),
    Builtin::inert("PatternTest").with(Attributes::HoldRest)
        .doc("form?test matches only if test gives True for each expression matched.", &[("Cases[Range[9], _?PrimeQ]", "{2, 3, 5, 7}")]),
    Builtin::inert("Alternatives").doc("a | b | … matches what any of them matches.", &[("{a, b, c} /. a | c -> 0", "{0, b, 0}")]),
    Builtin::inert("Optional").doc(
        "x_:v matches an argument, or stands for v if it is absent. x_. takes the default of a sum, product or power.",
        &[("Cases[{x, 3 x^2}, c_. x^n_. :> {c, n}]", "{{1, 1}, {3, 2}}")],
    ),
    Builtin::inert("Repeated").doc("form.. matches one or more arguments that each match form.\nRepeated[form, max], Repeated[form, {n}] and Repeated[form, {min, max}] bound their number.", &[("MatchQ[{1, 2}, {_Integer ..}]", "True")]),
    Builtin::inert("RepeatedNull").doc("form... matches any number of arguments that each match form, or none.", &[("MatchQ[{}, {_Integer ...}]", "True")]),
    Builtin::inert("Except").doc("Except[c] matches what c does not.\nExcept[c, form] must also match form.", &[("Cases[{0, 1, x}, Except[0]]", "{1, x}")]),
    Builtin::inert("PatternSequence").doc("PatternSequence[a, b, …] matches a run of arguments.", &[("MatchQ[{a, 1, b, 2}, {PatternSequence[_Symbol, _Integer] ..}]", "True")]),
    Builtin::inert("Longest").doc("Longest[form] tries the longest run of arguments first.", &[("{1, 2, 3} /. {Longest[a__], b__} :> {a}", "{1, 2}")]),
    Builtin::inert("Shortest").doc("Shortest[form] tries the shortest run of arguments first, as is the default.", &[("{1, 2, 3} /. {Shortest[a__], b__} :> {a}", "{1}")]),
    Builtin::inert("HoldPattern").with(Attributes::HoldAll).doc("HoldPattern[form] matches as form does, but is not evaluated.", &[("Hold[1 + 1] /. HoldPattern[1 + 1] -> 2", "Hold[2]")]),
    Builtin::inert("Verbatim").doc("Verbatim[expr] matches exactly expr, even if that holds patterns.", &[("{_, 1} /. Verbatim[_] -> 0", "{0, 1}")]),
    Builtin::inert("OptionsPattern").doc("OptionsPattern[] matches any number of options, which OptionValue then reads. OptionsPattern[defaults] says where the defaults are.", &[("f[n -> 2] /. f[OptionsPattern[{n -> 1}]] :> OptionValue[n]", "2")]),
];
