import assert from "node:assert/strict";

import { SIZED } from "./models";
import { visit } from "./visitor";

visit("a typo is marked in its place, and fixed by click or by key", async (visitor) => {
    const model = (name: string) => `// ☃😀\nviewpoint: var light; constraints: /* é😀 */ ${name};`;
    await visitor.start(model("lihgt"));
    const mark = await visitor.sees("#model .cm-lintRange-error");
    assert.equal(await mark.textContent(), "lihgt");
    await visitor.press("1 error");
    await (await visitor.sees(".cm-diagnosticAction", "light")).click();
    assert.equal(await visitor.text("Model"), model("light"));

    await visitor.write("Model", model("ligt"));
    await visitor.sees("#model .cm-lintRange-error", "ligt");
    await visitor.page.keyboard.press("Control+.");
    assert.equal(await visitor.text("Model"), model("light"));
});

visit("the data is checked against the model", async (visitor) => {
    await visitor.start(SIZED, '{"size": "four"}');
    await visitor.sees("#data .cm-lintRange-error", '"four"');
    await visitor.write("Data", '{"size": 4}');
    await visitor.sees("#model .hint", "clause");
    assert.equal(await visitor.page.locator(".cm-lintRange-error").count(), 0);
});

visit("hover explains a name, by mouse and by key, and F12 goes to it", async (visitor) => {
    const { keyboard } = visitor.page;
    await visitor.start(SIZED, '{"size": 4}');
    await (await visitor.sees("#model .token-constant", "size")).hover();
    await visitor.sees(".explanation", "How many there are.");
    await visitor.page.mouse.move(0, 0);
    for (let step = 0; step < 3; step++) await keyboard.press("ArrowLeft");
    await keyboard.press("Control+i");
    await visitor.sees(".explanation", "var x[");
    await keyboard.press("F12");
    await visitor.page.waitForFunction(() => String(getSelection()) === "x");
});

visit("completion starts a model, fills in snippets and adds an include", async (visitor) => {
    const { keyboard } = visitor.page;
    const complete = async (label: string) => (await visitor.sees(".cm-tooltip-autocomplete li", label)).click();
    await visitor.press("New");
    await keyboard.press("Control+Space");
    await complete("model");
    await visitor.solve(/^satisfiable/);

    await visitor.write("Model", "viewpoint:\n    var int x[3] in 0..2;\nconstraints:");
    await keyboard.type("\nincreas");
    await complete("increasing");
    await keyboard.type("x");
    await keyboard.press("End");
    await keyboard.type("\nfora");
    await complete("forall");
    for (const text of ["k", "0..1"]) {
        await keyboard.insertText(text);
        await keyboard.press("Tab");
    }
    await keyboard.insertText("x[k] < x[k + 1];");
    const text = await visitor.text("Model");
    assert.match(text, /include "std\/globals.bup";/);
    assert.ok(text.endsWith("    increasing(x);\n    forall(k in 0..1) {\n        x[k] < x[k + 1];\n    };"), text);
    await visitor.solve(/^satisfiable/);
});

visit("rename changes the model and its data, and refuses a name that is taken", async (visitor) => {
    const { keyboard } = visitor.page;
    await visitor.start(SIZED, '{"size": 4}');
    await (await visitor.sees("#model .token-constant", "size")).click();
    await keyboard.press("F2");
    await keyboard.type("x\n");
    await visitor.sees("dialog .refusal", "Cannot rename");
    await keyboard.type("s\n");
    await visitor.sees("#data .cm-line", '{"xs": 4}');
    assert.equal(await visitor.text("Model"), SIZED.replaceAll("size", "xs"));
});

visit("Format tidies a model, and says when it cannot", async (visitor) => {
    await visitor.start("viewpoint:var x ;constraints:x|x;");
    await visitor.page.keyboard.press("Shift+Alt+F");
    await visitor.sees("#model .cm-line", "x | x;");
    assert.equal(await visitor.text("Model"), "viewpoint:\n    var x;\nconstraints:\n    x | x;\n");
    await visitor.write("Model", "viewpoint: var");
    await visitor.press("Format");
    await visitor.sees("#notice", "syntax errors");
});

visit("the keyboard alone reaches Solve, passes through the editors, and solves from them", async (visitor) => {
    const { keyboard } = visitor.page;
    const focused = () =>
        visitor.page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.textContent);
    const stops = [];
    for (let step = 0; step < 16; step++) {
        await keyboard.press("Tab");
        stops.push(await focused());
    }
    assert.deepEqual(
        stops.filter((stop) => ["Solve", "Model", "Data", "Licences"].includes(stop ?? "")),
        ["Solve", "Model", "Data", "Licences"],
    );
    await visitor.editor("Model").focus();
    await keyboard.press("Control+Enter");
    await visitor.sees("#result h1", "satisfiable");
    assert.deepEqual(await visitor.ownModels(), []);
});

visit(
    "on a dark phone, nothing is wider than the screen, and Solve brings the answer into sight",
    async (visitor) => {
        await visitor.choose("roster");
        await visitor.solve("optimal");
        const top = (await (await visitor.sees("#result h1")).boundingBox())?.y ?? -1;
        assert.ok(top >= 0 && top < 640, `the verdict is at ${top}`);
        assert.equal(await visitor.page.evaluate(() => document.documentElement.scrollWidth), 360);
        assert.equal(
            await visitor.page.evaluate(() => getComputedStyle(document.body).backgroundColor),
            "rgb(13, 17, 23)",
        );
    },
    { viewport: { width: 360, height: 640 }, colorScheme: "dark" },
);
