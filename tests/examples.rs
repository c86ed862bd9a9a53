//! Solves each example, and checks the solution against the rules of its problem, written again in Rust.

mod support;

use std::collections::BTreeSet;

use serde_json::{Value, json};
use support::{files_in, repository, run};

/// Each name is a model in `examples/` and the function below that checks a solution against its data.
macro_rules! examples {
    ($($name:ident),* $(,)?) => {
        const TESTED: &[&str] = &[$(stringify!($name)),*];

        mod solves {$(
            #[test]
            fn $name() {
                let data = super::data_of(stringify!($name));
                super::$name(&data, &super::solve(stringify!($name), &data, &[])[0]);
            }
        )*}
    };
}

examples![auction, audit, colouring, expressions, jobshop, knapsack, nonogram, packing, queens, schedule, sudoku];

#[test]
fn every_model_has_a_test() {
    for path in files_in("examples", "bup") {
        assert!(TESTED.contains(&path.file_stem().unwrap().to_str().unwrap()), "{} has no test", path.display());
    }
}

fn read(name: &str, extension: &str) -> String {
    std::fs::read_to_string(repository().join("examples").join(name).with_extension(extension)).unwrap()
}

fn data_of(name: &str) -> Value {
    serde_json::from_str(&read(name, "json")).unwrap()
}

/// The solutions, from a run that gives no warning.
fn solve(name: &str, data: &Value, options: &[&str]) -> Vec<Value> {
    let arguments = [&["solve", "m.bup", "d.json", "--format", "json"], options].concat();
    let run = run(&[("m.bup", &read(name, "bup")), ("d.json", &data.to_string())], &arguments);
    let answer = run.json();
    assert_eq!((run.status, &answer["diagnostics"]), (0, &json!([])), "{run:#?}");
    list(&answer["solutions"]).to_vec()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn int(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn ints(value: &Value) -> Vec<usize> {
    list(value).iter().map(int).collect()
}

fn name(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn names(value: &Value) -> Vec<&str> {
    list(value).iter().map(name).collect()
}

/// The positions that are true.
fn chosen(bools: &Value) -> Vec<usize> {
    (0..list(bools).len()).filter(|&at| bools[at] == true).collect()
}

/// The one position that is true.
#[track_caller]
fn only(bools: &Value) -> usize {
    let [position] = chosen(bools)[..] else { panic!("not exactly one is true: {bools}") };
    position
}

fn all_differ<T: Ord>(values: impl IntoIterator<Item = T>) -> bool {
    let mut seen = BTreeSet::new();
    values.into_iter().all(|value| seen.insert(value))
}

fn printed(solution: &Value) -> Vec<&str> {
    solution["output"].as_str().unwrap().lines().collect()
}

fn sudoku(data: &Value, solution: &Value) {
    let side = int(&data["box"]);
    let n = side * side;
    let cells = list(&solution["values"]["holds"]).iter().flat_map(list);
    let digits: Vec<_> = cells.map(|cell| only(cell) + 1).collect();
    assert_eq!(digits.len(), n * n);
    for (given, &digit) in list(&data["given"]).iter().flat_map(ints).zip(&digits) {
        assert!(given == 0 || given == digit);
    }
    for i in 0..n {
        assert!(all_differ((0..n).map(|k| digits[i * n + k])), "row {i}");
        assert!(all_differ((0..n).map(|k| digits[k * n + i])), "column {i}");
        let in_box = |at: &usize| (at / n / side, at % n / side) == (i / side, i % side);
        assert!(all_differ((0..n * n).filter(in_box).map(|at| digits[at])), "box {i}");
    }
    let shown = printed(solution).into_iter().flat_map(str::split_whitespace);
    assert_eq!(shown.map(|digit| digit.parse().unwrap()).collect::<Vec<usize>>(), digits);
}

#[test]
fn sudoku_has_one_solution_and_takes_other_sizes() {
    assert_eq!(solve("sudoku", &data_of("sudoku"), &["-n", "2"]).len(), 1);
    let blank = json!({"box": 2, "given": vec![[0; 4]; 4]});
    let grids = solve("sudoku", &blank, &["--all"]);
    assert_eq!(grids.len(), 288);
    grids.iter().for_each(|grid| sudoku(&blank, grid));
}

fn queens(data: &Value, solution: &Value) {
    let n = int(&data["n"]);
    let columns: Vec<_> = list(&solution["values"]["queen"]).iter().map(only).collect();
    assert_eq!(columns.len(), n);
    assert!(all_differ(columns.iter().copied()));
    assert!(all_differ((0..n).map(|row| columns[row] + row)));
    assert!(all_differ((0..n).map(|row| columns[row] + n - row)));
    assert_eq!(printed(solution).iter().map(|line| line.find('Q').unwrap() / 2).collect::<Vec<_>>(), columns);
}

#[test]
fn eight_queens_have_92_solutions() {
    let data = json!({"n": 8});
    let boards = solve("queens", &data, &["--all"]);
    assert_eq!(boards.len(), 92);
    boards.iter().for_each(|board| queens(&data, board));
}

fn nonogram(data: &Value, solution: &Value) {
    let rows = list(&solution["values"]["filled"]);
    let runs = |line: Vec<&Value>| -> Vec<usize> {
        line.split(|&cell| *cell == false).map(<[_]>::len).filter(|&length| length > 0).collect()
    };
    for (r, clue) in list(&data["rows"]).iter().enumerate() {
        assert_eq!(runs(list(&rows[r]).iter().collect()), ints(&clue["runs"]), "row {r}");
        let shown: Vec<_> = printed(solution)[r].match_indices("##").map(|(at, _)| at / 2).collect();
        assert_eq!(shown, chosen(&rows[r]));
    }
    for (c, clue) in list(&data["columns"]).iter().enumerate() {
        assert_eq!(runs(rows.iter().map(|row| &row[c]).collect()), ints(&clue["runs"]), "column {c}");
    }
}

fn colouring(data: &Value, solution: &Value) {
    let colours: Vec<_> = list(&solution["values"]["nodes"]).iter().map(|node| only(&node["has"])).collect();
    for edge in list(&data["edges"]) {
        assert_ne!(colours[int(&edge["from"])], colours[int(&edge["to"])], "{edge}");
    }
    let line = |colour| {
        let nodes: Vec<_> = (0..colours.len()).filter(|&node| colours[node] == colour).collect();
        format!("colour {colour}: nodes {nodes:?}")
    };
    assert_eq!(printed(solution), (0..int(&data["colours"])).map(line).collect::<Vec<_>>());
}

/// The data is the Grötzsch graph.
#[test]
fn three_colours_are_too_few() {
    let mut data = data_of("colouring");
    data["colours"] = json!(3);
    assert!(solve("colouring", &data, &[]).is_empty());
}

fn schedule(data: &Value, solution: &Value) {
    let (mut periods, mut busy) = (Vec::new(), BTreeSet::new());
    for (at, task) in list(&data["tasks"]).iter().enumerate() {
        let plan = &solution["values"]["tasks"][at];
        let start = only(&plan["starts"]);
        let days = start..start + int(&task["duration"]);
        assert!(days.end <= int(&data["horizon"]), "task {at} ends too late");

        let (mut supplied, mut crew) = (vec![0; int(&data["skills"])], Vec::new());
        for (worker, skills) in list(&plan["uses"]).iter().enumerate() {
            for skill in chosen(skills) {
                assert_eq!(data["workers"][worker]["knows"][skill], true);
                assert!(days.clone().all(|day| busy.insert((worker, day))), "worker {worker} is booked twice");
                supplied[skill] += 1;
                crew.push(worker);
            }
        }
        assert_eq!(supplied, ints(&task["needs"]));

        let line = printed(solution)[at + 1];
        assert!(line.contains(&(" .".repeat(start) + &" #".repeat(days.len()))), "{line}");
        assert!(line.ends_with(&format!("workers {crew:?}")), "{line}");
        periods.push(days);
    }
    for order in list(&data["orders"]) {
        assert!(periods[int(&order["first"])].end <= periods[int(&order["then"])].start, "{order}");
    }
}

fn auction(data: &Value, solution: &Value) {
    let bids = list(&data["bids"]);
    let revenue = |accepted: Vec<&Value>| {
        let is_feasible = all_differ(accepted.iter().flat_map(|bid| names(&bid["items"])));
        is_feasible.then(|| accepted.iter().map(|bid| int(&bid["price"])).sum::<usize>())
    };
    let subset = |has: &dyn Fn(usize) -> bool| (0..bids.len()).filter(|&at| has(at)).map(|at| &bids[at]).collect();
    let best = (0..1u32 << bids.len()).filter_map(|mask| revenue(subset(&|at| mask >> at & 1 == 1))).max().unwrap();

    assert_eq!(revenue(subset(&|at| solution["values"]["bids"][at]["accepted"] == true)), Some(best));
    assert_eq!(int(&solution["cost"]) + best, bids.iter().map(|bid| int(&bid["price"])).sum::<usize>());
    assert_eq!(printed(solution).last().unwrap(), &format!("revenue {best}"));
}

fn packing(data: &Value, solution: &Value) {
    let mut cells = Vec::new();
    for (square, placed) in list(&data["squares"]).iter().zip(list(&solution["values"]["squares"])) {
        let (size, x, y) = (int(&square["size"]), int(&placed["x"]), int(&placed["y"]));
        assert!(x.max(y) + size <= int(&data["side"]));
        cells.extend((0..size * size).map(|cell| (y + cell / size) * 100 + x + cell % size));
    }
    assert_eq!(cells.len(), 81);
    assert!(all_differ(cells));
}

fn knapsack(data: &Value, solution: &Value) {
    // The most value for each capacity.
    let mut best = vec![0; int(&data["capacity"]) + 1];
    let (mut load, mut worth) = (0, 0);
    for (item, taken) in list(&data["items"]).iter().zip(list(&solution["values"]["items"])) {
        let [weight, value, stock, taken] = [&item["weight"], &item["value"], &item["stock"], &taken["taken"]].map(int);
        for room in std::iter::repeat_n((weight..best.len()).rev(), stock).flatten() {
            best[room] = best[room].max(best[room - weight] + value);
        }
        assert!(taken <= stock);
        (load, worth) = (load + taken * weight, worth + taken * value);
    }
    assert!(load < best.len());
    assert_eq!([worth, int(&solution["cost"])], [best[best.len() - 1]; 2]);
}

/// The least makespan over every order of starting the steps. `jobs` has each job's steps left and when it is free.
fn shortest(jobs: &mut [(&[(usize, usize)], usize)], machines: &mut [usize]) -> usize {
    let mut best = None;
    for job in 0..jobs.len() {
        let (steps, free) = jobs[job];
        let Some((&(machine, duration), rest)) = steps.split_first() else { continue };
        let (idle, end) = (machines[machine], free.max(machines[machine]) + duration);
        (jobs[job], machines[machine]) = ((rest, end), end);
        best = Some(shortest(jobs, machines).min(best.unwrap_or(usize::MAX)));
        (jobs[job], machines[machine]) = ((steps, free), idle);
    }
    best.unwrap_or_else(|| *machines.iter().max().unwrap())
}

fn jobshop(data: &Value, solution: &Value) {
    let steps = |job: usize| Vec::from_iter(ints(&data["machine"][job]).into_iter().zip(ints(&data["duration"][job])));
    let (jobs, mut busy) = (Vec::from_iter((0..int(&data["jobs"])).map(steps)), Vec::new());
    for (steps, starts) in jobs.iter().zip(list(&solution["values"]["start"])) {
        let end = steps.iter().zip(ints(starts)).fold(0, |free, (&(machine, duration), start)| {
            assert!(start >= free);
            busy.extend((start..start + duration).map(|time| machine * 1000 + time));
            start + duration
        });
        assert!(end <= int(&solution["cost"]));
    }
    assert!(all_differ(busy));
    assert_eq!(solution["cost"], shortest(&mut Vec::from_iter(jobs.iter().map(|steps| (&steps[..], 0))), &mut [0; 3]));
}

/// Operands and operators alternate, and parentheses balance.
fn is_expression(word: &[usize]) -> bool {
    let step = |(wants_operand, depth): (bool, usize), symbol: &usize| match (symbol, wants_operand) {
        (0 | 1, true) => Some((false, depth)),
        (2 | 3, false) => Some((true, depth)),
        (4, true) => Some((true, depth + 1)),
        (5, false) => Some((false, depth.checked_sub(1)?)),
        _ => None,
    };
    word.iter().try_fold((true, 0), step) == Some((false, 0))
}

fn expressions(data: &Value, solution: &Value) {
    let word = ints(&solution["values"]["word"]);
    assert!(is_expression(&word));
    assert!(list(&data["pattern"]).iter().zip(word).all(|(wanted, symbol)| *wanted == -1 || *wanted == symbol));
}

#[test]
fn one_model_lists_and_recognises_expressions() {
    let mut data = data_of("expressions");
    let mut count = |pattern: &[i64]| {
        (data["size"], data["pattern"]) = (json!(pattern.len()), json!(pattern));
        solve("expressions", &data, &["--all"]).len()
    };
    let words = (0..6usize.pow(5)).map(|number| [0, 1, 2, 3, 4].map(|at| number / 6usize.pow(at) % 6));
    assert_eq!(count(&[-1; 5]), words.filter(|word| is_expression(word)).count());
    assert_eq!([count(&[4, 0, 2, 1, 5]), count(&[0, 2, 3, 1, 1])], [1, 0]);
}

fn audit(data: &Value, solution: &Value) {
    let (courses, values) = (list(&data["courses"]), &solution["values"]);
    let thesis = usize::from(values["writesThesis"] == true);
    // Each requirement's credits, subject, course numbers and least grade.
    let requirements = [
        ("programming", 4, Some(0), 101..=101, 65),
        ("algorithms", 4, Some(0), 210..=210, 65),
        ("thesis", 6 * thesis, Some(0), 499..=499, 65),
        ("seminars", 6 - 6 * thesis, Some(0), 400..=498, 50),
        ("electives", 12, None, 0..=999, 50),
        ("minorCalculus", 4, Some(1), 101..=101, 65),
        ("minorAdvanced", 6, Some(1), 200..=499, 50),
    ];
    let (mut left, mut introductory, mut early_minor) =
        (Vec::from_iter(courses.iter().map(|course| int(&course["credits"]))), 0, 0);
    for (name, credits, subject, numbers, grade) in requirements {
        assert_eq!(ints(&values[name]).iter().sum::<usize>(), credits, "{name}");
        for (at, given) in ints(&values[name]).into_iter().enumerate().filter(|&(_, given)| given > 0) {
            let (course, number) = (&courses[at], int(&courses[at]["number"]));
            assert!(
                subject.is_none_or(|subject| course["subject"] == subject)
                    && numbers.contains(&number)
                    && int(&course["grade"]) >= grade
            );
            left[at] = left[at].checked_sub(given).unwrap();
            introductory += given * usize::from(number < 200);
            early_minor += given * usize::from(number < 300 && name.starts_with("minor"));
        }
    }
    assert!(introductory <= 12 && early_minor <= 7);
}

#[test]
fn a_failing_transcript_is_explained_by_its_requirement() {
    let mut data = data_of("audit");
    data["courses"][1]["grade"] = json!(60);
    let run = run(&[("m.bup", &read("audit", "bup")), ("d.json", &data.to_string())], &["explain", "m.bup", "d.json"]);
    let statements: Vec<_> = run.stdout.lines().filter(|line| line.starts_with("m.bup")).collect();
    assert!(matches!(statements[..], [only] if only.ends_with("needs(algorithms, 4, 0, 210, 210, true);")), "{run:#?}");
}

#[test]
fn a_file_of_ones_own_hides_the_standard_one_and_a_wrong_name_lists_them() {
    let model = |name| format!("viewpoint: var a; predicates: include \"std/{name}.bup\"; constraints: mine(a);");
    assert_eq!(
        run(&[("m.bup", &model("globals")), ("std/globals.bup", "mine(var a) { a; }")], &["check", "m.bup"]).status,
        0
    );
    assert!(
        run(&[("m.bup", &model("global"))], &["check", "m.bup"])
            .stderr
            .contains("has std/allocation.bup, std/globals.bup")
    );
}
