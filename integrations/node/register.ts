// `deli-shell/register`: with `node --import deli-shell/register app.mjs`, JavaScript can import scripts.

import { loadSync } from "./hooks.ts";

/** The version of Node from which `register` prints a warning. */
const REGISTER_DEPRECATED = 26;

const modules = process.getBuiltinModule("node:module");
const { registerHooks } = modules as { registerHooks?(hooks: { load: typeof loadSync }): void };

if (registerHooks && parseInt(process.versions.node) >= REGISTER_DEPRECATED) registerHooks({ load: loadSync });
else modules.register("./node-hooks.js", import.meta.url);
