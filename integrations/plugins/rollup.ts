// `deli-shell/rollup`.

import { isBuiltin } from "node:module";
import type { Plugin, RollupLog } from "rollup";
import { kindOfQuery, SCRIPT_PATH, type ImportKind } from "../shared/imports.ts";
import type { Message } from "./translate.ts";

/** Gives the plugin that lets Rollup import scripts. */
export default function deli(): { name: string } {
  const plugin: Plugin = {
    name: "deli",

    async resolveId(source, importer, options) {
      if (importer && isBuiltin(source) && parseId(importer)) return { id: source, external: true };
      const script = parseId(source);
      if (script?.kind !== "main") return null;
      // Rollup treats a query as part of the file's name.
      const resolved = await this.resolve(script.path, importer, { ...options, skipSelf: true });
      return resolved && { ...resolved, id: `${resolved.id}${resolved.id.includes("?") ? "&" : "?"}main` };
    },

    async load(id) {
      const script = parseId(id);
      if (!script) return null;
      const { translate } = await import("./translate.ts");
      const { output, errors, warnings, read, missing } = await translate(script.path, script.kind);
      // Vite's server treats each watched file as an import, which has to exist.
      for (const file of output ? read : [...read, ...missing]) this.addWatchFile(file);
      for (const warning of warnings) this.warn(toRollup([warning]));
      return output ?? this.error(toRollup(errors));
    },
  };
  return plugin;
}

function parseId(id: string): { path: string; kind: ImportKind } | undefined {
  const [, path, query = ""] = /^(.*?)(\?[^/]*)?$/s.exec(id)!;
  // A NUL marks another plugin's virtual module.
  const kind = !id.startsWith("\0") && SCRIPT_PATH.test(path) && kindOfQuery(query);
  return kind ? { path, kind } : undefined;
}

/** Rollup stops at a module's first error, so that error's message lists them all. */
function toRollup(messages: Message[]): RollupLog {
  const [{ code, file, line, column }] = messages;
  const message = messages.map(({ text }) => text).join("\n");
  return { message, pluginCode: code, id: file, loc: { file, line, column: column - 1 } };
}
