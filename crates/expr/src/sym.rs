//! Symbols that Rust code refers to by name. They are constants, so `match` accepts them.
#![allow(non_upper_case_globals)]

use crate::Symbol;

macro_rules! known_symbols {
    ($($name:ident $(= $text:literal)?)*) => {
        enum Index { $($name),* }
        $(pub const $name: Symbol = Symbol::known(Index::$name as u32);)*
        pub(crate) const NAMES: &[&str] = &[$([$($text,)? stringify!($name)][0]),*];
    };
}

known_symbols! {
    ConditionalExpression Graphics NewtonPolynomial O PAdicData RootSum SeriesData
    Aborted = "$Aborted" Context = "$Context" ContextPath = "$ContextPath" Failed = "$Failed"
    DegreeLimit = "$DegreeLimit" IntegerBitsLimit = "$IntegerBitsLimit"
    IterationLimit = "$IterationLimit" ListLengthLimit = "$ListLengthLimit"
    NestingLimit = "$NestingLimit" RecursionLimit = "$RecursionLimit" TermLimit = "$TermLimit"
    Block HoldComplete MatrixForm OutputForm TableForm TraditionalForm UpTo If Longest
    PatternSequence Shortest
    Abs AddTo All Alternatives And Apply ArcCos ArcCosh ArcCot ArcSin ArcSinh ArcTan ArcTanh Arg
    Automatic Blank BlankNullSequence BlankSequence Ceiling Complex ComplexInfinity Composition
    CompoundExpression Condition Conjugate Cos Cosh Cot Coth Csc Csch Decrement Degree Derivative
    DirectedInfinity DivideBy Dot E Element Equal Evaluate Except Factorial Factorial2 False
    Floor FullForm Function Get GoldenRatio Greater GreaterEqual Hold HoldForm HoldPattern I Im
    Increment Indeterminate Inequality Infinity InputForm Integer Less LessEqual List Log Map MapAll
    MapApply Max MessageName Min Module None Not Nothing Null Optional OptionsPattern OptionValue Or
    Out Part Pattern PatternTest Pi Plus Power PreDecrement PreIncrement Put PutAppend Rational Re
    Real Repeated RepeatedNull ReplaceAll ReplaceRepeated RightComposition Root Round Rule
    RuleDelayed SameQ Sec Sech Sequence Set SetDelayed Sign Sin Sinh Slot SlotSequence Span Sqrt
    String StringJoin SubtractFrom SymbolHead = "Symbol" TagSet TagSetDelayed Tan Tanh TeXForm Times
    TimesBy True Unequal Unevaluated UnsameQ Unset UpSet UpSetDelayed Verbatim With
}
