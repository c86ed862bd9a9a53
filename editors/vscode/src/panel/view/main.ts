// The panel's page: the result view, joined to the extension.

import type { News, Request } from "../../../../results/messages";
import { ResultView } from "../../../../results/view";

declare function acquireVsCodeApi(): { postMessage(request: Request | { kind: "ready" }): void };

const editor = acquireVsCodeApi();
const view = new ResultView(document.querySelector("main") ?? document.body, (request) => editor.postMessage(request));

window.addEventListener("message", ({ data }: MessageEvent<News>) => view.tell(data));
document.addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && event.key === "f" && view.startFinding()) {
        event.preventDefault();
        // VS Code listens on the window, and would open the model's own Find.
        event.stopPropagation();
    }
});
editor.postMessage({ kind: "ready" });
