//! Shape fixes and formatting keep a model's meaning.

use gos_sema::Fix;
use proptest::prelude::*;

use crate::oracle::{Formula, Shape, VIEWPOINT, Weighted, forall, formula, rows};
use crate::support::{Dice, all_rows, checked, config, dice, dimacs, solve_all};

/// What each fix of the first error makes of `model`.
fn fixed(model: &str) -> Vec<String> {
    let apply = |fix: &Fix| {
        let [edit] = &fix.edits[..] else { panic!("{fix:?}") };
        format!("{}{}{}", &model[..edit.range.start().into()], edit.text, &model[edit.range.end().into()..])
    };
    checked(model).diagnostics.iter().find(|error| error.is_error()).unwrap().fixes.iter().map(apply).collect()
}

fn refused(dice: &mut Dice, make: impl Fn(&mut Dice) -> Formula) -> Option<Formula> {
    (0..20).map(|_| make(dice)).find(|formula| formula.shape == Shape::Refused)
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn each_shape_fix_keeps_the_truth_table(mut dice in dice(600), depth in 2..=3usize) {
        let Some(formula) = refused(&mut dice, |dice| formula(dice, depth, &[])) else { return Ok(()) };
        let models = fixed(&format!("{VIEWPOINT} constraints: {};", formula.text));
        prop_assert!(models.last().is_some_and(|model| model.ends_with(":: reify;")), "{}", formula.text);
        for model in models {
            prop_assert_eq!(all_rows(&model), rows(formula.table), "{}\n{}", formula.text, model);
        }
    }

    #[test]
    fn a_shape_fix_in_a_loop_keeps_the_truth_table(mut dice in dice(600)) {
        let Some(formula) = refused(&mut dice, forall) else { return Ok(()) };
        for model in fixed(&format!("{VIEWPOINT} constraints: {};", formula.text)) {
            prop_assert_eq!(all_rows(&model), rows(formula.table), "{}\n{}", formula.text, model);
        }
    }

    #[test]
    fn a_fixed_soft_constraint_is_paid_once(mut dice in dice(600), row in 0..64u32) {
        let Some(formula) = refused(&mut dice, |dice| formula(dice, 2, &[])) else { return Ok(()) };
        let pinned = format!("forall(i in 0..5) {{ x[i] <-> {row} / powers[i] % 2 == 1; }};");
        let viewpoint = format!("{VIEWPOINT} param int powers[6] := [1, 2, 4, 8, 16, 32];");
        for model in fixed(&format!("{viewpoint} constraints: {pinned} {} @ 7;", formula.text)) {
            let cost = if formula.table >> row & 1 == 1 { 0 } else { 7 };
            // A weight that nothing can incur leaves the model without costs.
            prop_assert_eq!(solve_all(&model).solutions[0].cost.unwrap_or(0), cost, "{}", model);
        }
    }

    #[test]
    fn formatting_keeps_the_clauses(mut dice in dice(600)) {
        let mut model = String::new();
        for word in Weighted::new(&mut dice, 3, 6).text.split(' ') {
            model += word;
            model += dice.pick(&[" ", " ", " ", "\n", "\n\n\t", " /* a */ ", " // b\n", "\n//c copied\n"]);
        }
        let formatted = gos_syntax::format(&gos_syntax::Parse::new(&model)).unwrap();
        prop_assert_eq!(dimacs(&formatted, true), dimacs(&model, true), "{}", formatted);
        prop_assert_eq!(gos_syntax::format(&gos_syntax::Parse::new(&formatted)), Some(formatted));
    }
}
