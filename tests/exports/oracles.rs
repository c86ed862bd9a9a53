//! Each solver reaches our status and our optimum on an export, and our checker accepts its solution.

use std::sync::Arc;

use gos_disk::Disk;
use gos_sema::{Base, Budget, STACK_SIZE, SourceFile, check};
use gos_solve::{Event, ExportFormat, Job, Options, Report, Status};
use serde_json::Value;

use crate::support::files_in;
use crate::{random_models, solvers};

/// In the order of the variables.
fn leaves(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Array(elements) => elements.iter_mut().flat_map(leaves).collect(),
        Value::Object(fields) => fields.values_mut().flat_map(leaves).collect(),
        leaf => vec![leaf],
    }
}

fn compare(format: ExportFormat, model: Arc<SourceFile>, data: Option<Arc<SourceFile>>) {
    let context = format!("{format:?} of {}:\n{}", model.name(), model.text());
    let work = || {
        let mut job = Job::new(Arc::new(check(model, &Disk::default())), data, Budget::default(), Arc::default());
        let (mut ours, mut text) = (None, Vec::new());
        let report = job.solve(&Options::default(), &mut |event| {
            if let Event::Found(solution, _) = event {
                ours = Some(solution);
            }
        });
        assert_ne!(report.status, Status::Error, "{:?}", report.diagnostics);
        job.export(format).1.unwrap().write(&mut text).unwrap();
        let (mut paths, mut cells) = (Vec::new(), Vec::new());
        job.instance().unwrap().for_each_variable(&job.analysis().model, &mut |path, base, cell| {
            paths.push(gos_solve::on_one_line(path));
            cells.push((base, cell as usize));
        });
        let theirs = solvers::solve(format, &String::from_utf8(text).unwrap(), &paths);
        assert_eq!(theirs.is_some(), ours.is_some());
        let Some((theirs, mut solution)) = theirs.zip(ours) else { return };
        assert_eq!(theirs.optimum.unwrap_or(0), solution.cost.unwrap_or(0));

        assert_eq!(theirs.values.len(), cells.len());
        for (&(base, cell), value) in cells.iter().zip(&theirs.values) {
            match (base, *value) {
                (_, None) => {}
                (Base::UnknownInt, Some(value)) => solution.assignment.integers[cell] = value,
                (_, Some(value)) => solution.assignment.booleans[cell - 1] = value == 1,
            }
        }
        let mut values = job.json(&Report::default(), std::slice::from_ref(&solution))["solutions"][0]["values"].take();
        for (leaf, _) in leaves(&mut values).into_iter().zip(&theirs.values).filter(|(_, value)| value.is_none()) {
            *leaf = Value::Null;
        }
        let verified = job.verify(SourceFile::new("s.json", values.to_string()), &Options::default());
        assert_eq!(verified.status, Status::Satisfiable, "{values}\n{verified:?}");
        assert_eq!(verified.verification.unwrap().solution.unwrap().cost, solution.cost);
    };
    let outcome = std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).unwrap().join()
    });
    assert!(outcome.is_ok(), "{context}");
}

/// The corners of arithmetic, and names that are words of a format or would break out of a name or a comment.
const CORNERS: [&str; 9] = [
    "viewpoint: var int a in -7..7; var int b in -3..3; constraints: a / b == -2; a % b == -1; maximize a * b + a;",
    "viewpoint: var int a in -9..9; constraints: a / -4 == 1; minimize a % -4 * 100 + a / 2;",
    "viewpoint: var int a in 0..0; var int b in -1..0; constraints: !(a / b >= 0); !(a % b >= 0);",
    "viewpoint: var int i in -2..5; var int v[3] in [1, 5, 2000]; constraints: !(v[i] > 0); minimize abs(i - 2) * 2 + i - max(v);",
    "viewpoint: var int w in [i | i in -5..4000 where i % 4000 <= 1500 and i != -1]; constraints: w > 1500 | w < 0; minimize abs(w - 1600);",
    "viewpoint: constraints: true;",
    "viewpoint: var a; constraints: false @ 4; a @ 0; !a @ 1;",
    "viewpoint: var int e in 1..0; constraints: e > 0;",
    "viewpoint: var assert; var int abs in 1..3; var solve; var distinct[2]; var int div in 0..1;
        constraints: assert & solve; EO(distinct); minimize abs - div;",
];
const NAMES: &str = "viewpoint: enum E; var x[E]; var E pick; constraints: EO(x); x[pick]; maximize pick;";
const HOSTILE: &str =
    r#"{"E": ["a|) (assert false) (|", "a_) (assert false) (_", "\nh 0\n+1 x1 >= 2 ;\n", "\\", "Zoë; % \r"]}"#;

fn agrees_on_small_models(format: ExportFormat) {
    for text in CORNERS.map(String::from).into_iter().chain(random_models(40).map(|model| model.text)) {
        compare(format, SourceFile::new("m.bup", text), None);
    }
    compare(format, SourceFile::new("m.bup", NAMES), Some(SourceFile::new("m.json", HOSTILE)));
}

fn agrees_on_the_examples(format: ExportFormat) {
    for model in files_in("examples", "bup") {
        let data = Disk::default().data(&model.with_extension("json")).ok();
        compare(format, Disk::default().model(&model).unwrap(), data);
    }
}

macro_rules! formats {
    ($($name:ident = $format:ident),*) => {$(
        mod $name {
            #[test]
            fn small_models() {
                super::agrees_on_small_models(super::ExportFormat::$format);
            }

            #[test]
            fn examples() {
                super::agrees_on_the_examples(super::ExportFormat::$format);
            }
        }
    )*};
}

formats!(z3 = Smt2, gecode = Fzn, sat4j = Opb, rc2 = Wcnf);
