// dist/ on a plain file server, under a sub-path, and a browser to visit it with.

import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import * as path from "node:path";

import { type Browser, chromium } from "playwright-core";

import { dist } from "./paths";

const FOLDER = "/a/sub-path/";
/** Not every server knows the type of WebAssembly, so this one does not. */
const TYPES: Record<string, string | undefined> = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
};

export interface Site {
    url: string;
    browser: Browser;
    /** The files that were asked for. */
    served: Set<string>;
    close(): Promise<void>;
}

export async function openSite(): Promise<Site> {
    const names = fs.readdirSync(dist);
    const served = new Set<string>();
    const server = createServer(({ url = "" }, response) => {
        const name = url === FOLDER ? "index.html" : names.find((name) => url === FOLDER + name);
        if (!name) return void response.writeHead(404).end();
        served.add(name);
        response.writeHead(200, { "content-type": TYPES[path.extname(name)] ?? "application/octet-stream" });
        response.end(fs.readFileSync(path.join(dist, name)));
    });
    const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu"] });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const close = async () => {
        await browser.close();
        server.close();
    };
    return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`, browser, served, close };
}

function findChromium(): string {
    const candidates = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, "chromium"));
    const found = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
    if (!found) throw new Error("install chromium, or set CHROMIUM to the browser's path");
    return found;
}
