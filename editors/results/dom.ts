// Building the page. Strings only ever become text nodes.

export type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    className: string,
    ...children: Child[]
): HTMLElementTagNameMap[Tag] {
    const node = document.createElement(tag);
    if (className) node.className = className;
    node.append(...children.filter((child) => child !== false && child !== undefined));
    return node;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
    const node = element("button", className, ...children);
    node.addEventListener("click", onClick);
    return node;
}

/** What stands between backquotes is code. */
export function withCode(text: string): Child[] {
    return text.split("`").map((part, at) => (at % 2 === 1 ? element("code", "", part) : part));
}

export function section(className: string, title: string, ...children: Child[]): HTMLElement {
    return element("section", className, element("h2", "", title), ...children);
}

/** Folds that the user opened or closed stay so from one result to the next. */
const isOpen = new Map<string, boolean>();

export function fold(key: string, startsOpen: boolean, summary: Child[], content: () => Child[]): HTMLDetailsElement {
    const heading = element("summary", "", ...summary);
    const details = element("details", "", heading);
    const fill = () => {
        if (details.childElementCount === 1) details.append(element("div", "", ...content()));
    };
    details.open = isOpen.get(key) ?? startsOpen;
    if (details.open) fill();
    heading.addEventListener("click", () => {
        fill();
        isOpen.set(key, !details.open);
    });
    return details;
}

export function counted(count: number, noun: string): string {
    return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
