use habicht_rings::Budget;

fn responses(script: &str) -> String {
    let (declared, mut lines) =
        ("(declare-const x Real) (declare-fun y () Real) (declare-const p Bool)", Vec::new());
    let script = format!("{declared} {script}");
    super::converse(script.as_bytes(), Budget::default, |line| lines.push(line.to_owned()))
        .unwrap();
    lines.join(" ")
}

#[test]
fn terms_mean_what_the_standard_says() {
    for (assertion, expected) in [
        ("(let ((x y) (y x)) (and (< x y) (let ((y x)) (> y x))))", "unsat"),
        ("(and (distinct x y 0) (= (* x x) (* y y)) (> (* x y) 0))", "unsat"),
        ("(< (ite p (* x x) (ite (> y 0) y (- y))) 0)", "unsat"),
        ("(not (= (- 1 2 3) (- 4) (/ (- 16) 2 2)))", "unsat"),
        ("(not (=> false p false))", "unsat"),
        ("(and (xor p p p) (not p))", "unsat"),
        ("(and (= (/ 1 0) 5) (= (/ 2 0) 7))", "sat"),
        ("(and (= x 1) (= y 0) (distinct (/ x y) (/ 1 0)))", "unsat"),
        ("(distinct (/ x x) 1)", "sat"),
        ("(forall ((x Real)) (=> (> x 0) (>= (+ x (/ 1 x)) 2)))", "sat"),
        ("(forall ((z Real)) (= (/ z 0) z))", "unknown"),
        ("(forall ((x Real) (q Bool)) (> (* x x) (ite q y 0)))", "unsat"),
        ("(forall ((z Real)) (exists ((w Real)) (= (* w w w) (+ z x))))", "sat"),
    ] {
        assert_eq!(
            responses(&format!("(assert {assertion}) (check-sat)")),
            expected,
            "{assertion}"
        );
    }
}

#[test]
fn models_are_exact() {
    let script = "(define-fun square ((x Real)) Real (* x x))
        (assert (and (= (square y) 2) (< y 0) (= (* 3 x) (- 1)) p))
        (check-sat) (get-value ((square y) (+ x 1))) (get-model)";
    let expected = "sat (((square y) 2.0)\n ((+ x 1) (/ 2.0 3.0))) (\n  \
        (define-fun x () Real (- (/ 1.0 3.0)))\n  \
        (define-fun y () Real (root-obj (+ (^ x 2) (- 2)) 1))\n  (define-fun p () Bool true)\n)";
    assert_eq!(responses(script), expected);
}

#[test]
fn the_stack_takes_back_assertions_and_names() {
    let script = "(assert (> x 0)) (push 2) (declare-const z Real) (assert (< x (- (* z z))))
        (check-sat) (pop 1) (check-sat) (declare-const z Bool)
        (check-sat-assuming (z (not z))) (pop 1) (pop 1)";
    assert_eq!(
        responses(script),
        "unsat sat unsat (error \"line 3: there are not so many levels to pop\")"
    );
}

#[test]
fn errors_name_their_line_and_never_lead_to_a_false_model() {
    let expected = "(error \"line 2: unsupported sort Int\") \
        (error \"line 3: unsupported sort of n\") unknown \
        (error \"line 4: the input ends before this parenthesis is closed\")";
    assert_eq!(
        responses("\n(declare-const n Int)\n(assert (< 0 n 1)) (check-sat)\n(assert (> x"),
        expected
    );
    for skipped in ["(assert (= #b0 #b1))", "(define-fun-rec c () Real 1.0) (assert (< c 0))"] {
        assert!(responses(&format!("{skipped} (check-sat)")).ends_with("unknown"));
    }
    let named = "(assert (! (exists ((x Real)) (> x 0)) :named n)) (assert (not n)) (check-sat)";
    assert_eq!(responses(named), "unsat");
    assert_eq!(responses("(set-info :status unsat) (check-sat) (exit) (check-sat)"), "sat");
}

#[test]
fn lets_may_be_nested_to_any_depth() {
    let depth = 20_000;
    let body = format!("{}(< x y){}", "(let ((x (+ x 1))) ".repeat(depth), ")".repeat(depth));
    assert_eq!(
        responses(&format!("(assert {body}) (assert (<= y (+ x {depth}))) (check-sat)")),
        "unsat"
    );
}
