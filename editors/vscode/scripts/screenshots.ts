// Takes the pictures in docs/images, from the packaged extension.

import * as fs from "node:fs";
import * as path from "node:path";

import { Workbench } from "../test/e2e/workbench";
import { repository } from "./paths";

/** The theme follows the browser's. All else is as a new user has it. */
const SETTINGS = { "window.autoDetectColorScheme": true, "workbench.startupEditor": "none" };

async function main(): Promise<void> {
    const example = (name: string) => [name, fs.readFileSync(path.join(repository, "examples", name), "utf8")] as const;
    const code = await Workbench.start(Object.fromEntries(["jobshop.bup", "jobshop.json"].map(example)), SETTINGS, 1.5);
    try {
        await code.openModel("jobshop.bup");
        await code.page.keyboard.press("Control+b");
        await code.solve();
        await code.find(".codelens-decoration a", "optimal").waitFor();
        await (await code.shows('.mark[data-mark="8"]')).click();
        for (const colorScheme of ["dark", "light"] as const) {
            await code.page.emulateMedia({ colorScheme });
            await code.shows(`body.vscode-${colorScheme}`);
            const file = path.join(repository, "docs", "images", `vscode-${colorScheme}.png`);
            // The bars around the editor have items that the desktop application lacks.
            await code.find(".part.editor").screenshot({ path: file, animations: "disabled" });
        }
    } finally {
        await code.stop();
    }
}

void main();
