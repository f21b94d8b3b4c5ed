use habicht_expr::Symbol;

use super::{Session, read};

fn name(symbol: &str, tag: &str) -> (Symbol, String) {
    (Symbol::new(symbol), tag.to_owned())
}

#[test]
fn a_message_is_shown_three_times_for_each_input() {
    let mut session = Session::new();
    let input = read("{Scale[a], Scale[b], Scale[c], Scale[d]}");
    for _ in 0..2 {
        session.evaluator.run_input(&input).unwrap();
        assert_eq!(session.shown(), ["Scale::int", "Scale::int", "Scale::int", "General::stop"]);
    }
}

#[test]
fn a_listener_hears_and_silences_what_it_names() {
    for (filter, silences, heard, shown) in [
        (None, true, true, 0),
        (None, false, true, 1),
        (Some(vec![name("General", "int")]), true, true, 0),
        (Some(vec![name("Scale", "argt"), name("Pair", "int")]), true, false, 1),
    ] {
        let mut session = Session::new();
        let (_, found) = session.evaluator.listen(&read("Scale[a]"), filter, silences).unwrap();
        assert_eq!((found, session.shown().len()), (heard, shown));
    }
}

#[test]
fn a_message_can_be_switched_off_and_on() {
    let mut session = Session::new();
    for on in [false, true] {
        session.evaluator.switch_message(name("Scale", "int"), on);
        session.check("Scale[a]", "Scale[a]");
        assert_eq!(session.shown().len(), usize::from(on));
    }
}
