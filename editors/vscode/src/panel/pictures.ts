// From a solution's values to the things that are drawn. Nothing here knows of the page.

import type { Fields, Value } from "../protocol";

export type Scalar = boolean | number;

/** One variable, or one field across records. Its name has a `[_]` for each dimension. Rows may differ in length. */
export interface Variable {
    name: string;
    value: Value;
    rank: number;
}

/** A list of records: a row for each, and a column for each field that is a single value. */
export interface Table {
    name: string;
    fields: string[];
    rows: Scalar[][];
}

/** The last two dimensions of a variable, at one choice of the others. */
export interface Layer {
    name: string;
    rows: Scalar[][];
}

export function pictures(values: Fields): (Variable | Table)[] {
    return Object.entries(values).flatMap(([name, value]) => split(name, value, 0));
}

/** `named` is how many of the value's dimensions the name already shows. */
function split(prefix: string, value: Value, named: number): (Variable | Table)[] {
    const rank = Math.max(rankOf(value), named);
    const name = prefix + "[_]".repeat(rank - named);
    const [first] = elements(value, rank);
    if (typeof first !== "object") return [{ name, value, rank }];
    const fields = Object.keys(first);
    const field = (key: string) => mapAt(value, rank, (record) => (record as Fields)[key] ?? []);
    const columns = fields.filter((key) => rank === 1 && typeof (first as Fields)[key] !== "object");
    const row = (record: Value) => columns.map((key) => (record as Fields)[key] as Scalar);
    const table = columns.length > 0 ? [{ name, fields: columns, rows: elements(value, 1).map(row) }] : [];
    const others = fields.filter((key) => !columns.includes(key));
    return [...table, ...others.flatMap((key) => split(`${name}.${key}`, field(key), rank))];
}

/** An empty row hides the dimensions below it, so every row is looked at. */
function rankOf(value: Value): number {
    return Array.isArray(value) ? 1 + value.reduce<number>((most, inner) => Math.max(most, rankOf(inner)), 0) : 0;
}

/** The values that are `depth` indices down. */
export function elements(value: Value, depth: number): Value[] {
    return depth === 0 ? [value] : (value as Value[]).flatMap((inner) => elements(inner, depth - 1));
}

function mapAt(value: Value, depth: number, change: (element: Value) => Value): Value {
    return depth === 0 ? change(value) : (value as Value[]).map((inner) => mapAt(inner, depth - 1, change));
}

/** Whether each list in the last dimension has a choice of Booleans, of which exactly one is true. */
export function isOneHot({ value, rank }: Variable): boolean {
    if (rank < 2) return false;
    const lists = elements(value, rank - 1) as Value[][];
    return lists.some((list) => list.length > 1) && lists.every((list) => list.filter((x) => x === true).length === 1);
}

/** Puts the position of its true element in place of each list in the last dimension. */
export function positions({ name, value, rank }: Variable, first: number): Variable {
    const numbers = mapAt(value, rank - 1, (list) => (list as Value[]).indexOf(true) + first);
    return { name, value: numbers, rank: rank - 1 };
}

export function layers({ name, value, rank }: Variable): Layer[] {
    if (rank <= 2) return [{ name, rows: elements(value, rank - 1) as Scalar[][] }];
    return (value as Value[]).flatMap((inner, at) => layers({ name: indexed(name, at), value: inner, rank: rank - 1 }));
}

/** Fills the first `[_]`s of a name. */
export function indexed(name: string, ...indices: number[]): string {
    return indices.reduce((filled, index) => filled.replace("[_]", `[${index}]`), name);
}

/** Gives each number its place between the least and the greatest, from 0 to 1. */
export function shading(values: Value[]): (value: number) => number {
    const numbers = values.filter((value) => typeof value === "number");
    const least = numbers.reduce((a, b) => Math.min(a, b), Infinity);
    const greatest = numbers.reduce((a, b) => Math.max(a, b), -Infinity);
    return (value) => (greatest > least ? (value - least) / (greatest - least) : 0);
}

/** JavaScript rounds the largest 64-bit ints as it reads them, and those must not pass for exact. */
export function scalarText(value: Scalar): string {
    return typeof value === "number" && !Number.isSafeInteger(value) ? `≈${value.toExponential(6)}` : String(value);
}
