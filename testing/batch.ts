// Running many small scripts in one process, which is what makes a property test quick.

import { pathToFileURL } from "node:url";
import { compileInMemory, type MemoryOptions } from "./compiling.ts";
import { ROOT, sandbox, type RunOptions } from "./sandbox.ts";

export interface Trial extends MemoryOptions {
  text: string;
  args?: string[];
}

const RUNTIME_URL = pathToFileURL(`${ROOT}/dist/runtime`).href;
const MARK = "\n\x1e";

const DRIVER = `
import { readFileSync, writeSync } from "node:fs";
for (const [index, args] of JSON.parse(readFileSync(new URL("trials.json", import.meta.url), "utf8")).entries()) {
  const status = await (await import(\`./\${index}.mjs\`)).default(args);
  for (const fd of [1, 2]) writeSync(fd, ${JSON.stringify(MARK)} + status + ${JSON.stringify(MARK)});
}`;

/** Makes generated code import the runtime from `dist/`. */
export function linkToBuild(code: string): string {
  return code.replace(
    /^(import .* from )"deli-shell\/runtime\/?(.*)";$/gm,
    (_, start, name) => `${start}"${RUNTIME_URL}/${name || "index"}.js";`,
  );
}

/** What each script prints, and its status. One with mistakes has those as its standard error. */
export async function runBatch(
  trials: Trial[],
  options?: RunOptions,
): Promise<{ stdout: string; stderr: string; status: number }[]> {
  const box = sandbox({ "driver.mjs": DRIVER, "trials.json": JSON.stringify(trials.map(({ args = [] }) => args)) });
  const mistakes: string[] = [];
  for (const [index, { text, ...settings }] of trials.entries()) {
    const { output, diagnostics } = await compileInMemory(text, { ...settings, kind: "main" });
    mistakes.push(output ? "" : diagnostics.map(({ line, message }) => `${line}: ${message}\n`).join(""));
    box.write(`${index}.mjs`, output ? linkToBuild(output.code) : "export default () => 1;");
  }
  const ended = await box.node([box.path("driver.mjs")], options);
  if (ended.status !== 0) throw new Error(ended.stderr.slice(-2000));
  const [outputs, errors] = [ended.stdout.split(MARK), ended.stderr.split(MARK)];
  return trials.map((_, index) => ({
    stdout: outputs[2 * index],
    stderr: mistakes[index] + errors[2 * index],
    status: Number(outputs[2 * index + 1]),
  }));
}
