// The panel's page: draws each state that the extension sends.

import type { Outcome } from "../../protocol";
import type { PanelState } from "../messages";
import { type Child, editor, element, section } from "./dom";
import { drawHeader } from "./header";
import { drawList } from "./lists";
import { paged } from "./pager";
import { drawVariables } from "./variables";

function drawOutput(output: string): HTMLElement {
    const lines = output.replace(/\n$/, "").split("\n");
    const text = paged({ key: "", noun: "lines", length: lines.length, size: 200 }, ({ start, end }) =>
        element("pre", "scrolls", lines.slice(start, end).join("\n")),
    );
    return section("output", "Output", text);
}

function drawOutcome({ result, lists, shapes, remaining }: Outcome): Child[] {
    const { output, values } = result.solutions[0] ?? {};
    // The answer matters more than what it breaks.
    const [before, after] = [false, true].map((is) =>
        lists.filter(({ kind }) => (kind === "broken") === is).map(drawList),
    );
    return [
        ...(before ?? []),
        !!output && drawOutput(output),
        ...(after ?? []),
        !!values && !!shapes && drawVariables("Variables", values, shapes),
        !!remaining && !!shapes && drawVariables("Possible values", remaining, shapes),
    ];
}

window.addEventListener("message", ({ data: state }: MessageEvent<PanelState>) => {
    const { solving, outcome } = state;
    const body = element("div", solving || outcome?.stale ? "faded" : "", ...(outcome ? drawOutcome(outcome) : []));
    const hadFocus = document.hasFocus() && document.activeElement?.closest(".actions");
    document.querySelector("main")?.replaceChildren(drawHeader(state), body);
    // Enter then steps through the solutions.
    if (hadFocus) document.querySelector<HTMLElement>(".actions button")?.focus({ preventScroll: true });
});
editor.postMessage({ kind: "ready" });
