import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { parseRawGrammar, Registry } from "vscode-textmate";

import { extension } from "../../scripts/paths";

const file = path.join(extension, "syntaxes", "bup.tmLanguage.json");
const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const grammar = new Registry({
    onigLib: loadWASM(wasm).then(() => ({ createOnigScanner, createOnigString })),
    loadGrammar: () => Promise.resolve(parseRawGrammar(fs.readFileSync(file, "utf8"), file)),
}).loadGrammar("source.bup");

const CASES = [
    ["viewpoint: var x;", "viewpoint", "keyword.control.section"],
    ["predicates:", "predicates", "keyword.control.section"],
    ["var predicates;", "predicates", "variable.other"],
    ['include "a.bup";', "include", "keyword.control.import"],
    ["include | b;", "include", "variable.other"],
    ["minimize -x;", "minimize", "keyword.control.objective"],
    ["minimize -> x;", "minimize", "variable.other"],
    ["Team teams[2];", "Team", "entity.name.type"],
    ["forall(t in teams)", "t", "variable.other"],
    ["t.size", "size", "variable.other.property"],
    ["0..n", "n", "variable.other"],
    ["c|||(x)", "||", "support.function"],
    ["all_different(q);", "all_different", "support.function"],
    ["apart(a, b);", "apart", "entity.name.function"],
    ["EO(m[_][0]) :: ladder @ 2;", "_", "variable.language.slice"],
    ["EO(x) :: ladder @ 2;", "ladder", "support.constant.encoding"],
    ["param int m := 2;", ":=", "keyword.operator"],
    ["a <-> b;", "<->", "keyword.operator"],
    ['"a\\"//" ++ x', "x", "variable.other"],
    ["/// Doc", "/// Doc", "comment.line.documentation"],
    ["enum Shift := [off, on];", "enum", "storage.type.enum"],
    ["enum Nurse;", "Nurse", "entity.name.type"],
    ["var enum;", "enum", "variable.other"],
    ["enum in xs;", "enum", "variable.other"],
    ["var Shift roster[Nurse];", "Shift", "entity.name.type"],
    ["var Shift roster[Nurse];", "roster", "variable.other"],
    ["var int x in 0..9;", "int", "storage.type"],
    ["param text title;", "text", "storage.type"],
    ["param textile t;", "textile", "entity.name.type"],
    ["var text;", "text", "variable.other"],
    ["param int text default 0;", "text", "variable.other"],
    ["param int need[][Shift] default 0;", "default", "keyword.other.default"],
    ["param Shift s default off;", "default", "keyword.other.default"],
    ["param int k in 1..3 default -1;", "default", "keyword.other.default"],
    ['param text t default "";', "default", "keyword.other.default"],
    ["param int default in 1..3;", "default", "variable.other"],
    ["var default;", "default", "variable.other"],
    ["i in 0..default - 1", "default", "variable.other"],
    ["let gap := abs(x);", "let", "storage.type.let"],
    ["let gap := abs(x);", "gap", "variable.other"],
    ["let | b;", "let", "variable.other"],
    ['assert(n > 0, "n");', "assert", "support.function"],
    ["assert | b;", "assert", "variable.other"],
    ["pow(2, mod(n, 3))", "mod", "support.function"],
    ["staff(param int d) := d;", "staff", "entity.name.function"],
    ['{ a; } :: "cover" @ 2;', "::", "keyword.operator.annotation"],
    ['{ a; } :: "cover" @ 2;', "cover", "string.quoted.double"],
    ["{ a; };", "a", "variable.other"],
] as const;

for (const [line, word, scope] of CASES) {
    test(`${word} in ${line}`, async () => {
        const tokens = (await grammar)?.tokenizeLine(line, null).tokens;
        const token = tokens?.find(({ startIndex, endIndex }) => line.slice(startIndex, endIndex) === word);
        assert.equal(token?.scopes.at(-1), `${scope}.bup`);
    });
}
