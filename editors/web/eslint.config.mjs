import js from "@eslint/js";
import typescript from "typescript-eslint";

import { rules } from "../eslint-rules.mjs";

export default typescript.config(
    { ignores: ["dist", "generated", "eslint.config.mjs"] },
    js.configs.recommended,
    typescript.configs.strictTypeChecked,
    { languageOptions: { parserOptions: { projectService: true } }, rules },
);
