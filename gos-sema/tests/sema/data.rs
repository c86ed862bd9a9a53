//! Reading the data file.

use std::path::PathBuf;

use expect_test::{Expect, expect};
use gos_sema::{Budget, SourceFile, bind, default_data_files};

use crate::support::{analyse, data_report};

const TEAMS: &str = "entities: Team { param int size; param bool away[size]; var works; };
viewpoint: param int n; Team teams[n]; constraints:";

#[track_caller]
fn each_file(model: &str, files: &[&str], expected: Expect) {
    expected.assert_eq(&files.iter().map(|data| data_report(model, Some(data))).collect::<String>());
}

#[test]
fn whole_numbers_are_read_exactly() {
    let analysis = analyse("viewpoint: param int v[8]; param bool t[4]; constraints:");
    let data = r#"{"v": [3.0, 1e3, -0.0, 250E-1, 0.5e1, 9007199254740993.0, -9223372036854775808, 0e999],
                   "t": [true, false, 1, 0]}"#;
    let binding = bind(&analysis, Some(&SourceFile::new("d.json", data)), &Budget::default()).unwrap();
    assert_eq!(binding.instance.unwrap().params, [3, 1000, 0, 25, 5, 9007199254740993, i64::MIN, 0, 1, 0, 1, 0]);
}

#[test]
fn every_wrong_value_is_located() {
    each_file(
        "viewpoint: param int v[7]; param bool t[2]; constraints:",
        &["{\"v\": [2.9, \"2\", null, true,\n[1], 1e19, 1e-400],\n\"t\": [2, {}]}"],
        expect![[r#"
            error[data] d.json:1 `2.9`: `v[0]` must be an int, but is the fraction 2.9
              m.bup:1 `v`: declared here
            error[data] d.json:1 `"2"`: `v[1]` must be an int, but is a string
              m.bup:1 `v`: declared here
            error[data] d.json:1 `null`: `v[2]` must be an int, but is null
              m.bup:1 `v`: declared here
            error[data] d.json:1 `true`: `v[3]` must be an int, but is true
              m.bup:1 `v`: declared here
            error[data] d.json:2 `[1]`: `v[4]` must be an int, but is an array
              m.bup:1 `v`: declared here
            error[data] d.json:2 `1e19`: `v[5]` must be an int, but is 1e19, which does not fit in 64 bits
              m.bup:1 `v`: declared here
            error[data] d.json:2 `1e-400`: `v[6]` must be an int, but is the fraction 1e-400
              m.bup:1 `v`: declared here
            error[data] d.json:3 `2`: `t[0]` must be true, false, 0 or 1, but is 2
              m.bup:1 `t`: declared here
            error[data] d.json:3 `{}`: `t[1]` must be true, false, 0 or 1, but is an object
              m.bup:1 `t`: declared here
        "#]],
    );
}

#[test]
fn an_error_names_the_path() {
    each_file(
        TEAMS,
        &[
            r#"{"n": 2, "teams": [{"size": 0, "away": []}, {"away": []}]}"#,
            r#"{"n": 1, "teams": [{"size": 2, "away": [0]}]}"#,
            r#"{"n": 1, "teams": [{"size": 1, "away": true}]}"#,
            r#"{"n": 1, "teams": [7]}"#,
            "{\"n\": 0,\n\"n\": 0, \"teams\": []}",
            r#"{"n": -1, "teams": []}"#,
            r#"{"n": 1, "teams": [{"size": -1, "away": []}]}"#,
            r#"{"n": 1e12, "teams": []}"#,
            r#"{"teams": [1, 2]}"#,
            "[]",
        ],
        expect![[r#"
            error[data] m.bup:1 `size`: the data has no `teams[1].size`
              d.json:1 `{`: it belongs in this object
            error[data] d.json:1 `[0]`: `teams[0].away` has 1 element, but its size is 2
              m.bup:1 `away`: declared here
            error[data] d.json:1 `true`: `teams[0].away` must be an array of 1 element, but is true
              m.bup:1 `away`: declared here
            error[data] d.json:1 `7`: `teams[0]` must be an object, but is 7
              m.bup:2 `teams`: declared here
            error[data] d.json:2 `"n"`: the key `n` is repeated
              d.json:1 `"n"`: first given here
            error[index] m.bup:2 `n`: a size cannot be negative, and this is -1
            error[index] m.bup:1 `size`: a size cannot be negative, and this is -1 when the record is teams[0]
            error[limit] m.bup:2 `Team teams[n];`: this has more than 30000000 elements
              note: if that is intended, raise the limit with `--max-elements`
            error[data] m.bup:2 `n`: the data has no `n`
              d.json:1 `{`: it belongs in this object
            error[data] d.json:1 `[]`: the data must be an object, but is an array
        "#]],
    );
}

#[test]
fn surplus_data_is_a_warning() {
    each_file(
        TEAMS,
        &[r#"{"n": 1, "title": [null, 1.5], "teams": [{"size": 1, "away": [0, 1, "x"], "works": true}]}"#],
        expect![[r#"
            warning[unused] d.json:1 `"title"`: the model has no param `title`
            warning[data] d.json:1 `1, "x"`: `teams[0].away` has 3 elements, but its size is 1; the rest is ignored
              m.bup:1 `away`: declared here
            warning[unused] d.json:1 `"works"`: the key `teams[0].works` is ignored, because it is a variable
              m.bup:2 `teams`: declared here
        "#]],
    );
}

#[test]
fn malformed_json_is_explained() {
    each_file(
        "viewpoint: param int n; constraints:",
        &[
            "",
            "{\"n\": 1",
            "{\"n\": 1,\n}",
            "{\n// note\n}",
            "{'n': 1}",
            "{“n”: 1}",
            "{\"n\": True}",
            "{\"é\": 1 2}",
            "{} {}",
        ],
        expect![[r#"
            error[data] d.json:1 ``: the data is not valid JSON: the file is empty; it should hold one object, such as `{"n": 3}`
            error[data] d.json:1 `1`: the data is not valid JSON: it ends before every bracket and string is closed
            error[data] d.json:2 `}`: the data is not valid JSON: JSON allows no comma after the last element
            error[data] d.json:2 `/`: the data is not valid JSON: JSON has no comments
            error[data] d.json:1 `'`: the data is not valid JSON: JSON strings use double quotes
            error[data] d.json:1 `“`: the data is not valid JSON: this is a curly quote; JSON needs a plain `"`
            error[data] d.json:1 `True`: the data is not valid JSON: `true` and `false` are lower case
            error[data] d.json:1 `2`: the data is not valid JSON: expected `,` or `}`
            error[data] d.json:1 `{`: the data is not valid JSON: a second value starts here; the file must hold one object
        "#]],
    );
}

#[test]
fn a_byte_order_mark_is_skipped() {
    each_file(
        "viewpoint: param int n; constraints:",
        &["\u{FEFF}{\"n\": 0.5}", "\u{FEFF}{\"n\": x}"],
        expect![[r#"
            error[data] d.json:1 `0.5`: `n` must be an int, but is the fraction 0.5
              m.bup:1 `n`: declared here
            error[data] d.json:1 `x`: the data is not valid JSON: `x` is not a value; JSON has no names, and a string needs double quotes
        "#]],
    );
}

#[test]
fn only_params_need_data() {
    assert_eq!(data_report("entities: Lamp { var on; }; viewpoint: Lamp lamps[2]; constraints:", None), "");
    expect![[r#"
        error[data] m.bup:2 `n`: `n` needs a value, and there is no data file: create one, or give the value here with `:=`
        error[data] m.bup:2 `teams`: `teams` needs a value, and there is no data file: create one, or give the value here with `:=`
    "#]]
    .assert_eq(&data_report(TEAMS, None));
}

#[test]
fn an_undeclared_key_may_nest_to_any_depth() {
    let data = format!("{{\"deep\": {}{}}}", "[".repeat(100_000), "]".repeat(100_000));
    each_file(
        "viewpoint: constraints:",
        &[&data],
        expect![[r#"
        warning[unused] d.json:1 `"deep"`: the model has no param `deep`
    "#]],
    );
}

#[test]
fn domains_and_definitions() {
    each_file(
        "viewpoint: param int n in 1..9; param int v[2] := 1..n; constraints:",
        &[r#"{"n": 10}"#, r#"{"n": 3}"#, r#"{"n": 2, "v": 0}"#],
        expect![[r#"
            error[data] d.json:1 `10`: `n` must be in 1..9, but is 10
              m.bup:1 `n`: declared here
            error[index] m.bup:1 `1..n`: `v` needs 2 elements here, but the list has 3
            warning[unused] d.json:1 `"v"`: the key `v` is ignored, because the model defines it
        "#]],
    );
}

#[test]
fn a_model_names_its_data_in_comments() {
    let files = |text| default_data_files(&SourceFile::new("models/m.bup", text));
    assert_eq!(files("/* data: a.json */ // no data: b.json"), [PathBuf::from("models/m.json")]);
    assert_eq!(files("// data: a.json\n//data: b c.json\n"), ["models/a.json", "models/b c.json"].map(PathBuf::from));
}
