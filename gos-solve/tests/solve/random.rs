//! Random models have the solutions and the optimum that trying every value finds, however they are solved.

use gos_solve::{Options, Status};
use proptest::prelude::*;

use crate::support::generated::{Generated, Row};
use crate::support::{Dice, Solved, config, dice, solve_with};

fn rows(solved: &Solved) -> Vec<Row> {
    let mut rows = Vec::new();
    for solution in &solved.solutions {
        let booleans = solution.assignment.booleans.iter().map(|&value| i64::from(value));
        let values: Vec<_> = solution.assignment.integers.iter().copied().chain(booleans).collect();
        rows.push(values.try_into().unwrap());
    }
    rows.sort_unstable();
    rows
}

/// Asks for one solution and for all, with about 600 rolls of the dice.
///
/// Where `options` names the strategies, they may all decline the model, and then give no answer.
#[track_caller]
pub(crate) fn agrees_with_enumeration(dice: &mut Dice, options: &Options) {
    let model = Generated::new(dice);
    for wanted in [1, u64::MAX] {
        let mut options = options.clone();
        options.solutions = wanted;
        let solved = solve_with(&model.text, &options);
        let (found, text) = (rows(&solved), &model.text);
        if solved.errors().iter().any(|error| error.message.contains("could overflow")) {
            return;
        }
        assert!(solved.errors().is_empty(), "{text}{:#?}", solved.errors());
        if solved.report.interrupted && options.strategies.is_some() {
            continue;
        }
        let status = match model.cost {
            _ if model.solutions.is_empty() => Status::Unsatisfiable,
            Some(_) => Status::Optimal,
            None => Status::Satisfiable,
        };
        assert_eq!(solved.report.status, status, "{text}");
        assert!(solved.solutions.iter().all(|solution| solution.cost == model.cost), "{text}{:?}", model.cost);
        assert!(found.iter().all(|row| model.solutions.binary_search(row).is_ok()), "{text}{found:?}");
        assert!(wanted == 1 || found == model.solutions, "{text}{} of {}", found.len(), model.solutions.len());
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn with_everything(mut dice in dice(600), seed in 0..3u64) {
        let mut options = Options::default();
        options.seed = seed;
        agrees_with_enumeration(&mut dice, &options);
    }

    #[test]
    fn on_several_threads(mut dice in dice(600), threads in 2..7usize) {
        let mut options = Options::default();
        options.threads = threads.to_string().parse().unwrap();
        agrees_with_enumeration(&mut dice, &options);
    }

    #[test]
    fn with_solutions_from_the_local_search(mut dice in dice(600), presolve: bool) {
        let mut options = Options::default();
        (options.presolve, options.strategies) = (presolve, Some(vec!["local".into(), "clauses".into()]));
        agrees_with_enumeration(&mut dice, &options);
    }

    #[test]
    fn by_propagation_alone(mut dice in dice(600), presolve: bool, seed in 0..3u64) {
        let mut options = Options::default();
        (options.presolve, options.strategies, options.seed) = (presolve, Some(vec!["propagation".into()]), seed);
        agrees_with_enumeration(&mut dice, &options);
    }

    #[test]
    fn with_solutions_from_neighbourhoods(mut dice in dice(600), presolve: bool) {
        let mut options = Options::default();
        (options.presolve, options.strategies) = (presolve, Some(vec!["neighbourhoods".into(), "clauses".into()]));
        agrees_with_enumeration(&mut dice, &options);
    }

    #[test]
    fn without_presolve(mut dice in dice(600)) {
        let mut options = Options::default();
        options.presolve = false;
        agrees_with_enumeration(&mut dice, &options);
    }

    #[test]
    fn by_clauses_alone(mut dice in dice(600), presolve: bool) {
        let mut options = Options::default();
        (options.presolve, options.strategies) = (presolve, Some(vec!["clauses".into()]));
        agrees_with_enumeration(&mut dice, &options);
    }
}
