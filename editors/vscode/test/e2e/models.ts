/** The files of the workspace under test. */
export const FILES = {
    "shape.bup": 'viewpoint: var a; var b; var c;\nconstraints: a; !b;\na | b -> c;\noutput: "c is " ++ c;\n',
    "sized.bup": 'viewpoint: param int n; var x[n];\nconstraints: &&(x);\noutput: "n is " ++ n;\n',
    "sized.json": '{"n": 2}',
    "wide.json": '{"n": 40}',
    "pigeons.bup":
        "viewpoint: var x[31][30];\nconstraints: forall(p in x) { ALO(p); };\nforall(h in 0..29) { AMO(x[_][h]); };\n",
    "markup.bup": 'viewpoint: var a;\nconstraints: a;\noutput: "<script>document.body.remove()</script><b>bold</b>";\n',
    "two.bup": "viewpoint: var a;\nconstraints:\noutput: a;\n",
    "clash.bup": "viewpoint: var a; var b;\npredicates:\nforbid(var v) { !v; }\nconstraints:\na;\nb;\nforbid(a);\n",
    "soft.bup": "viewpoint: var a;\nconstraints:\na @ 2;\n!a @ 5;\n",
    "pictures.bup": `entities: Box { var int w in 4..4; };
viewpoint: var hot[2][2][3]; var int m[2][2] in 0..9; Box boxes[2];
constraints: forall(i in 0..1, j in 0..1) { EO(hot[i][j]); hot[i][j][i + j]; m[i][j] == 3 * i + j; };
`,
};
