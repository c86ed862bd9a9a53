import assert from "node:assert/strict";
import { test } from "node:test";

import { indices, pageOf } from "../../../results/paging";
import { isOneHot, layers, pictures, positions, scalarText, shading, type Variable } from "../../../results/pictures";
import type { Shape, Value } from "../../../results/protocol";

const shape = (rank: number, entity: number | null = null): Shape => ({
    axes: Array<null>(rank).fill(null),
    enum: null,
    entity,
});
const rankOf = (value: Value): number => (Array.isArray(value) ? 1 + Math.max(0, ...value.map(rankOf)) : 0);
const plain = (rank: number) => Array<undefined>(rank).fill(undefined);

function variable(json: string): Variable {
    const x = JSON.parse(json) as Value;
    return pictures({ x }, { enums: [], entities: [], viewpoint: { x: shape(rankOf(x)) } })[0] as Variable;
}

const bools = (digits: string) => variable(digits.replaceAll("1", "true").replaceAll("0", "false"));

test("one-hot means exactly one true in every last list", () => {
    for (const yes of ["[[0,1],[1,0]]", "[[[0,1]],[[0,1]]]", "[[1],[0,0,1]]"]) assert.ok(isOneHot(bools(yes)), yes);
    for (const no of ["[0,1]", "[[0,1],[1,1]]", "[[0,1],[0,0]]", "[[0,1],[]]", "[[1],[1]]", "[[],[]]", "[]", "1"]) {
        assert.ok(!isOneHot(bools(no)), no);
    }
    assert.ok(!isOneHot(variable("[[0,1],[1,0]]")), "ints are not Booleans");
});

test("a one-hot dimension becomes its positions", () => {
    const cube = bools("[[[0,0,1],[1,0,0]],[[0,1,0],[0,0,1]]]");
    assert.equal(JSON.stringify(positions(cube, 0).value), "[[2,0],[1,2]]");
    assert.equal(JSON.stringify(layers(positions(cube, 1))[0]?.rows), "[[3,1],[2,3]]");
});

test("an array is cut into named matrices", () => {
    const drawn = (json: string) => layers(variable(json)).map(({ name, rows }) => `${name} ${JSON.stringify(rows)}`);
    assert.deepEqual(drawn("[1,2]"), ["x[_] [[1,2]]"]);
    assert.deepEqual(drawn("[[],[3]]"), ["x[_][_] [[],[3]]"]);
    assert.deepEqual(drawn("[[],[[[1]],[[2]]]]"), ["x[1][0][_][_] [[1]]", "x[1][1][_][_] [[2]]"]);
});

test("records give a table of their single values, and an array for each other field", () => {
    const teams = [
        { size: 1, days: [], lead: { on: true } },
        { size: 2, days: [true, false], lead: { on: false } },
    ];
    const entities: Record<string, Shape>[] = [
        { size: shape(0), days: shape(1), lead: shape(0, 1) },
        { on: shape(0) },
        { age: shape(0), days: shape(1) },
    ];
    const shapes = { enums: [], entities, viewpoint: { teams: shape(1, 0), boss: shape(0, 2), m: shape(2, 1) } };
    assert.deepEqual(pictures({ teams, boss: { age: 3, days: [true] } }, shapes), [
        { name: "teams[_]", axis: undefined, fields: ["size"], rows: [[1], [2]] },
        { name: "teams[_].days[_]", value: [[], [true, false]], axes: plain(2) },
        { name: "teams[_].lead", axis: undefined, fields: ["on"], rows: [[true], [false]] },
        { name: "boss.age", value: 3, axes: [] },
        { name: "boss.days[_]", value: [true], axes: plain(1) },
    ]);
    assert.deepEqual(pictures({ m: [[], [{ on: 7 }]] }, shapes), [
        { name: "m[_][_].on", value: [[], [7]], axes: plain(2) },
    ]);
});

test("an array over an enum keeps the enum's order and names", () => {
    const [years, shifts] = [
        ["2030", "1999"],
        ["off", "late"],
    ] as [string[], string[]];
    const shapes = { enums: [years, shifts], entities: [], viewpoint: { x: { axes: [0], enum: 1, entity: null } } };
    assert.deepEqual(pictures({ x: { 1999: "off", 2030: "late" } }, shapes), [
        { name: "x[_]", value: ["late", "off"], axes: [years], members: shifts },
    ]);
});

test("a one-hot list that is open shows the positions that remain", () => {
    const open = bools('[[1,0,0],[{"open":"?"},0,{"open":"?"}]]');
    assert.ok(isOneHot(open));
    assert.deepEqual(positions(open, 1).value, [1, { open: "1, 3" }]);
});

test("shades span the values, and equal values have none", () => {
    assert.deepEqual([-2, 0, 6].map(shading(variable("[6,-2,0]"))), [0, 0.25, 1]);
    assert.equal(shading(variable("[4,4]"))(4), 0);
});

test("an int that JavaScript rounded is marked", () => {
    assert.equal(scalarText(9007199254740991), "9007199254740991");
    assert.equal(scalarText(JSON.parse("9007199254740993") as number), "≈9.007199e+15");
});

test("pages hold every element once, in order", () => {
    for (let length = 0; length < 14; length++) {
        const pages = Array.from({ length: pageOf(length, 4, 0).count }, (_, at) => indices(pageOf(length, 4, at)));
        assert.deepEqual(pages.flat(), [...Array(length).keys()]);
        assert.ok(pages.every((page) => page.length <= 4 && (page.length > 0 || length === 0)));
    }
});

test("a page out of range gives the nearest", () => {
    assert.deepEqual(
        [-1, NaN, 1.5, 99].map((wanted) => pageOf(10, 4, wanted).index),
        [0, 0, 1, 2],
    );
});
