// Takes the playground's picture in docs/images.

import * as path from "node:path";

import { repository } from "./paths";
import { openSite } from "./site";

const site = await openSite();
try {
    const page = await site.browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 1.25 });
    await page.goto(site.url);
    await page.getByRole("combobox").selectOption({ label: "jobshop" });
    await page.getByRole("button", { name: "Solve" }).click();
    await page.locator("#result h1.optimal").waitFor();
    await page.locator("#model .token-keyword").first().waitFor();
    await page.screenshot({ path: path.join(repository, "docs", "images", "playground.png") });
} finally {
    await site.close();
}
