// What the extension and the panel's page say to each other.

import type { Location } from "vscode-languageclient";

import type { Outcome } from "../protocol";

export interface PanelState {
    uri: string;
    solving: boolean;
    outcome: Outcome | undefined;
}

export type Action = "solve" | "next" | "stop" | "deduce" | "repair" | "assume";

export type Request =
    { kind: "ready" | Action } | { kind: "open"; location: Location } | { kind: "clearAssumptions"; only: string };
