// Prints the playground's figures for docs/performance.md.

import * as fs from "node:fs";
import * as path from "node:path";
import { gzipSync } from "node:zlib";

import { dist } from "./paths";
import { openSite } from "./site";

const VISITS = 11;

/** Presses Solve as soon as the page has loaded, and notes when the picture is there. */
const IMPATIENT_VISITOR = `addEventListener("load", () => {
    new MutationObserver(() => {
        if (document.querySelector("#result .mark")) window.solvedAt ??= performance.now();
    }).observe(document.body, { childList: true, subtree: true });
    document.querySelector("#solve").click();
});`;

const site = await openSite();
try {
    const times: number[] = [];
    for (let visit = 0; visit < VISITS; visit++) {
        // Each page has an empty cache of its own.
        const page = await site.browser.newPage();
        await page.addInitScript(IMPATIENT_VISITOR);
        await page.goto(site.url);
        await page.locator("#result .mark").first().waitFor();
        times.push(await page.evaluate<number>("window.solvedAt"));
        await page.close();
    }
    times.sort((a, b) => a - b);
    const sizes = [...site.served].map((name) => gzipSync(fs.readFileSync(path.join(dist, name))).length);
    const megabytes = sizes.reduce((sum, size) => sum + size) / 1e6;
    const [median, slowest] = [times[VISITS >> 1], times.at(-1)].map((time) => time?.toFixed(0) ?? "?");
    console.log(`| all that it downloads, with gzip | ${megabytes.toFixed(2)} MB | under 1.5 MB |`);
    console.log(
        `| from the request for the page to a solved sudoku | ${median ?? ""} ms (slowest: ${slowest ?? ""} ms) | under 1 s |`,
    );
} finally {
    await site.close();
}
