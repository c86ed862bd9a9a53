//! A model made from the input has the solutions and the optimum that trying every value finds: with presolve on or
//! off, with any one rule alone, and by any one strategy alone.
#![no_main]

#[path = "../../gos-solve/tests/support/dice.rs"]
mod dice;
#[path = "../../gos-solve/tests/support/generated.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod generated;

use std::sync::Arc;
use std::time::Duration;

use gos_sema::{Budget, SourceFile, check};
use gos_solve::{Event, Job, Options};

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
        let model = generated::Generated::new(&mut dice);

        let analysis = Arc::new(check(SourceFile::new("m.bup", &*model.text), &Vec::new()));
        let job =
            Job::new(analysis, None, Budget::default().with_timeout(Some(Duration::from_millis(200))), Arc::default());
        let mut found = Vec::new();
        let report = job.solve(&options, &mut |event| {
            if let Event::Found(solution, _) = event {
                found.push(solution);
            }
        });
        let text = &model.text;
        assert!(
            report.errors().all(|error| error.message.contains("could overflow")),
            "{text}{:?}",
            report.diagnostics
        );
        if report.interrupted || report.errors().next().is_some() {
            return;
        }
        assert_eq!(found.len() as u64, options.solutions.min(model.solutions.len() as u64), "{text}");
        for solution in found {
            let booleans = solution.assignment.booleans.iter().map(|&value| i64::from(value));
            let row: Vec<_> = solution.assignment.integers.iter().copied().chain(booleans).collect();
            assert!(
                model.solutions.iter().any(|known| *known == row[..]) && solution.cost == model.cost,
                "{text}{row:?}"
            );
        }
    });
});
