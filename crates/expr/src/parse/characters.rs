//! Characters beyond ASCII: their `\[Name]` spellings and what they stand for.

const GREEK: [&str; 25] = [
    "Alpha",
    "Beta",
    "Gamma",
    "Delta",
    "CurlyEpsilon",
    "Zeta",
    "Eta",
    "Theta",
    "Iota",
    "Kappa",
    "Lambda",
    "Mu",
    "Nu",
    "Xi",
    "Omicron",
    "Pi",
    "Rho",
    "FinalSigma",
    "Sigma",
    "Tau",
    "Upsilon",
    "CurlyPhi",
    "Chi",
    "Psi",
    "Omega",
];

/// The character written `\[name]`.
pub(super) fn named(name: &str) -> Option<char> {
    let greek = |name, first| (first..).zip(GREEK).find(|(_, n)| *n == name).map(|(c, _)| c);
    Some(match name {
        "Epsilon" => 'ϵ',
        "Phi" => 'ϕ',
        "CurlyTheta" => 'ϑ',
        "CapitalEpsilon" => 'Ε',
        "CapitalPhi" => 'Φ',
        "Infinity" => '∞',
        "Degree" => '°',
        "ImaginaryI" => 'ⅈ',
        "ExponentialE" => 'ⅇ',
        "Times" => '×',
        "InvisibleTimes" => '\u{2062}',
        "Divide" => '÷',
        "Minus" => '−',
        "Rule" => '→',
        "RuleDelayed" => '⧴',
        "Function" => '↦',
        "Equal" | "LongEqual" => '⩵',
        "NotEqual" => '≠',
        "LessEqual" => '≤',
        "GreaterEqual" => '≥',
        "And" => '∧',
        "Or" => '∨',
        "Not" => '¬',
        "Element" => '∈',
        "Sqrt" => '√',
        "LeftDoubleBracket" => '〚',
        "RightDoubleBracket" => '〛',
        "NonBreakingSpace" => '\u{a0}',
        "InvisibleSpace" | "NoBreak" => '\u{200b}',
        "NewLine" | "IndentingNewLine" => '\n',
        _ => greek(name, 'α').or_else(|| greek(name.strip_prefix("Capital")?, 'Α'))?,
    })
}

/// The ASCII spelling of an operator or constant that has a character of its own. The private-use
/// code points are the ones that Mathematica puts on the clipboard.
pub(super) fn spelling(c: char) -> Option<&'static str> {
    Some(match c {
        '−' | '–' | '‐' | '‑' => "-",
        '×' | '·' | '⋅' | '∗' | '\u{2062}' => "*",
        '÷' => "/",
        '→' | '\u{f522}' => "->",
        '⧴' | '\u{f51f}' => ":>",
        '↦' | '\u{f4a1}' => "|->",
        '⩵' | '\u{f431}' | '\u{f7d9}' => "==",
        '≠' => "!=",
        '≤' => "<=",
        '≥' => ">=",
        '∧' => "&&",
        '∨' => "||",
        '¬' => "!",
        '∈' => "∈",
        '√' => "√",
        '〚' | '⟦' => "〚",
        '〛' | '⟧' => "〛",
        'π' => "Pi",
        '∞' => "Infinity",
        '°' => "Degree",
        'ⅈ' | '\u{f74e}' => "I",
        'ⅇ' | '\u{f74d}' => "E",
        _ => return None,
    })
}

pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

pub(super) fn is_letter(c: char) -> bool {
    c == '$' || c.is_alphabetic() && (c.is_ascii() || spelling(c).is_none())
}

/// The digit or sign that a superscript character raises.
pub(super) fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|&(raised, _)| raised == c).map(|p| p.1)
}

/// The digit or sign that a subscript character lowers.
pub(super) fn subscript(c: char) -> Option<char> {
    "₀₁₂₃₄₅₆₇₈₉₋".chars().zip("0123456789-".chars()).find(|&(lowered, _)| lowered == c).map(|p| p.1)
}
