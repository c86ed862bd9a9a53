// What scripts/bundle.ts puts into the page.

import type { Work } from "./work/work";

declare const BUNDLED: {
    /** The files of the WebAssembly module and of the worker that runs it. */
    engine: string;
    worker: string;
    examples: Work[];
};

export const bundled = BUNDLED;
