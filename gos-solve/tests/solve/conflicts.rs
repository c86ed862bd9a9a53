//! A conflict cannot hold, and can once any member is dropped.

use expect_test::{Expect, expect};
use gos_sema::{Budget, SourceFile};
use gos_solve::{Options, Status};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{Dice, ENGINES, config, dice, options, with_job};

/// The text of a constraint on `i`, and for each `i` the rows of `x[5]` that satisfy it, as bits.
fn constraint(dice: &mut Dice) -> (String, [u32; 5]) {
    let picks: Vec<_> = (0..4).map(|_| (dice.below(5), dice.below(2) == 1)).collect();
    let names: Vec<_> = picks
        .iter()
        .map(|&(shift, negated)| format!("{}x[(i + {shift}) % 5]", if negated { "!" } else { "" }))
        .collect();
    let [a, b, c, d] = &names[..] else { unreachable!() };
    type Meaning = fn([bool; 4]) -> bool;
    let forms: [(String, Meaning); 8] = [
        (format!("{a} | {b}"), |[a, b, ..]| a || b),
        (a.clone(), |[a, ..]| a),
        (format!("{a} <-> {b} & {c}"), |[a, b, c, _]| a == (b && c)),
        (format!("{a} & {b} | {c} & {d} :: reify"), |[a, b, c, d]| a && b || c && d),
        (format!("EK([{a}, {b}, {c}, {d}], 2)"), |all| all.iter().filter(|&&one| one).count() == 2),
        (format!("AMO([{a}, {b}, {c}]) :: ladder"), |all| all[..3].iter().filter(|&&one| one).count() <= 1),
        (format!("2 * {a} + {b} * {c} != 2 + {d}"), |[a, b, c, d]| {
            2 * i32::from(a) + i32::from(b && c) != 2 + i32::from(d)
        }),
        (format!("either({a}, {b})"), |[a, b, ..]| a || b),
    ];
    let (text, holds) = dice.pick(&forms);
    let rows = |i: usize| {
        (0..32)
            .filter(|row| holds([0, 1, 2, 3].map(|at| (row >> ((i + picks[at].0) % 5) & 1 == 1) != picks[at].1)))
            .map(|row| 1 << row)
            .sum()
    };
    (text, [0, 1, 2, 3, 4].map(rows))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn conflicts_are_unsatisfiable_and_minimal(mut dice in dice(400), engine in select(ENGINES)) {
        let statements = dice.several(2, 9, |dice| (dice.below(5), dice.below(3), constraint(dice)));
        let mut text = String::from("viewpoint: var x[5]; predicates: either(var a, var b) { a | b; } constraints: !x[0] @ 1;\n");
        let mut possible = u32::MAX;
        for (first, more, (constraint, rows)) in &statements {
            let last = (first + more).min(4);
            text += &format!("forall(i in {first}..{last}) {{ {constraint}; }};\n");
            possible = rows[*first..=last].iter().fold(possible, |all, rows| all & rows);
        }
        let report = with_job(&text, Budget::default(), |job| job.explain(&options(1, engine, 0)));
        assert_eq!(report.status, if possible == 0 { Status::Unsatisfiable } else { Status::Satisfiable }, "{text}");
        assert_eq!(report.conflict.as_ref().map(|conflict| conflict.minimal), (possible == 0).then_some(true));

        let file = SourceFile::new("m.bup", &*text);
        let rows = |member: &gos_solve::Origin| {
            let (span, bindings) = member.calls.first().map_or((member.span, &member.bindings), |call| (call.span, &call.bindings));
            statements[file.line_column(span.range.start()).0 - 2].2.1[bindings[0].value.as_u64().unwrap() as usize]
        };
        if let Some(conflict) = &report.conflict {
            let members: Vec<_> = conflict.members.iter().map(rows).collect();
            let without = |dropped| (0..members.len()).filter(|&at| at != dropped).fold(u32::MAX, |all, at| all & members[at]);
            assert_eq!(without(members.len()), 0, "{text}");
            assert!((0..members.len()).all(|dropped| without(dropped) != 0), "{text}");
        }
    }
}

fn check(model: &str, expected: Expect) {
    let text = with_job(model, Budget::default(), |job| {
        job.conflict_text(&job.explain(&Options::default()).conflict.unwrap())
    });
    expected.assert_eq(&text);
}

#[test]
fn members_show_their_values_and_their_calls() {
    check(
        "entities: Team { param int size := 2; var works[3]; constraints: EK(works, size); };
viewpoint: Team teams[2]; var free; var int n in 0..5;
predicates: apart(var a[], var b[]) { forall(d in 0..length(a) - 1) { !a[d] | /* both */ !b[d]; }; }
constraints: free; n > 1;
forall(i in 0..0) { apart(teams[i].works, teams[i + 1].works); };",
        expect![[r#"
            These 5 constraints cannot hold together. Drop any one, and the others can:

            m.bup:1:66: EK(works, size);
                EK(teams[0].works, 2)  (record = teams[0])
                EK(teams[1].works, 2)  (record = teams[1])

            m.bup:3:71: !a[d] | !b[d];
                !teams[0].works[0] | !teams[1].works[0]  (a = teams[0].works, b = teams[1].works, d = 0)
                    called from m.bup:5:21: apart(teams[i].works, teams[i + 1].works);  (i = 0)
                !teams[0].works[1] | !teams[1].works[1]  (a = teams[0].works, b = teams[1].works, d = 1)
                    called from m.bup:5:21: apart(teams[i].works, teams[i + 1].works);  (i = 0)
                !teams[0].works[2] | !teams[1].works[2]  (a = teams[0].works, b = teams[1].works, d = 2)
                    called from m.bup:5:21: apart(teams[i].works, teams[i + 1].works);  (i = 0)
        "#]],
    );
    check(
        "viewpoint: var x[3]; constraints: forall(i in 1..1) { EK([x[j] | j in i..2 * i], i > 0 ? 3 : 1 / 0); };",
        expect![[r#"
            This cannot hold, even on its own:

            m.bup:1:55: EK([x[j] | j in i..2 * i], i > 0 ? 3 : 1 / 0);
                EK([x[1], x[2]], 3)  (i = 1)
        "#]],
    );
}

#[test]
fn an_empty_domain_and_an_undefined_objective_are_named() {
    check(
        "viewpoint: var a; var int n in 1..0; constraints: a;",
        expect![[r#"
            This cannot hold, even on its own:

            m.bup:1:19: var int n in 1..0;
        "#]],
    );
    check(
        "viewpoint: var int n in 0..3; constraints: n < 1; minimize 6 / n;",
        expect![[r#"
            These 2 constraints cannot hold together. Drop any one, and the others can:

            m.bup:1:44: n < 1;

            m.bup:1:51: minimize 6 / n;

            This domain takes part:

            m.bup:1:12: n in 0..3
        "#]],
    );
}

#[test]
fn two_equal_givens_read_as_those_and_their_rule() {
    let rules = include_str!("../../../examples/sudoku.bup");
    let puzzle: serde_json::Value = serde_json::from_str(include_str!("../../../examples/sudoku.json")).unwrap();
    let given: Vec<Vec<i64>> = serde_json::from_value(puzzle["given"].clone()).unwrap();
    for (row, column) in
        (0..81).map(|cell| (cell / 9, cell % 9)).filter(|&(row, column)| given[row][column] == 0).step_by(3)
    {
        let Some(&digit) = given[row].iter().find(|&&digit| digit != 0) else { continue };
        let mut wrong = given.clone();
        wrong[row][column] = digit;
        let model = rules.replace("int given[][];", &format!("int given[9][9] := {wrong:?};"));
        let members =
            with_job(&model, Budget::default(), |job| job.explain(&Options::default())).conflict.unwrap().members;
        let texts: Vec<_> = members.iter().map(|member| &*member.text).collect();
        assert!(texts.len() == 3 && texts.contains(&&*format!("holds[{row}][{column}][{}]", digit - 1)), "{texts:?}");
        assert!(texts[2].starts_with("EO("), "{texts:?}");
    }
}
