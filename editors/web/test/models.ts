export const TWO_OF_THREE = `viewpoint:
    var x[3];
constraints:
    EK(x, 2);
output:
    "picked " ++ [i ++ ";" | i in 0..2 where x[i]];
`;

export const SIZED = `viewpoint:
    /// How many there are.
    param int size;
    var x[size];
constraints:
    EO(x);
`;

/** Colours a complete graph with as few one-coloured triangles as it can. The proof is out of a search's reach. */
export const ENDLESS = `viewpoint:
    param int n := 17;
    var red[n][n];
constraints:
    forall(a in 0..n - 1, b in a + 1..n - 1, c in b + 1..n - 1) {
        {
            red[a][b] | red[a][c] | red[b][c];
            !red[a][b] | !red[a][c] | !red[b][c];
        } @ 1;
    };
output:
    view "Edges" {
        forall(a in 0..n - 1, b in a + 1..n - 1) { cell(a, b, red[a][b]); };
    };
`;
