// Messages for the user, in which a model's own text stays text.

import * as vscode from "vscode";

export function reason(error: unknown): string {
    return withoutLinks(error instanceof Error ? error.message : String(error));
}

export function complain(error: unknown): void {
    void vscode.window.showErrorMessage(reason(error));
}

/** In a message, `[text](target)` would be drawn as a link. */
function withoutLinks(text: string): string {
    return text.replaceAll("](", "] (");
}

/** In a label, `$(name)` would be drawn as an icon. */
export function withoutIcons(text: string): string {
    return text.replaceAll("$(", "\\$(");
}
