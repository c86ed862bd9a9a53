//! A common slip is one diagnostic, whose first fix gives the model that was meant.

use crate::support::{accepts, analyse, applied, model, report, without_unused};

#[track_caller]
fn fixes(written: &str, meant: &str) {
    let analysis = analyse(written);
    let [diagnostic] = &without_unused(&analysis)[..] else { panic!("{written}\n{}", report(&analysis)) };
    let fixed = applied(written, diagnostic.fixes.first().unwrap_or_else(|| panic!("{}", report(&analysis))));
    assert_eq!(fixed, meant);
    accepts(&fixed);
}

#[track_caller]
fn fixes_statement(written: &str, meant: &str) {
    fixes(&model(written), &model(meant));
}

#[test]
fn operators_from_other_languages() {
    fixes_statement("if (n = 0) { a; };", "if (n == 0) { a; };");
    fixes_statement("a || b;", "a | b;");
    fixes_statement("a && b;", "a & b;");
    fixes_statement("a => b;", "a -> b;");
    fixes_statement("a <=> b;", "a <-> b;");
    fixes_statement("~a;", "!a;");
    fixes_statement("a ∧ b;", "a & b;");
    fixes_statement("xs[n mod 2];", "xs[n % 2];");
    fixes_statement("grid[0,1];", "grid[0][1];");
}

#[test]
fn word_operators_on_variables() {
    fixes_statement("a and b and c;", "a & b & c;");
    fixes_statement("flag or b;", "flag | b;");
    fixes_statement("not a;", "!a;");
    fixes_statement("land(xs);", "&&(xs);");
    fixes_statement("lor(xs);", "||(xs);");
}

#[test]
fn a_negated_comparison_without_parentheses() {
    fixes_statement("if (flag and not n > 0) { a; };", "if (flag and not (n > 0)) { a; };");
    fixes_statement("!n == 1 + 1 | a;", "!(n == 1 + 1) | a;");
}

#[test]
fn less_than_a_negative_number() {
    fixes_statement("if (n<-1) { a; };", "if (n< -1) { a; };");
    fixes_statement("if (n<-n) { a; };", "if (n< -n) { a; };");
    fixes_statement("if (n<-1 or flag) { a; };", "if (n< -1 or flag) { a; };");
    fixes_statement("if (flag and n<-1) { a; };", "if (flag and n< -1) { a; };");
    accepts(&model("a<-1 < n;"));
}

#[test]
fn missing_punctuation() {
    fixes_statement("if (flag) { a; }\nb;", "if (flag) { a; };\nb;");
    fixes_statement("a | b\nc;", "a | b;\nc;");
    fixes_statement("EO(xs;", "EO(xs);");
    fixes("viewpoint: var a\nvar b; constraints: a | b;", "viewpoint: var a;\nvar b; constraints: a | b;");
}

#[test]
fn misspelt_names() {
    fixes_statement("EO(gird[0]);", "EO(grid[0]);");
    fixes_statement("EO(teams[0].wroks);", "EO(teams[0].works);");
    fixes_statement("forall(team in teams) { EO(taem.works); };", "forall(team in teams) { EO(team.works); };");
    fixes_statement("amo(xs);", "AMO(xs);");
    fixes_statement("xs[lenght(xs) - 1];", "xs[length(xs) - 1];");
    fixes_statement("a | True;", "a | true;");
    fixes_statement("AMO(xs) :: lader;", "AMO(xs) :: ladder;");
    fixes_statement("for(x in xs) { x; };", "forall(x in xs) { x; };");
    let with_record = |ty| format!("entities: Lamp {{ var on; }}; viewpoint: {ty} l; constraints: l.on;");
    fixes(&with_record("Lmap"), &with_record("Lamp"));
    let with_call = |name| format!("viewpoint: predicates: nothing() {{ }} constraints: {name}();");
    fixes(&with_call("nothign"), &with_call("nothing"));
}

#[test]
fn an_undeclared_name_is_declared_to_suit_its_use() {
    fixes("viewpoint: var x[n]; constraints:", "viewpoint: param int n; var x[n]; constraints:");
    fixes("viewpoint: constraints: !a;", "viewpoint: var a; constraints: !a;");
    fixes("viewpoint: constraints: if (t) { };", "viewpoint: param bool t; constraints: if (t) { };");
    fixes(
        "viewpoint: // all\n\tvar a;\nconstraints: a | b;",
        "viewpoint: // all\n\tvar b;\n\tvar a;\nconstraints: a | b;",
    );
    fixes("viewpoint:\nconstraints: b;", "viewpoint:\n    var b;\nconstraints: b;");
}

#[test]
fn the_early_dialect() {
    let today = "// a model\nentities: T { var on; };\nviewpoint: param int n; T ts[n % 2];\nconstraints: ts[0].on;";
    let words = [("//", "#"), ("entities", "types"), ("viewpoint", "vars"), ("param", "const"), ("%", "mod")];
    for (new, old) in words {
        fixes(&today.replace(new, old), today);
    }
    let early = words.iter().fold(today.to_owned(), |text, (new, old)| text.replace(new, old));
    let fixed = words.iter().fold(early, |text, _| applied(&text, &analyse(&text).diagnostics[0].fixes[0]));
    assert_eq!(fixed, today);
}

#[test]
fn declarations_and_loops_from_other_languages() {
    fixes("viewpoint: int n; constraints:", "viewpoint: param int n; constraints:");
    fixes("viewpoint: bool b; constraints:", "viewpoint: var bool b; constraints:");
    fixes("viewpoint: param n; constraints:", "viewpoint: param int n; constraints:");
    fixes("viewpoint: param int n = 3; constraints:", "viewpoint: param int n := 3; constraints:");
    fixes("viewpoint: var x[2,3]; constraints:", "viewpoint: var x[2][3]; constraints:");
    fixes("viewpoint var a; constraints:", "viewpoint: var a; constraints:");
    fixes_statement("EO([xs[i] | i in 0..2 if i > 0]);", "EO([xs[i] | i in 0..2 where i > 0]);");
    fixes_statement("a;;", "a;");
}

#[test]
fn no_declaration_is_offered_where_the_use_does_not_tell_the_type() {
    for statement in ["EO(unheard);", "forall(i in unheard) { };", "AMO([a, unheard]);", "!(unheard);"] {
        assert_eq!(without_unused(&analyse(&model(statement)))[0].fixes, [], "{statement}");
    }
}

#[test]
fn warnings() {
    fixes_statement("if (flag or flag and n > 0) { a; };", "if (flag or (flag and n > 0)) { a; };");
    fixes_statement(r#"output: "a\d";"#, r#"output: "a\\d";"#);
}

#[test]
fn spellings_from_other_modelling_languages() {
    fixes_statement("if (n =< 1) { a; };", "if (n <= 1) { a; };");
    fixes_statement("if (n <> 1) { a; };", "if (n != 1) { a; };");
    fixes_statement("ALO([xs[i] for i in 0..1]);", "ALO([xs[i] | i in 0..1]);");
    fixes_statement("minimise sum(xs);", "minimize sum(xs);");
    fixes_statement("maximise a + b;", "maximize a + b;");
    fixes(
        "viewpoint: int x[2] in 0..3; constraints: x[0] > 1;",
        "viewpoint: var int x[2] in 0..3; constraints: x[0] > 1;",
    );
    accepts("viewpoint: var for; var xor; var solve; var minimise; constraints: ALO([for]); xor; solve | minimise;");
}

#[test]
fn a_slip_with_no_sure_repair_gets_advice_and_no_fix() {
    for (statement, advice) in [
        ("exists(i in 0..1) { xs[i]; };", "`||([x[i] | i in 0..2])`"),
        ("0 <= a + b <= 1;", "`a < b & b < c`"),
        ("a xor b;", "`a != b`"),
        ("solve minimize a;", "there is no `solve`"),
        ("a + b in [1, 2];", "`||([x == v | v in values])`"),
        ("a @ 2 :: reify;", "before any `@`"),
        ("sum(i in 0..2)(xs[i]) <= 1;", "`sum([x[i] | i in 0..2])`"),
        ("forall(i, j in 0..1) { grid[i][j]; };", "`i in 0..2, j in 0..2`"),
        ("EK(xs, a + b);", "`sum(xs) == n`"),
        ("xs[a + b];", "only an array of ints"),
        ("xs[xs.size - 1];", "`length(xs)`"),
        ("count(xs, 2);", "include \"std/globals.bup\";"),
        ("a; output: \"n is \" + n;", "`++` joins text"),
    ] {
        let analysis = analyse(&model(statement));
        let [error] = &without_unused(&analysis)[..] else { panic!("{statement}\n{}", report(&analysis)) };
        assert!(error.fixes.is_empty() && report(&analysis).contains(advice), "{statement}\n{}", report(&analysis));
    }
}

#[test]
fn a_declaration_or_an_include_that_lacks_a_word_is_told_which() {
    for (text, advice) in [
        ("viewpoint: var x in 0..3; constraints: x;", "`var int x in 0..9;`"),
        ("viewpoint: predicates: include \"globals.bup\"; constraints:", "std/globals.bup"),
    ] {
        let said = report(&analyse(text));
        assert!(said.contains(advice), "{said}");
    }
}
