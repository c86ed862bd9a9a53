import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";

import { SIZED, TWO_OF_THREE } from "./models";
import { site, visit } from "./visitor";

/** The format that docs/playground.md gives, so that links which people have sent keep working. */
function link(work: object): string {
    const json = JSON.stringify({ version: 1, name: "shared", model: "", data: "", libraries: {}, ...work });
    return `${site.url}#share=${deflateSync(json).toString("base64url")}`;
}

visit("work survives a reload, and an example stays as it was", async (visitor) => {
    const example = await visitor.text("Model");
    await visitor.write("Model", SIZED);
    await visitor.write("Data", '{"size": 2}');
    await visitor.page.reload();
    assert.deepEqual([await visitor.text("Model"), await visitor.text("Data")], [SIZED, '{"size": 2}']);
    await visitor.choose("sudoku");
    assert.equal(await visitor.text("Model"), example);
    await visitor.choose((await visitor.ownModels()).join());
    await visitor.press("Delete");
    assert.deepEqual(await visitor.ownModels(), []);
    await visitor.press("Undo");
    assert.equal(await visitor.text("Model"), SIZED);
});

visit("two tabs that edit one model each keep their text", async (visitor) => {
    await visitor.start("// first");
    const other = await visitor.newTab();
    await other.write("Model", "// in the other tab");
    await visitor.write("Model", "// in this tab");
    await Promise.all([visitor.page.reload(), other.page.reload()]);
    assert.deepEqual(
        [await visitor.text("Model"), await other.text("Model")],
        ["// in this tab", "// in the other tab"],
    );
});

visit(
    "Share gives a link, and opening one loses nothing",
    async (visitor) => {
        await visitor.start(`// é😀\n${SIZED}`, '{"size": 3}');
        await visitor.press("Share");
        await visitor.sees("#notice", "clipboard");
        const url = await visitor.page.evaluate(() => navigator.clipboard.readText());
        assert.equal(url, visitor.page.url());
        await visitor.write("Model", TWO_OF_THREE);
        assert.equal(visitor.page.url(), site.url);

        const other = await visitor.newTab(url);
        await other.sees("#notice", "Yours are in the menu");
        assert.deepEqual([await other.text("Model"), await other.text("Data")], [`// é😀\n${SIZED}`, '{"size": 3}']);
        await other.page.goto(link({ model: "// a third" }));
        await other.sees("#model .cm-line", "a third");
        await other.page.getByRole("combobox").selectOption({ index: 2 });
        assert.equal(await other.text("Model"), TWO_OF_THREE);
    },
    { permissions: ["clipboard-read", "clipboard-write"] },
);

visit("a link that is damaged or huge says so, and changes nothing", async (visitor) => {
    await visitor.start(SIZED);
    for (const [url, message] of [
        [link({ model: SIZED }).slice(0, -9), "cut short"],
        [link({ model: 7 }), "holds no model"],
        [link({ version: 2 }), "later playground"],
        [link({ model: " ".repeat(17 << 20) }), "more than 16 MB"],
    ] as const) {
        await visitor.page.goto(url);
        await visitor.sees("#notice", message);
        assert.equal(await visitor.text("Model"), SIZED);
    }
});

visit("text from a link stays text", async (visitor) => {
    const markup = "<b id=injected>&amp;";
    const model = `viewpoint: /** ${markup} */ param text t; var x; constraints: x @ 1; !x :: "${markup}" @ 2;
        output: t; view "${markup}" { cell(0, 0, t); };`;
    await visitor.page.goto(
        link({ name: markup, model, data: JSON.stringify({ t: markup }), libraries: { [markup]: markup } }),
    );
    await visitor.sees("#model .name", markup);
    await (await visitor.sees("#model .token-constant", "t")).hover();
    await visitor.sees(".explanation", markup);
    await visitor.solve("optimal");
    await visitor.sees("#result pre", markup);
    await visitor.sees("#result svg > text", markup);
    await visitor.sees("#result .mark", markup);
    assert.equal(await visitor.page.locator("#injected").count(), 0);
});

visit("a model opens with its data and its library, as people save them", async (visitor) => {
    const model =
        'viewpoint: param text who; var x; predicates: include "lib/own.bup"; constraints: hold(x);\noutput: who;';
    await visitor.open({
        "own.bup": "hold(var a) { a; }",
        "greet.bup": Buffer.from(`\uFEFF${model.replace("\n", "\r\n")}`, "utf16le"),
        "greet.json": Buffer.from('{"who": "Zoë"}', "latin1"),
    });
    await visitor.sees("#libraries", "lib/own.bup");
    await visitor.solve(/^satisfiable/);
    await visitor.sees("#result pre", "Zoë");
    assert.deepEqual(await visitor.download(() => visitor.press("Save the model")), { name: "greet.bup", text: model });

    await visitor.open({ "other.json": '{"who": "Ann"}' });
    await visitor.sees("#data .cm-line", "Ann");
    assert.equal((await visitor.ownModels()).length, 2);
    await visitor.open({ "picture.bup": Buffer.from([137, 80, 78, 71, 0, 0, 0]) });
    await visitor.sees("#notice", /Cannot open picture.bup: line 1/);
});

visit("a full storage is reported, and the text is kept while the page lives", async (visitor) => {
    await visitor.page.evaluate(() => {
        for (let size = 1 << 23; size > 0; size >>= 1) {
            try {
                localStorage.setItem(`filler${size}`, "x".repeat(size));
            } catch {
                continue;
            }
        }
    });
    await visitor.write("Model", SIZED);
    await visitor.sees("#notice", "storage is full");
    await visitor.choose("queens");
    await visitor.choose((await visitor.ownModels()).join());
    assert.equal(await visitor.text("Model"), SIZED);
});
