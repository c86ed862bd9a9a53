// The variables of a solution, as pictures.

import type { Fields, Shapes } from "../../protocol";
import * as pictures from "../pictures";
import { element, section } from "./dom";
import { drawGrid } from "./grid";
import { paged } from "./pager";

/** The ways to show a one-hot last dimension, each with the number that its first position gets. */
const VIEWS = [
    { label: "true position, from 0", first: 0 },
    { label: "true position, from 1", first: 1 },
    { label: "Booleans", first: undefined },
];

const NAMED_VIEWS = [
    { label: "the true member", first: 0 },
    { label: "Booleans", first: undefined },
];

const chosenViews = new Map<string, number>();

export function drawVariables(title: string, values: Fields, shapes: Shapes): HTMLElement | false {
    const all = pictures.pictures(values, shapes);
    const list = paged({ key: "", noun: "variables", length: all.length, size: 40 }, ({ start, end }) =>
        element("div", "figures", ...all.slice(start, end).map(figure)),
    );
    return all.length > 0 && section("variables", title, list);
}

function figure(picture: pictures.Variable | pictures.Table): HTMLElement {
    const caption = element("figcaption", "", element("code", "", picture.name));
    if ("fields" in picture) return element("figure", "", caption, records(picture));
    if (picture.axes.length === 0) {
        return element("code", "scalar", pictures.statement(picture.name, picture.value as pictures.Scalar));
    }
    return element("figure", "", caption, pictures.isOneHot(picture) ? oneHot(picture, caption) : array(picture));
}

function records({ name, axis, fields, rows }: pictures.Table): HTMLElement {
    const cellName = (row: number, column: number) =>
        `${pictures.indexed(name, pictures.indexName(axis, row))}.${fields[column] ?? ""}`;
    return drawGrid({ key: name, rows, hasRowNumbers: true, rowNames: axis, columnNames: fields, cellName });
}

function oneHot(variable: pictures.Variable, caption: HTMLElement): HTMLElement {
    const content = element("div", "");
    const views = variable.axes.at(-1) ? NAMED_VIEWS : VIEWS;
    const choice = element("select", "", ...views.map(({ label }) => element("option", "", label)));
    choice.ariaLabel = `How to show ${variable.name}`;
    // A matrix, such as a chessboard, is already a picture.
    choice.selectedIndex = chosenViews.get(variable.name) ?? (variable.axes.length > 2 ? 0 : views.length - 1);
    const draw = () => {
        const first = views[choice.selectedIndex]?.first;
        content.replaceChildren(array(first === undefined ? variable : pictures.positions(variable, first)));
    };
    choice.addEventListener("change", () => {
        chosenViews.set(variable.name, choice.selectedIndex);
        draw();
    });
    caption.append(choice);
    draw();
    return content;
}

function array(variable: pictures.Variable): HTMLElement {
    const { name: key, axes } = variable;
    const [layers, shade, rank] = [pictures.layers(variable), pictures.shading(variable), axes.length];
    const [rowNames, columnNames] = [axes.at(-2), axes.at(-1)];
    const layer = ({ name, rows }: pictures.Layer) => {
        const cellName = (row: number, column: number) => {
            const indices = [pictures.indexName(rowNames, row), pictures.indexName(columnNames, column)];
            return pictures.indexed(name, ...indices.slice(-rank));
        };
        const grid = drawGrid({ key: name, rows, hasRowNumbers: rank > 1, rowNames, columnNames, cellName, shade });
        return element("div", "", rank > 2 && element("code", "quiet", name), grid);
    };
    return paged({ key, noun: "layers", length: layers.length, size: 4 }, ({ start, end }) =>
        element("div", "figures", ...layers.slice(start, end).map(layer)),
    );
}
