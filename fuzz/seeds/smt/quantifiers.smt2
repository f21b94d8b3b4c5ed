(set-info :source |a b|)(define-sort R () Real)(declare-const |b c| R)(declare-const q Bool)
(assert (forall ((x Real) (p Bool)) (exists ((y Real)) (xor p (or (>= (* y y) (+ x |b c|)) (not q))))))
(check-sat-assuming (q))(get-info :name)(echo "a""b") ; comment
(reset-assertions)(define-const c Real 1.5)(check-sat)(reset)(exit)
