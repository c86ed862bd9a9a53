//! A formula gets a shape error, or exactly its truth table.

use gos_sema::Code;
use proptest::prelude::*;

use crate::oracle::{Formula, Shape, VIEWPOINT, forall, formula, rows};
use crate::support::{all_rows, checked, config, dice, solve_all};

fn assert_verdict(formula: &Formula) {
    let model = format!("{VIEWPOINT} constraints: {};", formula.text);
    if formula.shape == Shape::Refused {
        let solved = solve_all(&model);
        let errors = solved.errors();
        assert!(!errors.is_empty() && errors.iter().all(|error| error.code == Code::Shape), "{model}\n{errors:#?}");
    } else {
        assert_eq!(all_rows(&model), rows(formula.table), "{model}");
        assert_eq!(checked(&model).stats.unwrap().variables, 6, "helper variables in {model}");
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn a_formula_is_refused_or_exact(mut dice in dice(300), depth in 1..=4usize) {
        assert_verdict(&formula(&mut dice, depth, &[]));
    }

    #[test]
    fn a_loop_name_holds_any_formula(mut dice in dice(300)) {
        assert_verdict(&forall(&mut dice));
    }

    #[test]
    fn a_reified_formula_is_exact_in_any_shape(mut dice in dice(300)) {
        let formula = formula(&mut dice, 3, &[]);
        let model = format!("{VIEWPOINT} constraints: {} :: reify;", formula.text);
        prop_assert_eq!(all_rows(&model), rows(formula.table), "{}", model);
    }
}
