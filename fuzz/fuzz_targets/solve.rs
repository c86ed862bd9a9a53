//! A model made from the input has the solutions and the optimum that trying every value finds: with presolve on or
//! off, with any one rule alone, and by any one strategy alone.
#![no_main]

#[path = "../../gos-solve/tests/support/dice.rs"]
mod dice;
#[path = "../../gos-solve/tests/support/generated.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod generated;
#[path = "../../gos-solve/tests/support/grammars.rs"]
mod grammars;
#[path = "../../gos-solve/tests/support/sets.rs"]
mod sets;

use std::sync::Arc;
use std::time::Duration;

use gos_sema::{Assignment, Budget, SourceFile, check};
use gos_solve::{Event, Job, Options};

/// A model, its solutions, their cost, and how to read one from an assignment.
struct Case(String, Vec<Vec<i64>>, Option<i64>, fn(&Assignment) -> Vec<i64>);

/// Nothing for a grammar that is an error.
fn case(dice: &mut dice::Dice) -> Option<Case> {
    Some(match dice.below(6) {
        4 => {
            let (text, rows) = sets::model(dice);
            let rows = rows.iter().map(|row| row.map(i64::from).into()).collect();
            Case(text, rows, None, |values| sets::row(&values.booleans, &values.integers).map(i64::from).into())
        }
        5 => {
            let grammar = Some(grammars::Grammar::new(dice)).filter(|grammar| !grammar.is_cyclic())?;
            Case(grammar.model("phrase(word, r0(value));"), grammar.phrases(), None, |values| values.integers.clone())
        }
        _ => {
            let model = generated::Generated::new(dice);
            Case(model.text, model.solutions.iter().map(|row| row.to_vec()).collect(), model.cost, |values| {
                values.integers.iter().copied().chain(values.booleans.iter().map(|&value| value.into())).collect()
            })
        }
    })
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    gos_fuzz::with_stack(|| {
        let mut dice = dice::Dice(input.iter().rev().map(|&byte| byte.into()).collect());
        let mut options = Options::default();
        match dice.below(4) {
            0 => options.presolve = false,
            1 => options.rules = Some(vec![dice.pick(&Options::all_rules()).into()]),
            _ => {}
        }
        if dice.below(2) == 1 {
            options.strategies = Some(vec![dice.pick(&Options::all_strategies()).into()]);
        }
        options.solutions = dice.pick(&[u64::MAX, 1]);
        let Some(Case(text, solutions, cost, read)) = case(&mut dice) else { return };

        let analysis = Arc::new(check(SourceFile::new("m.bup", &*text), &Vec::new()));
        let job =
            Job::new(analysis, None, Budget::default().with_timeout(Some(Duration::from_millis(200))), Arc::default());
        let mut found = Vec::new();
        let report = job.solve(&options, &mut |event| {
            if let Event::Found(solution, _) = event {
                found.push(solution);
            }
        });
        assert!(
            report.errors().all(|error| error.message.contains("could overflow")),
            "{text}{:?}",
            report.diagnostics
        );
        if report.interrupted || report.errors().next().is_some() {
            return;
        }
        assert_eq!(found.len() as u64, options.solutions.min(solutions.len() as u64), "{text}");
        for solution in found {
            let row = read(&solution.assignment);
            assert!(solutions.contains(&row) && solution.cost == cost, "{text}{row:?}");
        }
    });
});
