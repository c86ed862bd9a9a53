//! Views in JSON, in the terminal and in a report.

mod support;

use std::process::Command;

use expect_test::expect;
use serde_json::{Value, json};
use support::{files_in, folder, repository, run, run_in};

const EVERY_KIND: &str = r#"viewpoint: enum Crew := [red, blue]; var int word[2] in 0..1; var on;
predicates: rule one(c in Crew) := [1] { c == blue; }; rule none := []; rule start := [0] none one(let _c);
constraints: phrase(word, start); on;
output:
    view "Grid" { cell(red, 0, on); cell(blue, 2, "text"); cell(blue, 0, -7); };
    view "Chart" { bar("a", 0, 3, red); bar("a", 2, 2, blue); bar(true, 4, 0, 1); };
    view "Boxes" { box(0, 0, 2, 2, red); box(2, 1, 1, 1, 5); };
    view "Graph" { node(red, on); node(blue, 3); edge(red, blue); arrow(blue, "other"); };
    view "Map" { node(1, "", 0, 0); node(2, "", 3, 4); arrow(1, 2); };
    view "Tree" { derivation(word); };
    view "None" { derivation([1, 1]); };
"#;

/// Each element of the page's pictures as its tag and its own text, by an XML parser.
fn elements(page: &str) -> Vec<(String, String)> {
    let script = "import json, re, sys, xml.etree.ElementTree as tree
pictures = re.findall('<svg.*?</svg>', open('page.html', encoding='utf-8').read(), re.S)
json.dump([[e.tag.split('}')[1], e.text or ''] for p in pictures for e in tree.fromstring(p).iter()], sys.stdout)";
    let place = folder(&[("page.html", page)]);
    let output = Command::new("python3").args(["-c", script]).current_dir(&place).output();
    let run = support::Run::from(output.expect("python3 is needed"));
    serde_json::from_value(run.json()).unwrap()
}

fn texts<'e>(elements: &'e [(String, String)], tag: &str) -> Vec<&'e str> {
    elements.iter().filter(|(own, _)| own == tag).map(|(_, text)| text.as_str()).collect()
}

fn report(files: &[(&str, &str)], options: &[&str]) -> (support::Run, String) {
    let folder = folder(files);
    let names = Vec::from_iter(files.iter().map(|file| file.0));
    let run = run_in(folder.path(), &[&["solve"], &names[..], &["--report", "page.html"], options].concat());
    (run, std::fs::read_to_string(folder.path().join("page.html")).unwrap_or_default())
}

#[test]
fn each_kind_of_mark_has_its_fields() {
    let answer = run(&[("m.bup", EVERY_KIND)], &["solve", "m.bup", "--format", "json"]).json();
    assert_eq!(answer["solutions"][0]["output"], "");
    let views = answer["solutions"][0]["views"].as_array().unwrap();
    expect![[r#"
        {"title":"Grid","kind":"grid","marks":[{"row":"red","column":0,"value":true},{"row":"blue","column":2,"value":"text"},{"row":"blue","column":0,"value":-7}]}
        {"title":"Chart","kind":"gantt","marks":[{"row":"a","start":0,"length":3,"value":"red"},{"row":"a","start":2,"length":2,"value":"blue"},{"row":true,"start":4,"length":0,"value":1}]}
        {"title":"Boxes","kind":"boxes","marks":[{"x":0,"y":0,"width":2,"height":2,"value":"red"},{"x":2,"y":1,"width":1,"height":1,"value":5}]}
        {"title":"Graph","kind":"graph","marks":[{"name":"red","value":true},{"name":"blue","value":3},{"from":"red","to":"blue"},{"from":"blue","to":"other","arrow":true}]}
        {"title":"Map","kind":"graph","marks":[{"name":1,"value":"","x":0,"y":0},{"name":2,"value":"","x":3,"y":4},{"from":1,"to":2,"arrow":true}]}
        {"title":"Tree","kind":"tree","marks":[{"parent":null,"start":0,"length":2,"value":"start","rule":"start","attributes":[]},{"parent":0,"start":0,"length":1,"value":0},{"parent":0,"start":1,"length":0,"value":"none","rule":"none","attributes":[]},{"parent":0,"start":1,"length":1,"value":"one(blue)","rule":"one","attributes":["blue"]},{"parent":3,"start":1,"length":1,"value":1}]}
        {"title":"None","kind":"tree","marks":[],"note":"No phrase derived [1, 1] in this solution."}
    "#]].assert_eq(&String::from_iter(views.iter().map(|view| format!("{view}\n"))));
}

#[test]
fn each_kind_is_drawn_as_text() {
    expect![[r#"
        s SATISFIABLE


        Grid
                 0    1    2
         red     #    .    .
        blue    -7    . text

        Chart
        true                                                                          |
        a     [red=================================================]
                                                  [blue==============================]
              0                 1                 2                 3                 4

        Boxes
          0   1   2   3
        0 ┌───────┐
          │       │
        1 │  red  ├───┐
          │       │ 5 │
        2 └───────┴───┘

        Graph
        red (true)  -- blue
        blue (3)    -- red  -> other
        other

        Map
        1  -> 2
        2

        Tree
        start
        ├ 0
        ├ none
        └ one(blue)
          └ 1

        None
        No phrase derived [1, 1] in this solution.
    "#]]
    .assert_eq(&run(&[("m.bup", EVERY_KIND)], &["solve", "m.bup", "--views"]).stdout);
}

#[test]
fn each_mark_of_each_example_has_a_tooltip_and_is_drawn_the_same_each_time() {
    let mut drawn = 0;
    for path in files_in("examples", "bup") {
        let [model, data] = ["bup", "json"].map(|ending| std::fs::read_to_string(path.with_extension(ending)).unwrap());
        let files = [("m.bup", &*model), ("d.json", &*data)];
        let (run, page) = report(&files, &["--format", "json"]);
        let Some(views) = run.json()["solutions"][0]["views"].as_array().cloned() else { continue };
        let marks: usize = views.iter().map(|view| view["marks"].as_array().unwrap().len()).sum();
        assert!(marks > 0 && texts(&elements(&page), "title").len() == marks, "{}", path.display());
        assert_eq!(page, report(&files, &[]).1);
        drawn += 1;
    }
    assert_eq!(drawn, 12);
}

#[test]
fn the_sudoku_is_drawn_as_it_is_printed() {
    let answer =
        run_in(repository(), &["solve", "examples/sudoku.bup", "examples/sudoku.json", "--format", "json"]).json();
    let solution = &answer["solutions"][0];
    let drawn = solution["views"][0]["marks"].as_array().unwrap().iter().map(|mark| mark["value"].to_string());
    assert_eq!(Vec::from_iter(drawn), Vec::from_iter(solution["output"].as_str().unwrap().split_whitespace()));
}

#[test]
fn text_stays_text() {
    let name = "</text></pre><script>&\"'";
    let model = r#"viewpoint: enum Name; constraints: output: Name;
        let n := Name[0]; view "" ++ n { cell(n, n, n); cell(Name[1], Name[2], 1); }; view "b" { bar(n, 0, 9, n); };
        view "c" { box(0, 0, 9, 9, n); }; view "d" { node(n, n); arrow(n, Name[1]); node(Name[2], ""); };"#;
    let data = json!({"Name": [name, "a\ns UNSATISFIABLE\u{1b}[2J\u{0}\u{ffff}", "s SATISFIABLE"]}).to_string();
    let (run, page) = report(&[("m.bup", model), ("d.json", &data)], &["--views"]);
    assert!(!page.contains("<script") && page.matches("</pre>").count() == 1, "{page}");
    assert!(texts(&elements(&page), "title").contains(&&*format!("{name}, {name}: {name}")));
    let (_, views) = run.stdout.split_once(&format!("\n{name}\n")).unwrap();
    assert!(views.lines().all(|line| !line.starts_with("s ") && !line.contains(char::is_control)), "{views}");
}

#[test]
fn extreme_places_are_drawn() {
    let model = "viewpoint: param int m := 9223372036854775807; constraints: output:
        view \"a\" { cell(m, -m - 1, m); cell(-m - 1, m, 0); }; view \"b\" { bar(0, m, m, 0); bar(0, -m - 1, 0, 0); };
        view \"c\" { box(m, m, m, m, 0); box(-m - 1, -m - 1, m, m, 1); box(0, 0, 0, 0, 2); };
        view \"d\" { node(0, 0, m, m); node(1, 1, -m - 1, m); node(2, 2, m, m); arrow(0, 2); arrow(1, 1); };
        view \"e\" { bar(0, m, 0, 0); }; view \"f\" { edge(0, 0); };";
    let (run, page) = report(&[("m.bup", model)], &["--views"]);
    assert_eq!((run.status, texts(&elements(&page), "title").len()), (0, 16), "{run:?}");
    assert!(!page.contains("NaN") && !page.contains("inf"));
}

#[test]
fn a_view_with_too_many_marks_says_so() {
    let model = "viewpoint: constraints: output: \"done\";
        view \"Huge\" { forall(r in 0..1000000000, c in 0..1000000000) { cell(r, c, 0); }; };
        view \"Wide\" { forall(i in 0..1000) { edge(i, i + 1); }; };";
    let (run, page) = report(&[("m.bup", model)], &["--format", "json"]);
    let huge: &Value = &run.json()["solutions"][0]["views"][0];
    assert_eq!(huge["note"], "This view has more than 50000 marks, which is too many to draw.");
    assert!(huge["marks"] == json!([]) && page.contains("too many to draw") && page.contains("too many to lay out"));
}

#[test]
fn an_error_in_a_view_names_its_place_and_writes_no_report() {
    let model =
        "viewpoint: var x[2]; constraints: output: view \"a\" { forall(i in 0..1) { bar(0, 0, i - 1, x[i]); }; };";
    let (run, page) = report(&[("m.bup", model)], &[]);
    assert!(run.status == 1 && run.stderr.contains("cannot be negative, and this is -1 when i = 0") && page.is_empty());
}

#[test]
fn a_report_has_the_conflict_and_never_replaces_an_input() {
    let model = "viewpoint: var a; constraints: a :: \"<yes>\"; !a;";
    let (run, page) = report(&[("m.bup", model)], &[]);
    assert!(run.status == 0 && page.contains(">Unsatisfiable<") && page.contains("&lt;yes&gt;"), "{page}");
    let run = support::run(&[("m.bup", model)], &["solve", "m.bup", "--report", "m.bup"]);
    assert!(run.status == 1 && run.stderr.contains("it is one of the inputs"));
}

#[test]
fn equal_words_get_their_own_derivations() {
    let model = "viewpoint: var int a[1] in 1..1; var int b[1] in 1..1;
        predicates: rule left := [1]; rule right := [1];
        constraints: phrase(a, left); phrase(b, right); output: view \"b\" { derivation(b); };";
    assert!(run(&[("m.bup", model)], &["solve", "m.bup", "--views"]).stdout.ends_with("b\nright\n└ 1\n"));
}
