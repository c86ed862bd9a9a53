// What the extension and the panel's page say to each other.

import type { Link, Outcome } from "../protocol";

export interface PanelState {
    uri: string;
    solving: boolean;
    outcome: Outcome | undefined;
}

export type Action = "solve" | "next" | "stop";

export type Request = { kind: "ready" | Action } | { kind: "open"; location: Link["location"] };
