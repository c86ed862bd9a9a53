// Takes the pictures in docs/images, from the packaged extension.

import * as fs from "node:fs";
import * as path from "node:path";

import { Workbench } from "../test/e2e/workbench";
import { repository } from "./paths";

const SETTINGS = {
    "window.autoDetectColorScheme": true,
    "workbench.preferredDarkColorTheme": "Default Dark Modern",
    "workbench.preferredLightColorTheme": "Default Light Modern",
    "workbench.activityBar.location": "hidden",
    "breadcrumbs.enabled": false,
    "editor.fontFamily": "DejaVu Sans Mono, monospace",
    "editor.fontSize": 13,
    "editor.wordWrap": "on",
    "gos.groundTimeout": 600,
};

/** Status-bar items that the desktop application does not have. */
const BROWSER_ITEMS = `[id="status.host"], [id="status.forwardedPorts"], [id="status.workbench.keyboardLayout"] {
    display: none !important;
}`;

async function main(): Promise<void> {
    const example = (name: string) => [name, fs.readFileSync(path.join(repository, "examples", name), "utf8")] as const;
    const code = await Workbench.start(Object.fromEntries(["sudoku.bup", "sudoku.json"].map(example)), SETTINGS, 1.5);
    try {
        await code.openModel("sudoku.bup");
        await code.page.keyboard.press("Control+b");
        await code.solve();
        await (await code.shows("select")).selectOption("true position, from 1");
        await code.find(".codelens-decoration a", "satisfiable").waitFor();
        await widenModel(code);
        for (const colorScheme of ["dark", "light"] as const) {
            await code.page.emulateMedia({ colorScheme });
            await code.shows(`body.vscode-${colorScheme}`);
            // The title bar is code-server's own.
            const [editor, status] = [await box(code, ".part.editor"), await box(code, ".part.statusbar")];
            const clip = { ...editor, height: status.y + status.height - editor.y };
            const file = path.join(repository, "docs", "images", `vscode-${colorScheme}.png`);
            await code.page.screenshot({ path: file, clip, animations: "disabled", style: BROWSER_ITEMS });
        }
    } finally {
        await code.stop();
    }
}

async function box(code: Workbench, selector: string) {
    const found = await code.find(selector).boundingBox();
    if (!found) throw new Error(`${selector} is not in sight`);
    return found;
}

async function widenModel(code: Workbench): Promise<void> {
    const { x, width } = await box(code, ".editor-group-container");
    const { mouse } = code.page;
    await mouse.move(x + width, 400);
    await mouse.down();
    await mouse.move(950, 400, { steps: 3 });
    await mouse.up();
    await mouse.click(700, 770);
    await mouse.move(0, 0);
}

void main();
