// The licences of other people's code, for a package that has it inside.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";

interface Crate {
    name: string;
    version: string;
    source: string | null;
    license: string | null;
    manifest_path: string;
}

/** Of the npm packages that hold these files. */
export function packageNotices(files: string[]): string[] {
    const folders = files.flatMap((file) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file) ?? []);
    return [...new Set(folders)].sort().map((folder) => {
        const text = licences(folder);
        if (!text) throw new Error(`${folder} has no licence file`);
        return `== ${path.basename(folder)}\n\n${text}`;
    });
}

/** Of the crates that are compiled into the package `name`. */
export function crateNotices(repository: string, name: string, target = "host-tuple"): string[] {
    const cargo = (...words: string[]) =>
        execFileSync("cargo", [...words, "--locked"], { cwd: repository, encoding: "utf8", maxBuffer: 1 << 28 });
    const tree = cargo("tree", "-p", name, "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none");
    const used = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
    const { packages } = JSON.parse(cargo("metadata", "--format-version", "1", "--filter-platform", target)) as {
        packages: Crate[];
    };
    return packages
        .filter(({ name, version, source }) => source !== null && used.has(`${name} v${version}`))
        .map(
            ({ name, license, manifest_path }) =>
                `== ${name} (${license ?? "see below"})\n\n${licences(path.dirname(manifest_path))}`,
        );
}

function licences(folder: string): string {
    const files = fs.readdirSync(folder, { withFileTypes: true });
    return files
        .filter((file) => file.isFile() && /^(licen[cs]e|copying)/i.test(file.name))
        .map((file) => fs.readFileSync(path.join(folder, file.name), "utf8"))
        .join("\n");
}
