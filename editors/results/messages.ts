// What the result view and the program around it say to each other.

import type { Format, Improved, Location, Outcome, Progress, Question } from "./protocol";

export interface ResultState {
    uri: string;
    solving: boolean;
    outcome: Outcome | undefined;
}

export type News =
    | { kind: "state"; state: ResultState }
    | { kind: "progress"; progress: Progress }
    | { kind: "improved"; improved: Improved };

export type Action =
    | "solve"
    | "next"
    | "previous"
    | "continue"
    | "stop"
    | "deduce"
    | "repair"
    | "assume"
    | "createData"
    | "selectData"
    | "copy"
    | "openAsText";

export type Request =
    | { kind: Action }
    | { kind: "open"; location: Location }
    | { kind: "clearAssumptions"; only: string }
    | { kind: "ask"; question: Question; variables: string[] }
    | { kind: "save"; as: Format; view?: number };

let listener: ((request: Request) => void) | undefined;

/** A page has one result view. */
export function listen(next: (request: Request) => void): void {
    listener = next;
}

export function send(request: Request): void {
    listener?.(request);
}
