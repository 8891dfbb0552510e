// Compiles a script, bundles it, and writes the files of `deli compile`.

import { basename, dirname, join } from "node:path";
import { reasonOf } from "../../runtime/core/errors/system-errors.ts";
import { realFiles } from "../../runtime/platform/real/files.ts";
import { compileScript, type Script } from "../compile.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import type { Kind } from "../emit/module.ts";
import type { CompilerHost } from "../source/compiler-host.ts";
import type { Language } from "../source/languages.ts";
import { prepareReplacement, type Prepared } from "../../runtime/files/replacing/replace.ts";
import { fs } from "../../runtime/platform/node.ts";
import { bundle, inlineMapComment, type Module } from "./bundling/bundle.ts";
import { isFolder, isSpecialFile, makeFolder, realPathOf } from "./system/files.ts";
import { FIRST_LINES } from "./bundling/first-lines.ts";
import { moduleHost } from "./system/hosts.ts";

export interface BuildOptions {
  /** A file or a folder, or `-` to write nothing. */
  output?: string;
  sourcemap?: "inline" | "external" | "none";
  minify?: boolean;
  kind?: Kind;
  bundle?: boolean;
  emit?: "ir";
  language?: Language;
  /** Report the warnings of Delish's checker. */
  warns?: boolean;
}

export interface BuildResult {
  /** Absent if the script has an error. */
  code?: string;
  diagnostics: Diagnostic[];
  /** The files that were read or looked for, some perhaps twice. */
  inputs: string[];
  /** The files that were written, the module first. */
  outputs: string[];
}

/** A failure that is no diagnostic, such as an output that cannot be written. `status` is the command's exit status. */
export class BuildError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly inputs: string[],
  ) {
    super(message);
  }
}

export async function buildScript(script: Script, options: BuildOptions): Promise<BuildResult> {
  const { sourcemap = "inline", kind = "program", minify = false, bundle: bundled = true, language } = options;
  const target = options.output === "-" ? undefined : outputPath(script, options.output);
  const isSpecialTarget = target !== undefined && isSpecialFile(target);
  if (isSpecialTarget && sourcemap === "external")
    throw new BuildError(`an external source map needs an output file, and ${target} is not one`, 2, [script.path]);
  const folder = bundled || !target ? dirname(script.path) : realPathOf(dirname(target));
  const inputs = [script.path];
  const base = moduleHost(folder);
  const host: CompilerHost = { ...base, readFile: (path) => (inputs.push(path), base.readFile(path)) };
  const emit = options.emit ?? (sourcemap === "none" ? "code" : "code and map");
  const { output, diagnostics } = await compileScript(script, {
    host,
    language,
    kind,
    emit,
    warns: options.warns,
    portable: true,
  });
  inputs.push(...base.imported, ...base.missing);
  if (!output) return { diagnostics, inputs, outputs: [] };

  let module: Module = { code: output.code, map: output.map && JSON.stringify(output.map) };
  const banner = kind === "program" && emit !== "ir" ? FIRST_LINES : undefined;
  if (emit !== "ir" && (bundled || minify)) {
    const name = basename(script.path);
    const result = await bundle(module, {
      folder,
      name,
      bundled,
      minify,
      banner,
      importsFiles: base.imported.size > 0,
      isProgram: kind === "program",
    });
    for (const file of result.inputs) inputs.push(file);
    if ("problem" in result) throw new BuildError(result.problem, 1, inputs);
    module = result;
  } else if (banner) {
    const addedLines = ";".repeat(banner.split("\n").length);
    module = {
      code: `${banner}\n${output.code}`,
      map: output.map && JSON.stringify({ ...output.map, mappings: addedLines + output.map.mappings }),
    };
  }

  const files = new Map<string, string>();
  let { code } = module;
  if (module.map && target && sourcemap === "external") {
    files.set(`${target}.map`, module.map);
    code += `//# sourceMappingURL=${encodeURIComponent(basename(target))}.map\n`;
  } else if (module.map) {
    code += inlineMapComment(module.map);
  }
  if (!target) return { code, diagnostics, inputs, outputs: [] };
  if (output.declarations && !isSpecialTarget)
    files.set(
      target.replace(/(?:\.(m?)js)?$/, (_, m = "m") => `.d.${m}ts`),
      output.declarations,
    );
  // The module comes last, so that a tool that watches it finds its map and declarations ready.
  files.set(target, code);
  writeOutputs(files, banner ? target : undefined, inputs);
  return { code, diagnostics, inputs, outputs: [...files.keys()].reverse() };
}

function outputPath({ name }: Script, output: string | undefined): string {
  const file = `${basename(name).replace(/(?<=.)\.[^.]*$/, "")}.mjs`;
  if (output === undefined) return join(dirname(name), file);
  return output.endsWith("/") || isFolder(output) ? join(output, file) : output;
}

/** The same for all names of one file, links included. */
function identityOf(path: string): string | undefined {
  const stats = fs.existsSync(path) ? fs.statSync(path, { bigint: true }) : undefined;
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

function writeOutputs(files: Map<string, string>, executable: string | undefined, inputs: string[]): void {
  const protectedFiles = new Set(inputs.flatMap((input) => identityOf(input) ?? []));
  for (const path of files.keys()) {
    if (!protectedFiles.has(identityOf(path) ?? "")) continue;
    throw new BuildError(
      `cannot write ${path}: it is one of the files being compiled; choose another output with -o`,
      2,
      inputs,
    );
  }
  // No file is replaced until all are written, or a full disk would leave a new map beside an old module.
  const prepared = new Map<string, Prepared>();
  let path = "";
  try {
    for (path of files.keys()) {
      makeFolder(dirname(path));
      prepared.set(
        path,
        prepareReplacement(realFiles, path, Buffer.from(files.get(path)!), path === executable ? 0o777 : undefined),
      );
    }
    for (path of files.keys()) prepared.get(path)!.commit();
  } catch (error) {
    for (const replacement of prepared.values()) replacement.discard();
    throw new BuildError(`cannot write ${path}: ${reasonOf(error)}`, 1, inputs);
  }
}
