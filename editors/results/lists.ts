// Errors, conflicts, repairs and broken soft constraints, by statement, as links into the source.

import { fileName, type Group, type Link, type List, type Member } from "./protocol";
import { button, counted, element, fold, section } from "./dom";
import { send } from "./messages";
import { paged } from "./pager";

export const TITLES = {
    error: "Errors",
    conflict: "Conflict",
    domain: "Domains that take part",
    repair: "What to give up",
    broken: "Broken soft constraints",
};

/** A list with more instances starts folded. */
const MOST_UNFOLDED = 12;

export function drawList({ kind, heading, count, groups }: List): HTMLElement {
    const isFolded = kind === "broken" || count > MOST_UNFOLDED;
    const list = paged({ key: kind, noun: "statements", length: groups.length, size: 50 }, ({ start, end }) =>
        element("ul", "", ...groups.slice(start, end).map((group) => drawGroup(group, isFolded))),
    );
    const listed = groups.reduce((sum, group) => sum + group.count, 0);
    return section(
        `places ${kind}`,
        TITLES[kind],
        !!heading && element("p", "quiet", heading),
        list,
        more(count - listed),
    );
}

function drawGroup(group: Group, isFolded: boolean): HTMLElement {
    const { members, count, weight, text } = group;
    const cost = weight === undefined ? [] : [`weight ${weight.toLocaleString("en")}`];
    const [first] = members;
    // One instance says all that its statement does.
    if (count === 1) {
        const only = link({ ...group, text: first?.text ?? text }, "", cost.join(""));
        return element("li", "", only, first && calls(first));
    }
    const details = fold(`${text} ${count}`, !isFolded, [[counted(count, "instance"), ...cost].join(", ")], () => [
        element("ul", "", ...members.map(instance)),
        more(count - members.length),
    ]);
    return element("li", "", link(group), details);
}

function instance(member: Member): HTMLElement {
    const cost = member.weight !== null && element("span", "quiet", ` weight ${member.weight}`);
    return element("li", "instance", element("code", "", member.text), cost, calls(member));
}

function calls({ calls }: Member): HTMLElement | false {
    return calls.length > 0 && element("ul", "calls", ...calls.map((call) => element("li", "", link(call, "from "))));
}

function more(count: number): HTMLElement | false {
    return count > 0 && element("p", "quiet", `and ${count.toLocaleString("en")} more`);
}

function link({ location, text }: Link, prefix = "", remark = ""): HTMLElement {
    const content = [element("code", "", text), !!remark && element("span", "remark quiet", remark)];
    if (!location) return element("div", "link", element("span", "where quiet", "assumption"), ...content);
    const where = `${prefix}${fileName(location.uri)}:${location.range.start.line + 1}`;
    return button("link", () => send({ kind: "open", location }), element("span", "where", where), ...content);
}
