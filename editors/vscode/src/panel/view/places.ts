// Errors, conflicts and broken soft constraints, as links into the source.

import { type Answer, fileName, type Link, type Outcome, type Place } from "../../protocol";
import { button, editor, element, section } from "./dom";
import { paged } from "./pager";

const TITLES = { error: "Errors", conflict: "Conflict", broken: "Broken soft constraints" };

export function drawPlaces({ places, result }: Outcome): HTMLElement[] {
    return Object.entries(TITLES).flatMap(([kind, title]) => {
        const members = places.filter((place) => place.kind === kind);
        if (members.length === 0) return [];
        const list = paged({ key: kind, noun: "places", length: members.length, size: 100 }, ({ start, end }) =>
            element("ul", "", ...members.slice(start, end).map(member)),
        );
        const note = kind === "conflict" && element("p", "quiet", advice(result, members.length));
        return section(`places ${kind}`, title, note, list);
    });
}

function advice({ conflict = [], minimal }: Answer, listed: number): string {
    if (listed < conflict.length) return `These are ${listed} of ${conflict.length} constraints that cannot all hold.`;
    return minimal
        ? "These cannot all hold. Without any one of them, the others can."
        : "These cannot all hold. The search was cut short, so some may not be needed.";
}

function member(place: Place): HTMLElement {
    const calls = place.calls.map((call) => element("li", "", link(call, "from ")));
    return element("li", "", link(place), calls.length > 0 && element("ul", "calls", ...calls));
}

function link({ location, text }: Link, prefix = ""): HTMLElement {
    const where = `${prefix}${fileName(location.uri)}:${location.range.start.line + 1}`;
    const open = () => {
        editor.postMessage({ kind: "open", location });
    };
    return button("link", open, element("span", "where", where), element("code", "", text));
}
