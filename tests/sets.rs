//! Sets and rules in the commands besides `solve`.

mod support;

use expect_test::expect;
use support::run;

const SETS: &str = "viewpoint: enum Day := [mon, tue, wed]; var set off[2] in Day;
constraints:
    forall(own in off) { length(own) == 1; wed in own; };
    forall(i in 0..1) { subset(off[i], union(off[1 - i], [mon])); };
";

fn printed(model: &str, arguments: &[&str]) -> String {
    let files = [
        ("m.bup", model),
        ("s.json", r#"{"off": [["wed"], ["tue", "wed"]]}"#),
        ("t.json", r#"{"off": [["sun"], null]}"#),
    ];
    let run = run(&files, &[&arguments[..1], &["m.bup"], &arguments[1..]].concat());
    run.stdout + &run.stderr
}

#[test]
fn an_element_of_a_set_is_named_as_a_model_would_ask_for_it() {
    expect![[r#"
        s SATISFIABLE

        mon in off[0] = false
        tue in off[0] = false
        wed in off[0] = true
        mon in off[1] = false
        tue in off[1] = false
        wed in off[1] = true
    "#]]
    .assert_eq(&printed(SETS, &["deduce"]));
    assert!(printed(SETS, &["cnf", "--comments"]).starts_with("c 1 mon in off[0]\n"));
}

#[test]
fn a_conflict_names_the_sets() {
    expect![[r#"
        s UNSATISFIABLE

        These 3 constraints cannot hold together. Drop any one, and the others can:

        m.bup:3:26: length(own) == 1;
            length(off[1]) == 1  (own = off[1])

        m.bup:3:44: wed in own;
            wed in off[1]  (own = off[1])

        <assumption 1>: tue in off[1]
    "#]]
    .assert_eq(&printed(SETS, &["explain", "--assume", "tue in off[1]"]));
}

#[test]
fn a_solution_lists_the_elements_of_each_set() {
    expect![[r#"
        s UNSATISFIABLE

        The values break 2 constraints:

        m.bup:3:26: length(own) == 1;
            length(off[1]) == 1  (own = off[1])

        m.bup:4:25: subset(off[i], union(off[1 - i], [mon]));
            subset(off[1], union(off[0], [mon]))  (i = 1)
    "#]]
    .assert_eq(&printed(SETS, &["verify", "s.json"]));
    assert!(
        printed(SETS, &["verify", "t.json"])
            .contains("`off[0]` has an element that is \"sun\", which is no member of `Day`")
    );
}

#[test]
fn a_set_that_no_constraint_uses_is_named_whole() {
    let model = "viewpoint: var set s[3] in 1..9; constraints: 5 in s[0]; s[1] != [];";
    assert!(printed(model, &["check"]).contains("`s[2]` is in no constraint"));
}

#[test]
fn a_phrase_is_one_member_of_a_conflict_and_the_domain_of_an_attribute_may_take_part() {
    let model = "viewpoint: var int word[3] in 0..1;
predicates: rule ones(n in 0..2) := [] { n == 0; } | [let bit] ones(n - bit);
constraints: phrase(word, ones(sum(word))); word[0] + word[1] == 2; word[2] == 1;";
    expect![[r#"
        s UNSATISFIABLE

        These 3 constraints cannot hold together. Drop any one, and the others can:

        m.bup:3:14: phrase(word, ones(sum(word)));

        m.bup:3:45: word[0] + word[1] == 2;

        m.bup:3:69: word[2] == 1;

        This domain takes part:

        m.bup:2:23: n in 0..2
    "#]]
    .assert_eq(&printed(model, &["explain"]));
}
