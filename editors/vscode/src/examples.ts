// Opening one of the examples that come with the extension.

import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";

/** The user gets a copy, which keeps its changes from one time to the next. */
export async function openExample(context: vscode.ExtensionContext, viewColumn: vscode.ViewColumn): Promise<void> {
    const originals = context.asAbsolutePath(path.join("dist", "examples"));
    const describe = async (name: string) => {
        const text = await fs.readFile(path.join(originals, name), "utf8");
        return { label: path.parse(name).name, detail: /^\/\/+ *(.*)/.exec(text)?.[1] };
    };
    const models = (await fs.readdir(originals)).filter((name) => name.endsWith(".bup"));
    const choice = await vscode.window.showQuickPick(Promise.all(models.map(describe)), {
        placeHolder: "Open an example",
        matchOnDetail: true,
    });
    if (!choice) return;
    const copies = path.join(context.globalStorageUri.fsPath, "examples");
    await fs.cp(originals, copies, { recursive: true, force: false });
    await vscode.window.showTextDocument(vscode.Uri.file(path.join(copies, `${choice.label}.bup`)), { viewColumn });
}
