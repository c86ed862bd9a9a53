//! Whole runs of `gos solve`, `gos explain` and `gos deduce`.

use serde_json::Value;

use crate::inputs;
use crate::lab::{GOS, Lab, heading, milliseconds, row};

const QUEENS: &str = "viewpoint: param int n := 50; var int q[n] in 0..n - 1;
constraints: all_different(q);
all_different([q[i] + i | i in 0..n - 1]); all_different([q[i] - i | i in 0..n - 1]);";

pub(crate) fn run(lab: &Lab) {
    heading();
    let slowest =
        |what: &str, [command, model]: [&str; 2], data: &mut dyn Iterator<Item = Value>, answer: &str, limit: f64| {
            let time = |data| {
                lab.write("data.json", data);
                let seconds = lab.time(&[GOS, command, model, "data.json", "--timeout", "60"]);
                assert!(lab.read("out").contains(answer), "{what}: {}", lab.read("out"));
                seconds
            };
            let seconds = data.map(time).fold(0.0, f64::max);
            row(what, milliseconds(seconds), &format!("under {limit} s"), seconds < limit);
        };
    let auctions = &mut (0..30).map(|seed| inputs::auction(100, 100, 1 + seed as usize % 10, seed));
    slowest("optimum of 100 bids on 100 items, slowest of 30", ["solve", "auction.bup"], auctions, "s OPTIMUM", 1.0);
    lab.write("ints.bup", QUEENS);
    slowest(
        "50 queens with `all_different`",
        ["solve", "ints.bup"],
        &mut [serde_json::json!({})].into_iter(),
        "s SAT",
        2.0,
    );
    let shops = &mut (0..10).map(|seed| inputs::job_shop(6, seed));
    slowest("optimum of a 6 × 6 job shop, slowest of 10", ["solve", "jobshop.bup"], shops, "s OPTIMUM", 2.0);

    let knapsacks = &mut (0..10).map(|seed| inputs::knapsack(100, seed));
    slowest(
        "optimum of a knapsack of 100 items, slowest of 10",
        ["solve", "knapsack.bup"],
        knapsacks,
        "s OPTIMUM",
        1.0,
    );

    // No expression has an even length, so one of 40 symbols is refused and those beside it are accepted.
    let mut grammar: Value = serde_json::from_str(&lab.read("expressions.json")).unwrap();
    for (lengths, answer, what) in [(&[39, 41][..], "s SAT", "recognising"), (&[40], "s UNSAT", "refusing")] {
        let words = &mut (0..10).map(|seed| {
            let word = inputs::expression(lengths[seed % lengths.len()], seed as u64);
            grammar["pattern"] = word.chars().map(String::from).collect();
            grammar.clone()
        });
        let lengths = Vec::from_iter(lengths.iter().map(usize::to_string)).join(" or ");
        slowest(
            &format!("{what} an expression of {lengths} symbols, slowest of 10"),
            ["solve", "expressions.bup"],
            words,
            answer,
            2.0,
        );
    }

    // The example has one solution, so any other digit in a blank cell is wrong, however deep the reason lies.
    let puzzle: Value = serde_json::from_str(&lab.read("sudoku.json")).unwrap();
    lab.time(&[GOS, "solve", "sudoku.bup", "sudoku.json"]);
    let digits: Vec<_> = lab.read("out").chars().filter_map(|digit| digit.to_digit(10)).collect();
    let wrong = &mut (0..81).filter(|cell| puzzle["given"][cell / 9][cell % 9] == 0).map(|cell| {
        let mut puzzle = puzzle.clone();
        puzzle["given"][cell / 9][cell % 9] = (digits[cell] % 9 + 1).into();
        puzzle
    });
    slowest(
        "explaining a 9 × 9 sudoku with a wrong given, slowest cell",
        ["explain", "sudoku.bup"],
        wrong,
        "Drop any one",
        1.0,
    );

    let sparse = &mut (0..=20).map(|givens| {
        let given = |cell: usize| if cell * 29 % 81 < givens { digits[cell] } else { 0 };
        serde_json::json!({"given": Vec::from_iter((0..9).map(|row| Vec::from_iter((9 * row..9 * row + 9).map(given))))})
    });
    slowest("possible values of a 9 × 9 sudoku with 0 to 20 givens", ["deduce", "sudoku.bup"], sparse, "s SAT", 1.0);
}
