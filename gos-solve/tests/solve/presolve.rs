//! Presolve keeps every solution, whichever of its rules are on.

use gos_solve::Options;
use proptest::prelude::*;

use crate::random::agrees_with_enumeration;
use crate::support::{config, dice};

pub(crate) fn with_rules(rules: &[&str]) -> Options {
    let mut options = Options::default();
    options.rules = Some(rules.iter().map(|&rule| rule.to_owned()).collect());
    options
}

/// The rules whose bits are set.
fn some_rules(bits: u64) -> Options {
    let picked = Options::all_rules().into_iter().enumerate().filter(|(at, _)| bits >> at & 1 == 1);
    with_rules(&picked.map(|(_, rule)| rule).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn all_rules_keep_the_solutions(mut dice in dice(600)) {
        agrees_with_enumeration(&mut dice, &Options::default());
    }

    #[test]
    fn any_rules_keep_the_solutions(mut dice in dice(600), bits: u64) {
        agrees_with_enumeration(&mut dice, &some_rules(bits));
    }
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn each_rule_alone_keeps_the_solutions(dice in dice(600)) {
        for rule in Options::all_rules() {
            agrees_with_enumeration(&mut dice.clone(), &with_rules(&[rule]));
        }
    }
}
