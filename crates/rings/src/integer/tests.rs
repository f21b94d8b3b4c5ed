use crate::testing::rounds;
use crate::{Integer, Random};
use num_integer::Integer as _;

fn sample(random: &mut Random) -> Integer {
    const EDGES: [i64; 5] = [0, 1, -1, i64::MAX, i64::MIN];
    match random.below(9) {
        8 => random.signed_bits(400) << (2000 + random.below(200)),
        0 => Integer::from(EDGES[random.below(5) as usize]) + (random.below(3) as i64 - 1),
        size => random.signed_bits([8, 62, 64, 65, 300, 3000, 9000][size as usize - 1]),
    }
}

#[test]
fn arithmetic_agrees_with_num_bigint() {
    let mut random = Random::new(1);
    for _ in 0..rounds(600) {
        let (a, b) = (sample(&mut random), sample(&mut random));
        let (x, y) = (a.to_bigint(), b.to_bigint());
        assert_eq!(&a + &b, Integer::from(&x + &y));
        assert_eq!((&a + 0 - &b) - &a, Integer::from(-&y));
        assert_eq!(&a * &b, Integer::from(&x * &y));
        assert_eq!(a.cmp(&b), x.cmp(&y));
        assert_eq!(a.to_string(), x.to_string());
        assert_eq!(a.to_string().parse(), Ok(a.clone()));
        assert_eq!(Integer::from_limbs(a.is_negative(), &a.limbs().collect::<Vec<_>>()), a);
        assert_eq!(a.pow(3), Integer::from(x.pow(3)));
        assert_eq!(a.nth_root(3), Integer::from(x.nth_root(3)).abs());
        let (g, u, v) = a.extended_gcd(&b);
        assert_eq!((a.gcd(&b), &u * &a + &v * &b), (g.clone(), g.clone()));
        assert_eq!(g, Integer::from(x.gcd(&y)));
        if !b.is_zero() {
            assert_eq!(a.div_rem(&b), ((&x / &y).into(), (&x % &y).into()));
            assert_eq!(a.mod_floor(&b), Integer::from(x.mod_floor(&y)));
            assert_eq!((&a * &b).div_exact(&b), a);
        }
    }
}

#[test]
fn removes_a_planted_power() {
    for (base, count) in [(2, 70), (3, 0), (3, 1), (10, 77), (-7, 12)] {
        let base = Integer::small(base);
        assert_eq!((base.pow(count) * 11).remove_factor(&base), (count, Integer::small(11)));
    }
}

#[test]
fn exact_combinations_match_the_plain_operations() {
    let mut random = Random::new(2);
    for _ in 0..rounds(500) {
        let [a, b, d] = [0; 3].map(|_| random.word() as i64 >> (3 + random.below(61)));
        let (x, y) = (sample(&mut random) * d, sample(&mut random) * d);
        let expected = (d != 0).then(|| (&x * a + &y * b) / d);
        assert_eq!(Integer::exact_combination([(a, &x), (b, &y)], d), expected);
    }
}
