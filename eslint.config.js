import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const forbidImports = (group, message) => ({ "no-restricted-imports": ["error", { patterns: [{ group, message }] }] });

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
  {
    files: ["runtime/**/*.ts"],
    ignores: ["**/*.test.ts"],
    rules: forbidImports(["**/compiler/**", "**/cli/**"], "Compiled scripts carry the runtime and nothing else."),
  },
  {
    files: ["compiler/**/*.ts"],
    ignores: ["**/*.test.ts"],
    rules: forbidImports(["node:fs*", "node:child_process", "**/cli/**"], "Files reach the compiler through its Host."),
  },
);
