//! Any model is checked, grounded, solved, drawn and explained without a panic, and the stages agree.
//!
//! The data, if any, follows a `~`.
#![no_main]

use gos_solve::{Event, Options, Status};

libfuzzer_sys::fuzz_target!(|input: &str| {
    gos_fuzz::with_stack(|| {
        let (model, data) = input.split_once('~').map_or((input, None), |(model, data)| (model, Some(data)));
        let job = gos_fuzz::job(model, data);
        let checked = job.check();
        gos_fuzz::verify_places(&job, &checked);
        if checked.status != Status::Ok {
            return;
        }
        let (report, formula) = job.formula(true);
        formula.inspect(|_| assert_eq!(report.stats, checked.stats)).map(|formula| formula.write(&mut std::io::sink()));
        let solved = job.solve(&Options::default(), &mut |event| {
            let Event::Found(solution, _) = event else { return };
            for view in &solution.views {
                assert!(!gos_doc::views::svg(view).contains("NaN") || input.contains("NaN"));
                assert!(gos_doc::views::text(view).lines().all(|line| !line.contains(char::is_control)));
            }
        });
        let explained = job.explain(&Options::default());
        explained.conflict.iter().for_each(|conflict| drop(job.conflict_text(conflict)));
        if [&solved, &explained].iter().all(|report| !matches!(report.status, Status::Unknown | Status::Error)) {
            assert_eq!(solved.status == Status::Unsatisfiable, explained.status == Status::Unsatisfiable);
        }
    });
});
