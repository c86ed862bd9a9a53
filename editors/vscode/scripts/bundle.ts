import * as fs from "node:fs";
import * as path from "node:path";

import { buildSync } from "esbuild";

import { extension, repository } from "./paths";

/** Fills dist/ with the extension, the panel's page, the examples and the licences of all that is in them. */
export function bundle(): void {
    const dist = path.join(extension, "dist");
    fs.rmSync(dist, { recursive: true, force: true });
    const common = { absWorkingDir: extension, bundle: true, minify: true, target: "es2022" };
    const { metafile } = buildSync({
        ...common,
        entryPoints: ["src/extension.ts"],
        outdir: "dist",
        platform: "node",
        external: ["vscode"],
        metafile: true,
    });
    buildSync({ ...common, entryPoints: ["src/panel/view/main.ts", "src/panel/view/style.css"], outdir: "dist/view" });
    fs.cpSync(path.join(repository, "examples"), path.join(dist, "examples"), { recursive: true });

    for (const name of ["LICENSE-MIT", "LICENSE-APACHE"])
        fs.copyFileSync(path.join(repository, name), path.join(dist, name));
    const folders = Object.keys(metafile.inputs).flatMap(
        (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
    );
    fs.writeFileSync(path.join(dist, "THIRD-PARTY-NOTICES.txt"), [...new Set(folders)].sort().map(notice).join("\n\n"));
}

function notice(folder: string): string {
    const file = fs.readdirSync(path.join(extension, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file`);
    return `== ${path.basename(folder)}\n\n${fs.readFileSync(path.join(extension, folder, file), "utf8")}`;
}
