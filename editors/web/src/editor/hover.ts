import type { Extension } from "@codemirror/state";
import {
    activateHover,
    closeHoverTooltips,
    type EditorView,
    hasHoverTooltips,
    hoverTooltip,
    keymap,
} from "@codemirror/view";

import { element, withCode } from "../../../results/dom";
import type { Hover } from "../engine/requests";

export function hover(ask: (at: number) => Promise<Hover | null>): Extension {
    const tooltip = async (_: EditorView, at: number, side: number) => {
        // The checker reports its own failures.
        const found = await ask(side < 0 ? Math.max(0, at - 1) : at).catch(() => null);
        return found && { pos: found.from, end: found.to, above: true, create: () => ({ dom: draw(found) }) };
    };
    const keys = keymap.of([
        { key: "Mod-i", run: open },
        { key: "Escape", run: close },
    ]);
    return [hoverTooltip(tooltip, { hideOnChange: true }), keys];
}

function open(view: EditorView): boolean {
    const { head } = view.state.selection.main;
    const endsWord = view.state.wordAt(head)?.to === head;
    activateHover(view, head, endsWord ? -1 : 1, { until: ({ selection, docChanged }) => docChanged || !!selection });
    return true;
}

function close(view: EditorView): boolean {
    if (!hasHoverTooltips(view.state)) return false;
    view.dispatch({ effects: closeHoverTooltips });
    return true;
}

function draw({ paragraphs }: Hover): HTMLElement {
    const parts = paragraphs.map(({ text, isCode }) =>
        isCode ? element("pre", "", text) : element("p", "", ...withCode(text)),
    );
    return element("div", "explanation", ...parts);
}
