import { indices } from "../paging";
import { type Scalar, scalarText } from "../pictures";
import { element } from "./dom";
import { paged } from "./pager";

const PAGE_SIDE = 32;

export interface Grid {
    key: string;
    rows: Scalar[][];
    /** A plain list has no row numbers. */
    hasRowNumbers: boolean;
    columnNames?: string[];
    cellName: (row: number, column: number) => string;
    shade?: (value: number) => number;
}

export function drawGrid(grid: Grid): HTMLElement {
    const { key, rows } = grid;
    const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
    if (width === 0) return element("p", "quiet", "empty");
    return paged({ key, noun: "rows", length: rows.length, size: PAGE_SIDE }, (down) =>
        paged({ key, noun: "columns", length: width, size: PAGE_SIDE }, (across) =>
            element("div", "scrolls", table(grid, indices(down), indices(across))),
        ),
    );
}

function table(grid: Grid, rows: number[], columns: number[]): HTMLElement {
    const line = (label: string, cells: HTMLElement[]) =>
        element("tr", "", grid.hasRowNumbers && element("th", "", label), ...cells);
    const heading = (column: number) => element("th", "", grid.columnNames?.[column] ?? String(column));
    const body = rows.map((row) =>
        line(
            String(row),
            columns.map((column) => cell(grid, row, column)),
        ),
    );
    return element("table", "", element("thead", "", line("", columns.map(heading))), element("tbody", "", ...body));
}

function cell({ rows, cellName, shade }: Grid, row: number, column: number): HTMLElement {
    const value = rows[row]?.[column];
    if (value === undefined) return element("td", "absent");
    const node = typeof value === "number" ? element("td", "number", scalarText(value)) : element("td", String(value));
    if (typeof value === "number" && shade) node.style.setProperty("--shade", String(shade(value)));
    node.title = `${cellName(row, column)} = ${scalarText(value)}`;
    return node;
}
