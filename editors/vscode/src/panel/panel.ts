// The one result panel: when it opens, and which result it holds.

import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";

import { type About, fileName, type Outcome } from "../protocol";
import type { PanelState, Request } from "./messages";
import { page } from "./page";

export class ResultPanel implements vscode.Disposable {
    private panel: vscode.WebviewPanel | undefined;
    private state: PanelState | undefined;

    constructor(private readonly extension: vscode.Uri) {}

    begin({ uri }: About): void {
        this.show({ uri, solving: true, outcome: this.state?.uri === uri ? this.state.outcome : undefined });
        this.reveal();
    }

    finish(outcome: Outcome): void {
        const { uri, live } = outcome;
        const [isSameModel, isAwaited] = [this.state?.uri === uri, this.state?.solving === true];
        const isBeingEdited = vscode.window.activeTextEditor?.document.uri.toString() === uri;
        if (isAwaited ? live || !isSameModel : live && !isSameModel && !isBeingEdited) return;
        this.show({ uri, solving: false, outcome });
        if (isAwaited) this.reveal();
    }

    markStale({ uri }: About): void {
        if (this.state?.uri === uri) this.amend({ stale: true });
    }

    /** A solve that other work replaced sends no result. */
    settle(): void {
        if (this.state?.solving) this.show({ ...this.state, solving: false });
    }

    endExplaining(): void {
        this.amend({ explaining: false });
    }

    /** A new server will not say when this result goes out of date. */
    abandon(): void {
        this.settle();
        this.amend({ explaining: false, stale: true });
    }

    focusedModel(): vscode.Uri | undefined {
        return this.panel?.active && this.state ? vscode.Uri.parse(this.state.uri) : undefined;
    }

    /** Where things beside the model go. */
    column(): vscode.ViewColumn {
        const column = this.panel?.viewColumn;
        const isTaken = column === undefined || column === vscode.window.activeTextEditor?.viewColumn;
        return isTaken ? vscode.ViewColumn.Beside : column;
    }

    dispose(): void {
        this.panel?.dispose();
    }

    private amend(change: Partial<Outcome>): void {
        if (this.state?.outcome) this.show({ ...this.state, outcome: { ...this.state.outcome, ...change } });
    }

    private show(state: PanelState | undefined): void {
        this.state = state;
        void vscode.commands.executeCommand("setContext", "gos.solving", state?.solving || state?.outcome?.explaining);
        if (!this.panel || !state) return;
        this.panel.title = `Result: ${fileName(state.uri)}`;
        void this.panel.webview.postMessage(state);
    }

    private reveal(): void {
        if (this.panel) {
            if (!this.panel.visible) this.panel.reveal(this.column(), true);
            return;
        }
        const assets = vscode.Uri.joinPath(this.extension, "dist", "view");
        this.panel = vscode.window.createWebviewPanel(
            "gos.result",
            "Result",
            { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
            {
                enableScripts: true,
                enableFindWidget: true,
                retainContextWhenHidden: true,
                localResourceRoots: [assets],
            },
        );
        this.panel.onDidDispose(() => (this.panel = undefined));
        this.panel.webview.onDidReceiveMessage((request: Request) => this.answer(request));
        this.panel.webview.html = page(this.panel.webview, assets);
    }

    private async answer(request: Request): Promise<void> {
        if (request.kind === "ready") this.show(this.state);
        else if (request.kind === "open") await this.open(request.location);
        else if (this.state) {
            const only = "only" in request ? request.only : undefined;
            await vscode.commands.executeCommand(`bup.${request.kind}`, vscode.Uri.parse(this.state.uri), only);
        }
    }

    /** Opens a place in the model's column, so that the list stays in sight. */
    private async open({ uri, range: { start, end } }: Location): Promise<void> {
        const editors = vscode.window.visibleTextEditors;
        const model = editors.find((editor) => editor.document.uri.toString() === this.state?.uri) ?? editors[0];
        await vscode.window.showTextDocument(vscode.Uri.parse(uri), {
            viewColumn: model?.viewColumn ?? vscode.ViewColumn.Beside,
            selection: new vscode.Range(start.line, start.character, end.line, end.character),
        });
    }
}
