import * as path from "node:path";
import { fileURLToPath } from "node:url";

export const playground = fileURLToPath(new URL("..", import.meta.url));
export const repository = path.join(playground, "..", "..");
export const dist = path.join(playground, "dist");
