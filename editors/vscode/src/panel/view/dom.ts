// Building the page. Strings only ever become text nodes.

import type { Request } from "../messages";

declare function acquireVsCodeApi(): { postMessage(request: Request): void };

export const editor = acquireVsCodeApi();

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

export function section(className: string, title: string, ...children: Child[]): HTMLElement {
    return element("section", className, element("h2", "", title), ...children);
}
