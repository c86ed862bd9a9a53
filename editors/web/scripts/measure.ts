// Prints the playground's figures for docs/performance.md.

import * as fs from "node:fs";
import * as path from "node:path";
import { gzipSync } from "node:zlib";

import { dist } from "./paths";
import { openSite } from "./site";

const VISITS = 11;

/** Presses Solve as soon as the page has loaded, and notes when the picture is there. */
const IMPATIENT_VISITOR = `addEventListener("load", () => {
    window.loadedAt = performance.now();
    new MutationObserver(() => {
        if (document.querySelector("#result .mark")) window.solvedAt ??= performance.now();
    }).observe(document.body, { childList: true, subtree: true });
    document.querySelector("#solve").click();
});`;

function summary(times: number[]): string {
    const [median = 0] = [...times].sort((a, b) => a - b).slice(times.length >> 1);
    return `${median.toFixed(0)} ms (slowest: ${Math.max(...times).toFixed(0)} ms)`;
}

const site = await openSite();
try {
    const fromLoad: number[] = [];
    const fromRequest: number[] = [];
    for (let visit = 0; visit < VISITS; visit++) {
        // Each page has an empty cache of its own.
        const page = await site.browser.newPage();
        await page.addInitScript(IMPATIENT_VISITOR);
        await page.goto(site.url);
        await page.locator("#result .mark").first().waitFor();
        fromLoad.push(await page.evaluate<number>("window.solvedAt - window.loadedAt"));
        fromRequest.push(await page.evaluate<number>("window.solvedAt"));
        await page.close();
    }
    const sizes = [...site.served].map((name) => gzipSync(fs.readFileSync(path.join(dist, name))).length);
    const megabytes = sizes.reduce((sum, size) => sum + size) / 1e6;
    console.log(`| all that it downloads, with gzip | ${megabytes.toFixed(2)} MB | under 1.5 MB |`);
    console.log(`| from the page's load event to a solved sudoku | ${summary(fromLoad)} | under 1 s |`);
    console.log(`| the same from the request for the page | ${summary(fromRequest)} | |`);
} finally {
    await site.close();
}
