//! The algebra of sets, against enumeration.

use proptest::prelude::*;

use crate::support::{config, dice, sets, solve, solve_all};

proptest! {
    #![proptest_config(config(250))]

    #[test]
    fn a_model_of_sets_has_the_solutions_that_enumeration_finds(mut dice in dice(200)) {
        let (model, wanted) = sets::model(&mut dice);
        let solved = solve_all(&model);
        prop_assert!(solved.report.exhausted, "{model}\n{:#?}", solved.errors());
        let mut rows = Vec::from_iter(solved.solutions.iter().map(|own| sets::row(&own.assignment.booleans, &own.assignment.integers)));
        rows.sort_unstable();
        prop_assert_eq!(rows, wanted, "{}", model);
    }

    /// `output` works the same formulas out by other code.
    #[test]
    fn the_output_agrees_with_the_constraints(mut dice in dice(200)) {
        let (model, wanted) = sets::model(&mut dice);
        let constraints = model.split_once("constraints:\n").unwrap().1;
        let is_printable = |line: &&str| !["[x]", "within(", "if ("].iter().any(|word| line.contains(word));
        let printed = Vec::from_iter(constraints.lines().filter(is_printable));
        let solved = solve(&format!("{model}output:\n{}", printed.join("\n")));
        let outputs = Vec::from_iter(solved.solutions.into_iter().map(|solution| solution.output));
        prop_assert_eq!(outputs, vec!["1\n".repeat(printed.len()); wanted.len().min(1)], "{}", model);
    }
}
