// The verdict, the figures and the buttons.

import { fileName, type Outcome } from "../../protocol";
import type { Action, PanelState } from "../messages";
import { button, editor, element } from "./dom";

export function drawHeader({ uri, solving, outcome }: PanelState): HTMLElement {
    const shown = solving ? undefined : outcome;
    const verdict = element("h1", shown?.result.status ?? "", solving ? "Solving…" : (shown?.summary ?? "No result"));
    verdict.role = "status";
    const files = fileName(uri) + (shown?.data ? ` with ${fileName(shown.data)}` : "");
    const isBusy = solving || shown?.explaining === true;
    const hasNext = shown && shown.result.solutions.length > 0 && !shown.result.exhausted && !shown.stale;
    const actions = isBusy
        ? [action("stop", "Stop")]
        : [hasNext && action("next", "Next solution"), action("solve", "Solve again")];
    return element(
        "header",
        "",
        element("div", "headline", verdict, element("div", "actions", ...actions)),
        element("div", "facts quiet", files, shown && element("div", "", figures(shown).join(" · "))),
        shown?.stale && element("p", "stale", "Stale: the model or its data has changed since this result."),
        shown?.explaining && element("p", "", "Looking for the constraints that conflict…"),
    );
}

function action(kind: Action, label: string): HTMLElement {
    return button(
        kind,
        () => {
            editor.postMessage({ kind });
        },
        label,
    );
}

function figures({ seconds, result: { stats, interrupted } }: Outcome): string[] {
    const counted = (count: number, noun: string) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
    return [
        seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`,
        ...(stats ? [counted(stats.variables, "variable"), counted(stats.clauses, "clause")] : []),
        ...(interrupted ? ["stopped before it was done"] : []),
    ];
}
