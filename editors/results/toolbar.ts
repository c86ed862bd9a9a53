// Finding in a result, and taking it away.

import { button, element } from "./dom";
import { type Choice, openMenu } from "./menu";
import { send } from "./messages";
import type { Format, View } from "./protocol";

export function drawToolbar(find: HTMLInputElement, views: () => View[]): HTMLElement {
    Object.assign(find, { type: "search", placeholder: "Find", ariaLabel: "Find in the result" });
    const save = button("", () => openMenu(save, "", formats(views())), "Save as…");
    save.ariaHasPopup = "menu";
    const copy = button("", () => send({ kind: "copy" }), "Copy");
    const open = button("", () => send({ kind: "openAsText" }), "Open as text");
    return element("div", "toolbar", find, copy, save, open);
}

function formats(views: View[]): Choice[] {
    const choice = (label: string, as: Format, view?: number) => ({
        label,
        run: () => send({ kind: "save", as, view }),
    });
    return [
        choice("Text", "text"),
        choice("JSON", "json"),
        ...views.map(({ title }, at) => choice(`SVG of ${title}`, "svg", at)),
        choice("Report (HTML)", "report"),
    ];
}
