// The status-bar item that shows a model's data file, and the list that picks another.

import * as vscode from "vscode";

import { type DataFiles, type DataInUse, fileName } from "./protocol";
import type { Server } from "./server";

export class DataStatus implements vscode.Disposable {
    private readonly item = vscode.window.createStatusBarItem("data", vscode.StatusBarAlignment.Right, 200);
    private readonly inUse = new Map<string, string | null>();
    private readonly subscriptions = [
        this.item,
        vscode.window.onDidChangeActiveTextEditor(() => {
            this.draw();
        }),
        vscode.workspace.onDidCloseTextDocument(({ uri }) => this.inUse.delete(uri.toString())),
    ];

    constructor() {
        this.item.name = "GOS data file";
        this.item.command = "bup.selectData";
    }

    set({ uri, data }: DataInUse): void {
        this.inUse.set(uri, data);
        this.draw();
    }

    clear(): void {
        this.inUse.clear();
        this.draw();
    }

    dispose(): void {
        for (const subscription of this.subscriptions) subscription.dispose();
    }

    private draw(): void {
        const data = this.inUse.get(vscode.window.activeTextEditor?.document.uri.toString() ?? "");
        if (data === undefined) {
            this.item.hide();
            return;
        }
        this.item.text = `$(database) ${data === null ? "No data file" : withoutIcons(fileName(data))}`;
        this.item.tooltip = "Select the model's data file";
        this.item.show();
    }
}

export async function selectData(server: Server, model: vscode.Uri): Promise<void> {
    const known = await server.run<DataFiles>("gos.dataFiles", model);
    if (!known) return;
    const browse = { label: "$(folder-opened) Browse…", data: undefined };
    const reset = { label: "$(discard) Use the model's default", data: undefined };
    const files = known.files.map((data) => ({
        label: withoutIcons(fileName(data)),
        description: withoutIcons(vscode.workspace.asRelativePath(vscode.Uri.parse(data))),
        detail: data === known.current ? "In use" : undefined,
        data,
    }));
    const choice = await vscode.window.showQuickPick([...files, browse, reset], {
        placeHolder: `Data file for ${fileName(model.toString())}`,
    });
    const data = choice === browse ? await browseForData(model) : choice?.data;
    if (data !== undefined || choice === reset) await server.run("gos.selectData", model, { data });
}

async function browseForData(model: vscode.Uri): Promise<string | undefined> {
    const chosen = await vscode.window.showOpenDialog({
        defaultUri: model.scheme === "file" ? vscode.Uri.joinPath(model, "..") : undefined,
        filters: { JSON: ["json"] },
        openLabel: "Use as Data",
    });
    return chosen?.[0]?.toString();
}

/** In a label, `$(name)` would be drawn as an icon. */
function withoutIcons(text: string): string {
    return text.replaceAll("$(", "\\$(");
}
