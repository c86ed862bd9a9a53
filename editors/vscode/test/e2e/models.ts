/** The files of the workspace under test. */
export const FILES = {
    "shape.bup": 'viewpoint: var a; var b; var c;\nconstraints: a; !b;\na | b -> c;\noutput: "c is " ++ c;\n',
    "sized.bup": 'viewpoint: param int n; var x[n];\nconstraints: &&(x);\noutput: "n is " ++ n;\n',
    "sized.json": '{"n": 2}',
    "wide.json": '{"n": 40}',
    // No solver shows in a lifetime that 19 people include 4 who all know each other, or 4 of whom none do.
    "endless.bup":
        "viewpoint: var x[19][19];\n" +
        "constraints: forall(a in 0..18, b in 0..a - 1, c in 0..b - 1, d in 0..c - 1) {\n" +
        "forall(e in [[x[a][b], x[a][c], x[a][d], x[b][c], x[b][d], x[c][d]]]) { ALO(e); AMK(e, 5); }; };\n",
    "markup.bup": 'viewpoint: var a;\nconstraints: a;\noutput: "<script>document.body.remove()</script><b>bold</b>";\n',
    "two.bup": "viewpoint: var a;\nconstraints:\noutput: a;\n",
    "clash.bup": "viewpoint: var a; var b;\npredicates:\nforbid(var v) { !v; }\nconstraints:\na;\nb;\nforbid(a);\n",
    "soft.bup": "viewpoint: var a;\nconstraints:\na @ 2;\n!a @ 5;\n",
    "sum.bup": "viewpoint: var int x in 0..9; var int y in 0..9;\nconstraints:\nx + y == 15;\nminimize x;\n",
    "named.bup": `viewpoint: enum Nurse; enum Shift := [off, late]; param int deadline; var Shift roster[Nurse];
constraints: forall(n in Nurse) { roster[n] == Shift[(n + deadline) % 2]; };
`,
    "named.json": '{"Nurse": ["Ann", "<b>Bo</b>"], "deadline": 0}',
    "friends.bup": `viewpoint: var x[19][19];
constraints: forall(a in 0..18, b in 0..a - 1, c in 0..b - 1, d in 0..c - 1) {
let e := [x[a][b], x[a][c], x[a][d], x[b][c], x[b][d], x[c][d]]; ALO(e) @ 1; AMK(e, 5); };
output: view "Friends" { forall(a in 0..18, b in 0..a - 1) { cell(a, b, x[a][b]); }; };
`,
    "row.bup": `viewpoint: var int v[3] in 1..3;
constraints: all_different(v); v[0] == 2;
output: v; view "Row" { forall(i in 0..2) { cell(0, i, v[i]); }; };
`,
    "long.bup": 'viewpoint: var a;\nconstraints: a;\noutput: ["line " ++ i ++ ".\\n" | i in 1..9000];\n',
    "bare.bup": "viewpoint: param int n;\nconstraints:\noutput: n;\n",
    "huge.bup": "viewpoint: var x[1700];\nconstraints: AMO(x) :: pairwise;\n",
    "pictures.bup": `entities: Box { var int w in 4..4; };
viewpoint: var hot[2][2][3]; var int m[2][2] in 0..9; Box boxes[2]; var set sets[2] in 1..3;
constraints: sets[0] == [1, 3]; sets[1] == [];
forall(i in 0..1, j in 0..1) { EO(hot[i][j]); hot[i][j][i + j]; m[i][j] == 3 * i + j; };
`,
};
