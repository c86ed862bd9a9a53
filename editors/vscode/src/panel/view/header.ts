// The verdict, the figures and the buttons.

import { fileName, type Outcome } from "../../protocol";
import type { Action, PanelState } from "../messages";
import { button, type Child, editor, element } from "./dom";

export function drawHeader({ uri, solving, outcome }: PanelState): HTMLElement {
    const shown = solving ? undefined : outcome;
    const verdict = element("h1", shown?.result.status ?? "", solving ? "Solving…" : (shown?.summary ?? "No result"));
    verdict.role = "status";
    const files = fileName(uri) + (shown?.data ? ` with ${fileName(shown.data)}` : "");
    const isBusy = solving || shown?.explaining === true;
    const actions = isBusy ? [action("stop", "Stop")] : nextSteps(shown);
    return element(
        "header",
        "",
        element("div", "headline", verdict, element("div", "actions", ...actions)),
        element("div", "facts quiet", files, shown && element("div", "", figures(shown).join(" · "))),
        outcome && outcome.assumptions.length > 0 && drawAssumptions(outcome.assumptions),
        ...(shown?.notes ?? []).map((note) => element("p", "note", note)),
        shown?.stale && element("p", "stale", "Stale: the model or its data has changed since this result."),
        shown?.explaining && element("p", "", "Looking for the constraints that conflict…"),
    );
}

function nextSteps(shown: Outcome | undefined): Child[] {
    const result = shown?.stale ? undefined : shown?.result;
    const isSolution = result && result.solutions.length > 0 && !result.repair;
    return [
        isSolution && !result.exhausted && action("next", "Next solution"),
        !!result?.conflict && !result.repair && action("repair", "What to give up"),
        action("solve", shown?.remaining ? "Solve" : "Solve again"),
        isSolution && action("deduce", "Possible values"),
        action("assume", "Assume…"),
    ];
}

function drawAssumptions(assumptions: string[]): HTMLElement {
    const chip = (only: string) => {
        const remove = () => {
            editor.postMessage({ kind: "clearAssumptions", only });
        };
        const cross = Object.assign(button("", remove, "×"), { ariaLabel: `Stop assuming ${only}` });
        return element("span", "chip", element("code", "", only), cross);
    };
    return element("p", "assumptions", "Assuming", ...assumptions.map(chip));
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

function figures({ seconds, gap, result: { stats, interrupted } }: Outcome): string[] {
    const counted = (count: number, noun: string) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
    return [
        seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`,
        ...(stats ? [counted(stats.variables, "variable"), counted(stats.clauses, "clause")] : []),
        ...(gap ? [gap] : []),
        ...(interrupted ? ["stopped before it was done"] : []),
    ];
}
