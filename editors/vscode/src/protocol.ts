// What the server adds to LSP. docs/language-server.md describes each field.

import type { Location } from "vscode-languageclient";

/** A variable that `gos.deduce` leaves more than one value. */
export interface Open {
    open: string;
}

export type Value = boolean | number | string | Open | Value[] | Fields;

export interface Fields {
    [name: string]: Value;
}

/** Its numbers are positions in the lists of `Shapes`. */
export interface Shape {
    axes: (number | null)[];
    enum: number | null;
    entity: number | null;
}

export interface Shapes {
    enums: string[][];
    entities: Record<string, Shape>[];
    viewpoint: Record<string, Shape>;
}

export interface Link {
    /** An assumption has none. */
    location: Location | null;
    text: string;
}

export interface Member {
    text: string;
    weight: number | null;
    calls: Link[];
}

export interface Group extends Link {
    count: number;
    weight?: number;
    assumption?: string;
    members: Member[];
}

export interface List {
    kind: "error" | "conflict" | "domain" | "repair" | "broken";
    heading: string;
    count: number;
    groups: Group[];
}

export interface Answer {
    status: "satisfiable" | "unsatisfiable" | "optimal" | "unknown" | "error";
    solutions: { output: string; values: Fields | null }[];
    stats?: { variables: number; clauses: number };
    exhausted?: boolean;
    interrupted?: boolean;
    conflict?: unknown[];
    repair?: unknown[];
}

export interface About {
    uri: string;
}

export interface Written extends About {
    large: boolean;
}

export interface DataInUse extends About {
    data: string | null;
}

export interface Outcome extends DataInUse {
    result: Answer;
    summary: string;
    shapes: Shapes | null;
    remaining: Fields | null;
    lists: List[];
    notes: string[];
    gap: string | null;
    assumptions: string[];
    seconds: number;
    live: boolean;
    explaining: boolean;
    stale: boolean;
}

export interface Assumptions {
    assumptions: string[];
}

/** What a command takes besides its model. */
export interface Choices {
    data?: string;
    assume?: string[];
    to?: string;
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
    "gos/show": Written;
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
