//! How each construct is written.

use expect_test::{Expect, expect};
use gos_sema::SourceFile;

const VIEWPOINT: &str = "entities: T { param int s; var w[2]; };
    viewpoint: param int n; param bool p; param int c[n]; var a; var b; var x[n]; var m[n][n]; T g[n];
    var int y in 0..9; var int z in 0..9; var int v[n] in 0..9;
    enum S := [off, early, late]; enum N; var S shift[N]; param text title;";

fn body(model: &str) -> String {
    let analysis = gos_sema::check(SourceFile::new("m.bup", model), &Vec::new());
    let latex = gos_doc::latex(&analysis).unwrap_or_else(|| panic!("{:#?}", analysis.diagnostics));
    latex.split_once("\\begin{document}\n").unwrap().1.into()
}

/// Shows each line of `statements` with its formulas, less the places to break.
fn check(statements: &str, expected: Expect) {
    let mut shown = String::new();
    for statement in statements.lines().map(str::trim) {
        shown += &format!("{statement}\n");
        let body = body(&format!("{VIEWPOINT} constraints: {statement}")).replace("\n  ", " ");
        for line in body.lines().filter_map(|line| line.strip_prefix(r"\formula{")) {
            let formula = line.splitn(3, "}{").last().unwrap().strip_suffix('}').unwrap();
            let words = Vec::from_iter(formula.split_whitespace().filter(|word| !word.starts_with(r"\br")));
            shown += &format!("    {}\n", words.join(" "));
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn logic() {
    check(
        "!(a & b) | ((!a));
        a & b | x[0];
        a <- b & p;
        (a -> b) -> (a <-> b) :: reify;
        !(y < z) | (a == b) | (a != p);
        &&(x) -> ||(m[_][0]);
        a | ||([x[i] | !a | i in 0..n - 1 where i != 2]);
        !&&([a, b]) | not (p or lor([p]));",
        expect![[r#"
            !(a & b) | ((!a));
                \lnot (a \land b) \lor \lnot a
            a & b | x[0];
                (a \land b) \lor x_{0}
            a <- b & p;
                b \land p \rightarrow a
            (a -> b) -> (a <-> b) :: reify;
                (a \rightarrow b) \rightarrow (a \leftrightarrow b)
            !(y < z) | (a == b) | (a != p);
                \lnot (y < z) \lor (a \leftrightarrow b) \lor (a \nleftrightarrow p)
            &&(x) -> ||(m[_][0]);
                \Bigl(\bigwedge_{k} x_{k}\Bigr) \rightarrow \bigvee_{k} m_{k, 0}
            a | ||([x[i] | !a | i in 0..n - 1 where i != 2]);
                a \lor \Bigl(\bigvee_{\substack{i = 0 \\ i \ne 2}}^{n - 1} (x_{i} \lor \lnot a)\Bigr)
            !&&([a, b]) | not (p or lor([p]));
                \lnot (a \land b) \lor \lnot (p \lor p)
        "#]],
    );
}

#[test]
fn arithmetic() {
    check(
        "y - (z - 1) == (y - z) - -1;
        (y + 1) * -z < -(y * z);
        y * z / 2 != y * (z / 2) % n;
        2 * !a + b + (y > 1) >= abs(y - z) + sqrt(n);
        sum(v) * 2 - sum([e + 1 | e in v]) <= max(c) + min(y, length(c));
        n - sum([y, z]) > 2 * sum([y]);
        y == (a ? 1 : p ? 2 : z) + c[p ? 0 : 1];
        y <= (a ? 1 : z);
        v[v[v[y]]] > g[0].s;",
        expect![[r#"
            y - (z - 1) == (y - z) - -1;
                y - (z - 1) = y - z - (-1)
            (y + 1) * -z < -(y * z);
                (y + 1) \cdot (-z) < -(y \cdot z)
            y * z / 2 != y * (z / 2) % n;
                (y \cdot z) \intdiv 2 \ne (y \cdot (z \intdiv 2)) \intrem n
            2 * !a + b + (y > 1) >= abs(y - z) + sqrt(n);
                2 \cdot \iverson \lnot a\closeiverson + b + \iverson y > 1\closeiverson \ge \lvert y - z\rvert + \left\lfloor\sqrt{n}\right\rfloor
            sum(v) * 2 - sum([e + 1 | e in v]) <= max(c) + min(y, length(c));
                \Bigl(\sum_{k} v_{k}\Bigr) \cdot 2 - \sum_{e \in v} (e + 1) \le (\max_{k} c_{k}) + \min(y, \operatorname{len}(c))
            n - sum([y, z]) > 2 * sum([y]);
                n - (y + z) > 2 \cdot y
            y == (a ? 1 : p ? 2 : z) + c[p ? 0 : 1];
                y = \left(\begin{cases} 1 & \text{if } a \\ 2 & \text{if } p \\ z & \text{otherwise} \end{cases}\right) + c_{(\word{if} p \word{then} 0 \word{else} 1)}
            y <= (a ? 1 : z);
                y \le \begin{cases} 1 & \text{if } a \\ z & \text{otherwise} \end{cases}
            v[v[v[y]]] > g[0].s;
                v_{v_{v[y]}} > g_{0}.s
        "#]],
    );
}

#[test]
fn statements() {
    check(
        "EO(m[1]); AMK(g[_].w[0], n) :: sorter; ALO([a, !b]) @ n + 1; EK(g[0].w, 1);
        AMO([!m[i][j] | i in 0..n, j in c where i < j]);
        PB([2, -3], [a, !b], 4); PB(c, [!e | e in x], n);
        all_different([v[i] + i | i in 0..n]);
        forall(i in 1..n, r in m) { if (p) { r[i]; } else if (i > 1) { } else { a; }; };
        maximize y - z; a;",
        expect![[r#"
            EO(m[1]); AMK(g[_].w[0], n) :: sorter; ALO([a, !b]) @ n + 1; EK(g[0].w, 1);
                \sum_{k} m_{1, k} = 1
                \sum_{k} g_{k}.w_{0} \le n\qquad \text{(sorter encoding)}
                a + \iverson \lnot b\closeiverson \ge 1\qquad (\word{soft, weight} n + 1)
                \sum_{k} g_{0}.w_{k} = 1
            AMO([!m[i][j] | i in 0..n, j in c where i < j]);
                \sum_{i = 0}^{n} \sum_{\substack{j \in c \\ i < j}} \iverson \lnot m_{i, j}\closeiverson \le 1
            PB([2, -3], [a, !b], 4); PB(c, [!e | e in x], n);
                2 \cdot a + (-3 \cdot \iverson \lnot b\closeiverson ) \le 4
                \sum_{k} c_{k} \cdot \langle \lnot e \mid e \in x\rangle _{k} \le n
            all_different([v[i] + i | i in 0..n]);
                \operatorname{alldifferent}(\langle v_{i} + i \mid i \in \{0, \dots, n\}\rangle )
            forall(i in 1..n, r in m) { if (p) { r[i]; } else if (i > 1) { } else { a; }; };
                \forall\, i \in \{1, \dots, n\},\; r \in m\colon
                \word{if} p\colon
                r_{i}
                \word{otherwise, if} i > 1\colon
                \mathrm{true}
                \text{otherwise}\colon
                a
            maximize y - z; a;
                a
                \word{maximize} y - z
        "#]],
    );
}

#[test]
fn members_text_and_membership() {
    check(
        r#"forall(i in N, s in early..late where s != late) { shift[i] != s; };
        shift[N["Zoë K"]] in [off, late] | !(y in 1..n) | y in [] | shift[N[title]] == S[0];
        sum([shift[i] == off | i in N]) >= 1 :: "rest for " ++ n + 1 ++ " $" @ 2;
        assert(title != "", "no title");"#,
        expect![[r#"
            forall(i in N, s in early..late where s != late) { shift[i] != s; };
                \forall\, i \in \mathsf{N},\; s \in \{\mathrm{early}, \dots, \mathrm{late}\} \word{where} s \ne \mathrm{late}\colon
                \mathit{shift}_{i} \ne s
            shift[N["Zoë K"]] in [off, late] | !(y in 1..n) | y in [] | shift[N[title]] == S[0];
                \mathit{shift}_{\text{``}\text{Zo\"{e} } \text{K}\text{''}} \in \{\mathrm{off}, \mathrm{late}\} \lor y \notin \{1, \dots, n\} \lor y \in \emptyset \lor \mathit{shift}_{\mathsf{N}_{\mathit{title}}} = \mathsf{S}_{0}
            sum([shift[i] == off | i in N]) >= 1 :: "rest for " ++ n + 1 ++ " $" @ 2;
                \sum_{i \in \mathsf{N}} \iverson \mathit{shift}_{i} = \mathrm{off}\closeiverson \ge 1\qquad \text{``}\text{rest } \text{for } \{n + 1\} \text{ } \text{\texttt{\char36}}\text{''}\qquad (\word{soft, weight} 2)
            assert(title != "", "no title");
                \word{the data must have} \mathit{title} \ne \text{``}\text{''}\qquad (\word{otherwise} \text{``}\text{no } \text{title}\text{''})
        "#]],
    );
}

#[test]
fn names_powers_and_subjects() {
    check(
        "let gap := abs(y - z); gap > 1; minimize gap; a;
        forall(i in 0..n, j := n - i) { sum([q | r in m, e in r, q := e where i < j]) > 0; };
        pow(y + 1, 2) + pow(pow(v[0], n), 2) == mod(-y, n + 1);
        [a, b][y] | (m[0])[1] | ||([]) | sum((m)[0]) > 0;",
        expect![[r#"
            let gap := abs(y - z); gap > 1; minimize gap; a;
                \word{let} \mathit{gap} := \lvert y - z\rvert
                \mathit{gap} > 1
                a
                \word{minimize} \mathit{gap}
            forall(i in 0..n, j := n - i) { sum([q | r in m, e in r, q := e where i < j]) > 0; };
                \forall\, i \in \{0, \dots, n\},\; j := n - i\colon
                \sum_{r \in m} \sum_{\substack{e \in r \\ q := e \\ i < j}} q > 0
            pow(y + 1, 2) + pow(pow(v[0], n), 2) == mod(-y, n + 1);
                (y + 1)^{2} + (v_{0}^{n})^{2} = (-y) \bmod (n + 1)
            [a, b][y] | (m[0])[1] | ||([]) | sum((m)[0]) > 0;
                \langle a, b\rangle _{y} \lor (m_{0})_{1} \lor \mathrm{false} \lor \sum (m)_{0} > 0
        "#]],
    );
}

#[test]
fn constraints_in_any_place() {
    check(
        r#"EO(x) | !AMK(x, 2) | PB(c, x, 3) | all_different(v);
        if (a) { b; } @ 2;
        if (a) { b; } else { !b; } :: "both";
        { a; b; } @ 3;
        forall(e in x) { e; } :: "all" @ n;"#,
        expect![[r#"
            EO(x) | !AMK(x, 2) | PB(c, x, 3) | all_different(v);
                \sum_{k} x_{k} = 1 \lor \lnot \Bigl(\sum_{k} x_{k} \le 2\Bigr) \lor \sum_{k} c_{k} \cdot x_{k} \le 3 \lor \operatorname{alldifferent}(v)
            if (a) { b; } @ 2;
                \word{if} a\qquad (\word{soft, weight} 2)\colon
                b
            if (a) { b; } else { !b; } :: "both";
                \text{all of these}\qquad \text{``}\text{both}\text{''}\colon
                \word{if} a\colon
                b
                \text{otherwise}\colon
                \lnot b
            { a; b; } @ 3;
                \text{all of these}\qquad (\word{soft, weight} 3)\colon
                a
                b
            forall(e in x) { e; } :: "all" @ n;
                \forall\, e \in x\qquad \text{``}\text{all}\text{''}\qquad (\word{soft, weight} n)\colon
                e
        "#]],
    );
}

#[test]
fn sets_defaults_and_functions() {
    let model = "viewpoint:\n/// Who works.\nenum N; enum S := [off, on]; param int need[][S] default 0;
        param text title default \"\"; var S r[N];
        predicates: staff(param S s) := sum([r[n] == s | n in N]); constraints: staff(on) >= need[0][on];";
    expect![[r#"
        {\centering\LARGE m.bup\par}\medskip

        \section*{Sets}
        \begin{longtable}{P{.22}P{.19}P{.59}}
        \toprule Name & Values & Meaning \\ \midrule \endhead \bottomrule \endfoot
        $\mathsf{N}$ & $\text{from the data}$ & Who works. \\
        $\mathsf{S}$ & $\{\mathrm{off}, \br0 \mathrm{on}\}$ &  \\
        \end{longtable}

        \section*{Parameters}
        \begin{longtable}{P{.22}P{.22}P{.56}}
        \toprule Name & Size & Values \\ \midrule \endhead \bottomrule \endfoot
        $\mathit{need}$ & $\text{any} \br0 \times \mathsf{S}$ & $\mathbb{Z}, \br0 \word{default} 0$ \\
        $\mathit{title}$ &  & $\text{text}, \br0 \word{default} \text{``}\text{''}$ \\
        \end{longtable}

        \section*{Variables}
        \begin{longtable}{P{.22}P{.22}P{.56}}
        \toprule Name & Size & Values \\ \midrule \endhead \bottomrule \endfoot
        $r$ & $\mathsf{N}$ & $\mathsf{S}$ \\
        \end{longtable}

        \section*{Functions}

        \subsection*{\raggedright$\mathsf{staff}(s)$}
        \begin{longtable}{P{.22}P{.13}P{.65}}
        \toprule Name & Kind & Values \\ \midrule \endhead \bottomrule \endfoot
        $s$ & parameter & $\mathsf{S}$ \\
        \end{longtable}
        \formula{0}{}{\mathsf{staff}(s) := \br0 \sum_{n \in \mathsf{N}} \br1 \iverson r_{n} \br2 = s\closeiverson }

        \section*{Constraints}
        \formula{0}{\numbered}{\mathsf{staff}(\mathrm{on}) \br1 \ge \mathit{need}_{0, \mathrm{on}}}

        \section*{Notation}
        Indices count from 0.
        A set's members have an order. As a number, a member is its position, from 0.
        As a number, true is 1 and false is 0.
        The number $\iverson p\closeiverson$ is 1 if $p$ holds, and 0 otherwise.
        \end{document}
    "#]]
    .assert_eq(&body(model));
}

#[test]
fn a_whole_document() {
    let model = "/// Café `a_b` costs $5.\nentities:\n/// A team.\nT { var w[2]; constraints: EO(w); };
        viewpoint: param int d[2][1] := [1, 2];\nT t; /// Ours.\nvar int y in [1, 3];
        predicates: include \"std/globals.bup\";\n/// Sets it.\non(var a) { var h; h -> a; }
        constraints:\n// Not this.\n/// One.\n///\n/// Two.\non(t.w[0]); count(t.w, y); output: \"unseen\";";
    expect![[r#"
        {\centering\LARGE m.bup\par}\medskip
        \prose{0}{Caf\'{e} \texttt{a\texttt{\char95}b} costs \texttt{\char36}5.}

        \section*{Parameters}
        \begin{longtable}{P{.22}P{.22}P{.56}}
        \toprule Name & Size & Values \\ \midrule \endhead \bottomrule \endfoot
        $d$ & $2 \times 1$ & $\mathbb{Z}$ \\
        \end{longtable}
        \formula{0}{}{d := \langle 1, 2\rangle \quad\text{(row by row)}}

        \section*{Variables}
        \begin{longtable}{P{.22}P{.78}}
        \toprule Name & Values \\ \midrule \endhead \bottomrule \endfoot
        $y$ & $\{1, 3\}$ \\
        \end{longtable}

        \section*{Records}
        \begin{longtable}{P{.22}P{.19}P{.59}}
        \toprule Name & Values & Meaning \\ \midrule \endhead \bottomrule \endfoot
        $t$ & $\mathsf{T}$ & Ours. \\
        \end{longtable}

        \section*{Entities}

        \subsection*{\raggedright$\mathsf{T}$}
        \prose{0}{A team.}
        \begin{longtable}{P{.22}P{.13}P{.22}P{.43}}
        \toprule Name & Kind & Size & Values \\ \midrule \endhead \bottomrule \endfoot
        $w$ & variable & $2$ & $\{\mathrm{false}, \mathrm{true}\}$ \\
        \end{longtable}
        \prose{0}{In every such record:}\nopagebreak
        \formula{0}{\numbered}{\sum_{k} w_{k} = 1}

        \section*{Predicates}

        \subsection*{\raggedright$\mathsf{on}(a)$}
        \prose{0}{Sets it.}
        \begin{longtable}{P{.22}P{.13}P{.65}}
        \toprule Name & Kind & Values \\ \midrule \endhead \bottomrule \endfoot
        $a$ & variable & $\{\mathrm{false}, \mathrm{true}\}$ \\
        \end{longtable}
        \prose{0}{Each use has its own variables:}\nopagebreak
        \begin{longtable}{P{.22}P{.78}}
        \toprule Name & Values \\ \midrule \endhead \bottomrule \endfoot
        $h$ & $\{\mathrm{false}, \mathrm{true}\}$ \\
        \end{longtable}
        \formula{0}{\numbered}{h \rightarrow a}

        \section*{Constraints}
        \prose{0}{One.}
        \prose{0}{Two.}
        \formula{0}{\numbered}{\mathsf{on}(t.w_{0})}
        \formula{0}{\numbered}{\mathsf{count}(t.w, y)}

        \section*{From the standard library}

        \subsection*{\raggedright$\mathsf{count}(\mathit{literals}, n)$}
        \prose{0}{Exactly \texttt{n} of the literals are true.}
        \begin{longtable}{P{.22}P{.13}P{.22}P{.43}}
        \toprule Name & Kind & Size & Values \\ \midrule \endhead \bottomrule \endfoot
        $\mathit{literals}$ & variable & $\text{any}$ & $\{\mathrm{false}, \mathrm{true}\}$ \\
        $n$ & variable &  & $\mathbb{Z}$ \\
        \end{longtable}

        \section*{Notation}
        Indices count from 0.
        Angle brackets enclose a list.
        An index without limits runs over the whole list.
        As a number, true is 1 and false is 0.
        \end{document}
    "#]]
    .assert_eq(&body(model));
}

#[test]
fn sets_and_rules() {
    let body = body(
        "viewpoint: var set s[2] in 1..4; var int w[3] in 0..9; var int x in 0..9;
        predicates: rule digits(v in 0..9) := [] { v == 0; } | digits(let a) [let d, 0] { v == a + d; };
        constraints: subset(s[0], union(diff(s[1], [1]), intersect(s[0], s[1]))); x in s[0] | length(s[1]) == 2;
        s[0] != []; phrase(w, digits(x));",
    );
    let lines = body.replace("\n  ", " ");
    let lines = lines.lines().filter(|line| line.starts_with(r"\formula") || line.contains(r"\subseteq"));
    let words =
        |line: &str| Vec::from_iter(line.split_whitespace().filter(|word| !word.starts_with(r"\br"))).join(" ") + "\n";
    expect![[r#"
        $s$ & $2$ & $\subseteq \{1, \dots, 4\}$ \\
        \formula{0}{\numbered}{\mathsf{digits}(v) \longrightarrow \varepsilon\quad\text{where}}
        \formula{1}{\numbered}{v = 0}
        \formula{0}{\numbered}{\mathsf{digits}(v) \longrightarrow \mathsf{digits}(a)\; [d]\; [0]\quad\text{where}}
        \formula{1}{\numbered}{v = a + d}
        \formula{0}{\numbered}{s_{0} \subseteq (s_{1} \setminus \{1\}) \cup (s_{0} \cap s_{1})}
        \formula{0}{\numbered}{x \in s_{0} \lor \lvert s_{1}\rvert = 2}
        \formula{0}{\numbered}{s_{0} \ne \emptyset }
        \formula{0}{\numbered}{\mathsf{digits}(x) \Rightarrow^{*} w}
    "#]]
    .assert_eq(&String::from_iter(lines.map(words)));
}
