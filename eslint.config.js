import js from "@eslint/js";
import globals from "globals";
import { tsImport } from "tsx/esm/api";
import typescript from "typescript-eslint";

// Node 20 cannot load TypeScript by itself.
const { architecture } = await tsImport("./scripts/lint/architecture.ts", import.meta.url);

export default typescript.config(
  { ignores: ["dist/", "compatibility/record/", "**/node_modules/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["**/*.ts"],
    ignores: ["**/*.test.ts", "testing/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  architecture(import.meta.dirname),
);
