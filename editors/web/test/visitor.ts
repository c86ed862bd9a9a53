// Using the playground as a person does: with keys and clicks.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, test } from "node:test";

import type { BrowserContextOptions, Locator, Page } from "playwright-core";

import { playground } from "../scripts/paths";
import { openSite } from "../scripts/site";

/** Only a failing test waits this long. */
const PATIENCE = Number(process.env.GOS_TEST_PATIENCE ?? 180) * 1000;

export const site = await openSite();
after(() => site.close());

type Side = "Model" | "Data";

export class Visitor {
    constructor(readonly page: Page) {}

    editor(side: Side): Locator {
        return this.page.getByRole("textbox", { name: side, exact: true });
    }

    async press(name: string): Promise<void> {
        await this.page.getByRole("button", { name, exact: true }).click();
    }

    async sees(selector: string, hasText?: string | RegExp): Promise<Locator> {
        const found = this.page.locator(selector, { hasText }).filter({ visible: true }).first();
        await found.waitFor();
        return found;
    }

    async choose(example: string): Promise<void> {
        await this.page.getByRole("combobox").selectOption({ label: example });
    }

    async write(side: Side, text: string): Promise<void> {
        await this.editor(side).focus();
        await this.page.keyboard.press("Control+a");
        await this.page.keyboard.press("Delete");
        await this.page.keyboard.insertText(text);
    }

    async start(model: string, data?: string): Promise<void> {
        await this.press("New");
        if (data !== undefined) await this.write("Data", data);
        await this.write("Model", model);
    }

    async solve(verdict: string | RegExp): Promise<void> {
        await this.press("Solve");
        await this.sees("#result h1", verdict);
    }

    /** An editor draws only the lines in sight, so the text comes from its Save button. */
    async text(side: Side): Promise<string> {
        return (await this.download(() => this.press(`Save the ${side.toLowerCase()}`))).text;
    }

    async download(action: () => Promise<void>): Promise<{ name: string; text: string }> {
        const [file] = await Promise.all([this.page.waitForEvent("download"), action()]);
        return { name: file.suggestedFilename(), text: fs.readFileSync(await file.path(), "utf8") };
    }

    async open(files: Record<string, string | Buffer>): Promise<void> {
        const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press("Open…")]);
        await chooser.setFiles(
            Object.entries(files).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) })),
        );
    }

    ownModels(): Promise<string[]> {
        return this.page.locator('optgroup[label="Your models"] option').allTextContents();
    }

    async newTab(url = site.url): Promise<Visitor> {
        const page = await this.page.context().newPage();
        await page.goto(url);
        return new Visitor(page);
    }
}

/** A test in a new browser profile. It also fails on an uncaught error, and on a request that leaves the site. */
export function visit(
    name: string,
    steps: (visitor: Visitor) => Promise<void>,
    options: BrowserContextOptions = {},
): void {
    test(name, async () => {
        const context = await site.browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
        const faults: string[] = [];
        context.setDefaultTimeout(PATIENCE);
        context.on("weberror", (error) => faults.push(error.error().message));
        context.on("request", (request) => {
            const url = request.url();
            if (!url.startsWith(site.url) && !/^(blob|data):/.test(url)) faults.push(`asked for ${url}`);
        });
        const page = await context.newPage();
        try {
            await page.goto(site.url);
            await steps(new Visitor(page));
            assert.deepEqual(faults, []);
        } catch (error) {
            await page.screenshot({
                path: path.join(playground, "test", "failures", `${name.replace(/\W+/g, "-")}.png`),
            });
            throw error;
        } finally {
            await context.close();
        }
    });
}
