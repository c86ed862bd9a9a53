//! Data that is nearly JSON.

use expect_test::{Expect, expect};
use gos_sema::{Budget, SourceFile, bind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::analyse;

/// The text that is blamed and the cause, unless `data` is JSON.
fn refusal(data: &str) -> Option<(String, String)> {
    let file = SourceFile::new("d.json", data);
    let binding = bind(&analyse("viewpoint: constraints:"), Some(&file), &Budget::default()).unwrap();
    let error = binding.diagnostics.first()?;
    let cause = error.message.strip_prefix("the data is not valid JSON: ")?;
    Some((data[error.span.range].to_owned(), cause.to_owned()))
}

#[track_caller]
fn files(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        let (blamed, cause) = refusal(text).unwrap();
        shown += &format!("{} => {}: {cause}\n", text.replace('\n', "⏎").replace('\t', "⇥"), blamed.escape_debug());
    }
    expected.assert_eq(&shown);
}

/// Each has the same cause wherever it stands as a value.
#[track_caller]
fn values(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        let found = refusal(&format!("{{\"n\": {text}}}")).unwrap();
        for data in [format!("{{\"é\\\"[\": [1,{text},2]}}"), format!("\u{FEFF}{{\r\n\"n\":\n{text}\n}}")] {
            assert_eq!(refusal(&data).as_ref(), Some(&found), "{data}");
        }
        shown += &format!("{}: {}\n", found.0.escape_debug(), found.1);
    }
    expected.assert_eq(&shown);
}

#[test]
fn words_of_other_languages() {
    values(
        &["NaN", "nan", "NA", "Infinity", "-Infinity", "-inf", "None", "NULL", "nil", "undefined", "True", "FALSE"],
        expect![[r#"
            NaN: JSON has no `NaN`, which marks a missing number; put an int in its place
            nan: JSON has no `nan`, which marks a missing number; put an int in its place
            NA: JSON has no `NA`, which marks a missing number; put an int in its place
            Infinity: JSON has no `Infinity`; put a finite bound in its place
            -Infinity: JSON has no `-Infinity`; put a finite bound in its place
            -inf: JSON has no `-inf`; put a finite bound in its place
            None: JSON has no `None`; a param needs an int or a bool
            NULL: JSON has no `NULL`; a param needs an int or a bool
            nil: JSON has no `nil`; a param needs an int or a bool
            undefined: JSON has no `undefined`; a param needs an int or a bool
            True: `true` and `false` are lower case
            FALSE: `true` and `false` are lower case
        "#]],
    );
    values(
        &["tRue", "no", "t", "red", "'a'", "‘a’", "`a`", "np.int64(3)", "array2d(1..2, [])", "(1, 2)"],
        expect![[r#"
            tRue: `true` and `false` are lower case
            no: `no` is not a value; JSON has no names, and a string needs double quotes
            t: `t` is not a value; JSON has no names, and a string needs double quotes
            red: `red` is not a value; JSON has no names, and a string needs double quotes
            \': JSON strings use double quotes
            ‘: this is a curly quote; JSON needs a plain `"`
            `: JSON strings use double quotes, not backticks
            np.int64: JSON has no calls such as `np.int64(…)`; write the values
            array2d: JSON has no calls such as `array2d(…)`; write the values
            (: a JSON array is written `[1, 2]`, and a table `[[1, 2], [3, 4]]`
        "#]],
    );
}

#[test]
fn numbers_in_other_notations() {
    values(
        &[
            "+1",
            "007",
            "-01",
            ".5",
            "1.",
            "0x1F",
            "1_000",
            "10L",
            "1..3",
            "\u{200B}1",
            "−1",
            "1/2",
            "2*3",
            "2 ^ 8",
            "...",
            "…",
            "-",
        ],
        expect![[r#"
            +1: `+1` is not a JSON number; leave out the `+`
            007: `007` is not a JSON number; leave out the leading zeros
            -01: `-01` is not a JSON number; leave out the leading zeros
            .5: `.5` is not a JSON number; a point needs a digit on each side
            1.: `1.` is not a JSON number; a point needs a digit on each side
            0x1F: `0x1F` is not a JSON number; write it in plain decimal digits
            1_000: `1_000` is not a JSON number; write it in plain decimal digits
            10L: `10L` is not a JSON number; write it in plain decimal digits
            1..3: JSON has no ranges; list the values, as in `[1, 2, 3]`
            \u{200b}: this is the invisible character U+200B
            −: this is a typographic dash; JSON needs a plain `-`
            /: JSON has no arithmetic; write the result
            *: JSON has no arithmetic; write the result
            ^: JSON has no arithmetic; write the result
            ...: an ellipsis stands for values that are left out; write them all
            …: an ellipsis stands for values that are left out; write them all
            -: `-` is not a JSON number; write it in plain decimal digits
        "#]],
    );
}

#[test]
fn wrappers_and_other_formats() {
    files(
        &[
            "```json\n{\"n\": 1}\n```\n",
            "Here is the data:\n\n```\n{\"n\": 1}\n```",
            "# Data\n~~~\n{\"n\": 1}\n~~~",
            "{\"n\": 1}\n```",
            "Here is the data: {\"n\": 1}",
            "{\"n\": 1}\nThat is all.",
            "n = 3;\nw = [1, 2];",
            "% sizes\nsize=3;",
            "n: 3\nw:\n  - 1",
            "---\nn: 3",
            "<data/>",
            "name,weight\na,1",
            "1 2\n3 4",
            "\"n\": 3",
            "// A model.\nviewpoint: var x;",
            "{\"n\": 1}\n{\"n\": 2}",
        ],
        expect![[r#"
            ```json⏎{"n": 1}⏎```⏎ => ```: this is a Markdown code fence; keep only the JSON between the fences
            Here is the data:⏎⏎```⏎{"n": 1}⏎``` => ```: this is a Markdown code fence; keep only the JSON between the fences
            # Data⏎~~~⏎{"n": 1}⏎~~~ => ~~~: this is a Markdown code fence; keep only the JSON between the fences
            {"n": 1}⏎``` => `: this is a Markdown code fence; keep only the JSON
            Here is the data: {"n": 1} => Here: there is text before the opening `{`
            {"n": 1}⏎That is all. => T: there is text after the end of the JSON
            n = 3;⏎w = [1, 2]; => n: this is an assignment, as in MiniZinc's .dzn files; the data is one object, such as `{"n": 3}`
            % sizes⏎size=3; => size: this is an assignment, as in MiniZinc's .dzn files; the data is one object, such as `{"n": 3}`
            n: 3⏎w:⏎  - 1 => n: this looks like YAML; the data is one object, such as `{"n": 3}`
            ---⏎n: 3 => -: this looks like YAML; the data is one object, such as `{"n": 3}`
            <data/> => <: this looks like XML or a web page; the data is one object, such as `{"n": 3}`
            name,weight⏎a,1 => name: this looks like a table or plain text; the data is one object, such as `{"n": 3}`
            1 2⏎3 4 => 1: this looks like a table or plain text; the data is one object, such as `{"n": 3}`
            "n": 3 => \": the keys need a `{` before them and a `}` after them
            // A model.⏎viewpoint: var x; => viewpoint: this is a BUP model; the data is one object, such as `{"n": 3}`
            {"n": 1}⏎{"n": 2} => {: a second value starts here; the file must hold one object
        "#]],
    );
}

#[test]
fn keys_strings_and_punctuation() {
    files(
        &[
            "{n: 1}",
            "{\"n\": 1, size: 2}",
            "{1: 2}",
            "{\"n\": {1, 2}}",
            "{\"n\": 1,000}",
            "{\"n\" = 1}",
            "{\"n\": 1; \"m\": 2}",
            "{\"n\": 1 /* one */}",
            "# sizes\n{\"n\": 1}",
            "{\"n\": [| 1, 2 |]}",
            "{\"n\": [1,, 2]}",
            "{\"n\": }",
            "{\"n\": [1}",
            "{\"n\": 1]",
            "{\"n\": [1, \"m\": 2}",
            "{\"n\": 1}}",
            "{\"n\": 1\n\"m\": 2}",
            "{\"n\": [1 2]}",
            "{\"n: 1,\n\"m\": 2}",
            "{\"n\": \"a\tb\"}",
            "{\"n\": \"C:\\data\"}",
            "{\"n\": \"it\\'s\"}",
        ],
        expect![[r#"
            {n: 1} => n: a key needs double quotes: `"n"`
            {"n": 1, size: 2} => size: a key needs double quotes: `"size"`
            {1: 2} => 1: a key needs double quotes: `"1"`
            {"n": {1, 2}} => 1: a key belongs here; a list needs `[` and `]`, and a number has no `,` in it
            {"n": 1,000} => 000: a key belongs here; a list needs `[` and `]`, and a number has no `,` in it
            {"n" = 1} => =: JSON has `:` between a key and its value
            {"n": 1; "m": 2} => ;: JSON has `,` between values, not `;`
            {"n": 1 /* one */} => /: JSON has no comments
            # sizes⏎{"n": 1} => #: JSON has no comments
            {"n": [| 1, 2 |]} => |: a JSON array is written `[1, 2]`, and a table `[[1, 2], [3, 4]]`
            {"n": [1,, 2]} => ,: a value is missing before this
            {"n": } => }: a value is missing before this
            {"n": [1} => }: a `[` is still open, and needs its `]`
            {"n": 1] => ]: a `{` is still open, and needs its `}`
            {"n": [1, "m": 2} => :: a key cannot be in an array; is a `]` missing before it?
            {"n": 1}} => }: this bracket closes nothing
            {"n": 1⏎"m": 2} => \": expected `,` or `}`
            {"n": [1 2]} => 2: expected `,` or `]`
            {"n: 1,⏎"m": 2} => \": this string is not closed on its line
            {"n": "a⇥b"} => \": this string holds a tab or a control character; write a tab as `\t`
            {"n": "C:\data"} => d: this is not an escape that JSON has; write a backslash as `\\`
            {"n": "it\'s"} => \': this is not an escape that JSON has; write a backslash as `\\`
        "#]],
    );
}

const PIECES: &[&str] = &[
    "{", "}", "[", "]", "\"", "\"n\"", ":", ",", " ", "\n", "\r", "\t", "\\", "\\u", "1", "0", "-", ".", "e", "n",
    "true", "NaN", "é", "😀", "“", "'", "```", "/", "%", "=", "\u{A0}", "{\"n\":",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn exactly_what_is_not_json_is_refused_at_a_place_in_it(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..8),
    ) {
        let data = pieces.concat();
        prop_assert_eq!(refusal(&data).is_some(), serde_json::from_str::<serde::de::IgnoredAny>(&data).is_err());
    }
}
