// What the server adds to LSP. docs/language-server.md describes each field.

import type { Location } from "vscode-languageclient";

export type Value = boolean | number | Value[] | Fields;

export interface Fields {
    [name: string]: Value;
}

export interface Link {
    location: Location;
    text: string;
}

export interface Place extends Link {
    kind: "error" | "conflict" | "broken";
    calls: Link[];
}

export interface Answer {
    status: "satisfiable" | "unsatisfiable" | "optimal" | "unknown" | "error";
    solutions: { output: string; values: Fields | null }[];
    stats?: { variables: number; clauses: number };
    exhausted?: boolean;
    interrupted?: boolean;
    conflict?: unknown[];
    minimal?: boolean;
}

export interface About {
    uri: string;
}

export interface DataInUse extends About {
    data: string | null;
}

export interface Outcome extends DataInUse {
    result: Answer;
    summary: string;
    places: Place[];
    seconds: number;
    live: boolean;
    explaining: boolean;
    stale: boolean;
}

export interface DataFiles {
    current: string | null;
    files: string[];
}

export interface Notifications {
    "gos/solving": About;
    "gos/result": Outcome;
    "gos/stale": About;
    "gos/data": DataInUse;
    "gos/show": About;
}

/** The last part of a URI's path. */
export function fileName(uri: string): string {
    const name = uri.split(/[/:]/).at(-1) ?? uri;
    try {
        return decodeURIComponent(name);
    } catch {
        return name;
    }
}
