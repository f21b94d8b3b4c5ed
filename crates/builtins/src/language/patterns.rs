use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::inert("Blank")
        .usage("_ matches any expression, and _h any with the head h.")
        .examples(&[("Cases[{1, 1/2, x}, _Integer]", "{1}")]),
    Builtin::inert("BlankSequence")
        .usage("__ and __h match one or more arguments.")
        .examples(&[("f[1, 2, 3] /. f[_, r__] :> {r}", "{2, 3}")]),
    Builtin::inert("BlankNullSequence")
        .usage("___ and ___h match any number of arguments, or none.")
        .examples(&[("{0, 0, 4, 0} //. {0, r___} :> {r}", "{4, 0}")]),
    Builtin::inert("Pattern")
        .with(Attributes::HoldFirst)
        .usage(
            "x_ and x:form name what is matched. A name that occurs twice must match the same \
             both times.",
        )
        .examples(&[("Cases[{f[1, 1], f[1, 2]}, f[x_, x_]]", "{f[1, 1]}")]),
    Builtin::inert("Condition")
        .with(Attributes::HoldAll)
        .usage(
            "form /; test matches only if test gives True. It may also end the right side of := \
             or :>.",
        )
        .examples(&[("Cases[Range[5], n_ /; n^2 > 10]", "{4, 5}")]),
    Builtin::inert("PatternTest")
        .with(Attributes::HoldRest)
        .usage("form?test matches only if test gives True for each expression matched.")
        .examples(&[("Cases[Range[9], _?PrimeQ]", "{2, 3, 5, 7}")]),
    Builtin::inert("Alternatives")
        .usage("a | b | … matches what any of them matches.")
        .examples(&[("{a, b, c} /. a | c -> 0", "{0, b, 0}")]),
    Builtin::inert("Optional")
        .usage(
            "x_:v matches an argument, or stands for v if it is absent. x_. takes the default of \
             a sum, product or power.",
        )
        .examples(&[("Cases[{x, 3 x^2}, c_. x^n_. :> {c, n}]", "{{1, 1}, {3, 2}}")]),
    Builtin::inert("Repeated")
        .usage(
            "form.. matches one or more arguments that each match form.\n\
             Repeated[form, max], Repeated[form, {n}] and Repeated[form, {min, max}] bound their \
             number.",
        )
        .examples(&[("MatchQ[{1, 2}, {_Integer ..}]", "True")]),
    Builtin::inert("RepeatedNull")
        .usage("form... matches any number of arguments that each match form, or none.")
        .examples(&[("MatchQ[{}, {_Integer ...}]", "True")]),
    Builtin::inert("Except")
        .usage(
            "Except[c] matches what c does not.\n\
             Except[c, form] must also match form.",
        )
        .examples(&[("Cases[{0, 1, x}, Except[0]]", "{1, x}")]),
    Builtin::inert("PatternSequence")
        .usage("PatternSequence[a, b, …] matches a run of arguments.")
        .examples(&[("MatchQ[{a, 1, b, 2}, {PatternSequence[_Symbol, _Integer] ..}]", "True")]),
    Builtin::inert("Longest")
        .usage("Longest[form] tries the longest run of arguments first.")
        .examples(&[("{1, 2, 3} /. {Longest[a__], b__} :> {a}", "{1, 2}")]),
    Builtin::inert("Shortest")
        .usage("Shortest[form] tries the shortest run of arguments first, as is the default.")
        .examples(&[("{1, 2, 3} /. {Shortest[a__], b__} :> {a}", "{1}")]),
    Builtin::inert("HoldPattern")
        .with(Attributes::HoldAll)
        .usage("HoldPattern[form] matches as form does, but is not evaluated.")
        .examples(&[("Hold[1 + 1] /. HoldPattern[1 + 1] -> 2", "Hold[2]")]),
    Builtin::inert("Verbatim")
        .usage("Verbatim[expr] matches exactly expr, even if that holds patterns.")
        .examples(&[("{_, 1} /. Verbatim[_] -> 0", "{0, 1}")]),
    Builtin::inert("OptionsPattern")
        .usage(
            "OptionsPattern[] matches any number of options, which OptionValue then reads. \
             OptionsPattern[defaults] says where the defaults are.",
        )
        .examples(&[("f[n -> 2] /. f[OptionsPattern[{n -> 1}]] :> OptionValue[n]", "2")]),
];
