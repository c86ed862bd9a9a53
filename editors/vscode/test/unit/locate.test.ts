import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";

import { locateServer } from "../../src/locate";

const root = fs.mkdtempSync(path.join(os.tmpdir(), "gos-locate-"));
const at = (...parts: string[]) => path.join(root, ...parts);
for (const folder of ["bundled", "path", "own"]) {
    fs.mkdirSync(at(folder));
    fs.writeFileSync(at(folder, "gos"), "");
}
after(() => fs.rmSync(root, { recursive: true }));

const places = { setting: "", bundled: at("bundled"), workspace: root, searchPath: at("path") };

test("the setting comes first, then the bundled server, then PATH", () => {
    assert.equal(locateServer({ ...places, setting: at("own", "gos") }), at("own", "gos"));
    assert.equal(locateServer({ ...places, setting: "own/gos" }), at("own", "gos"));
    assert.equal(locateServer({ ...places, setting: "gos" }), at("path", "gos"));
    assert.equal(locateServer(places), at("bundled", "gos"));
    assert.equal(locateServer({ ...places, bundled: root }), at("path", "gos"));
});

test("a wrong setting is an error, not a reason to run another server", () => {
    assert.throws(() => locateServer({ ...places, setting: at("own") }), /Correct the setting gos.serverPath/);
});

test("nothing is run from an untrusted workspace or a relative PATH entry", () => {
    assert.throws(() => locateServer({ ...places, setting: "own/gos", workspace: undefined }), /no program/);
    const searchPath = path.relative(".", at("path"));
    assert.throws(() => locateServer({ ...places, bundled: root, searchPath }), /Put the gos program on your PATH/);
});
