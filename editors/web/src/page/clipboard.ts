import { element } from "../../../results/dom";
import { notify } from "./notice";

/** A page that came over plain HTTP has no clipboard, so there the user gets the text to copy. */
export async function copy(text: string, confirmation: string): Promise<void> {
    try {
        await navigator.clipboard.writeText(text);
        notify(confirmation);
    } catch {
        const box = Object.assign(element("textarea", "", text), {
            readOnly: true,
            rows: 2,
            ariaLabel: "The text to copy",
        });
        notify("This page may not use the clipboard. Copy it from here:", box);
        box.focus();
        box.select();
    }
}
