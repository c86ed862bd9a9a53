// A small menu beside the thing that it is about.

import { button, element } from "./dom";

export interface Choice {
    label: string;
    run: () => void;
}

export function closeMenu(): void {
    document.querySelector<HTMLElement>(".result .menu")?.hidePopover();
}

export function openMenu(anchor: Element, heading: string, choices: Choice[]): void {
    closeMenu();
    const opener = document.activeElement;
    const items = choices.map(({ label, run }) => {
        const choose = () => {
            menu.hidePopover();
            run();
        };
        return Object.assign(button("", choose, label), { role: "menuitem" });
    });
    const menu = element("div", "menu", !!heading && element("code", "", heading), ...items);
    Object.assign(menu, { popover: "auto", role: "menu" });
    menu.addEventListener("beforetoggle", () => {
        if (!menu.matches(":popover-open")) return;
        if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
        setTimeout(() => menu.remove());
    });
    menu.addEventListener("keydown", (event) => {
        const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (step === undefined) return;
        event.preventDefault();
        items.at((items.findIndex((item) => item === event.target) + step) % items.length)?.focus();
    });
    anchor.closest(".result")?.append(menu);
    menu.showPopover();
    place(menu, anchor.getBoundingClientRect());
    items[0]?.focus({ preventScroll: true });
}

function place(menu: HTMLElement, anchor: DOMRect): void {
    const { clientWidth, clientHeight } = document.documentElement;
    const fitsBelow = anchor.bottom + menu.offsetHeight <= clientHeight;
    menu.style.left = `${Math.max(0, Math.min(anchor.left, clientWidth - menu.offsetWidth))}px`;
    menu.style.top = `${Math.max(0, fitsBelow ? anchor.bottom : anchor.top - menu.offsetHeight)}px`;
}
