// The ESLint configuration that enforces the layers, forbids import cycles, and keeps effects in the runtime's host.

import { relative } from "node:path";
import type { Linter, Rule } from "eslint";
import { cycleFinder } from "./cycles.ts";
import { findImports, type Import } from "./imports.ts";
import { checkImport } from "./layers.ts";

const TESTS = "**/*.test.ts";
const USE_THE_HOST = "In runtime/, only runtime/platform/ may use it. Go through the host.";

const TIMERS = ["setTimeout", "setInterval", "setImmediate"];
const GLOBALS_WITH_EFFECTS = [...TIMERS, "fetch", "WebSocket", "console", "crypto", "performance"];

/** The members of `process` that only read, and that give every run the same answer. */
const PROCESS_FACTS = "getBuiltinModule platform pid uptime report getuid geteuid getegid getgroups".split(" ");

/** The code that joins a run to the process: its start and exit, its signals, and the JavaScript that it calls. */
const PROCESS_OWNERS = [
  "runtime/tasks/program.ts",
  "runtime/tasks/signals/**",
  "runtime/files/replacing/draft-signals.ts",
  "runtime/interop/{embedding,foreign,mirroring}.ts",
];

/** `checkerFor` gets a file's absolute path, and returns a function that explains what is wrong with an import. */
function importRule(checkerFor: (file: string) => (each: Import) => string | undefined): Rule.RuleModule {
  return {
    create: (context) => ({
      Program() {
        const check = checkerFor(context.filename);
        for (const each of findImports(context.sourceCode.text)) {
          const message = check(each);
          if (message) context.report({ message, loc: context.sourceCode.getLocFromIndex(each.offset) });
        }
      },
    }),
  };
}

export function architecture(root: string): Linter.Config[] {
  const layers = importRule((file) => (each) => checkImport(relative(root, file), each));
  const cycles = importRule((file) => {
    const findCycle = cycleFinder(file);
    return (each) => {
      const route = findCycle(each)?.map((step) => relative(root, step));
      const exception = "A cycle must stay within one folder, and be closed by an `import type`.";
      return route && `Import cycle: ${[relative(root, file), ...route].join(" → ")}. ${exception}`;
    };
  });
  const globals = GLOBALS_WITH_EFFECTS.map((name) => ({ name, message: USE_THE_HOST }));
  const properties = ["Date.now", "Math.random"].map((name) => {
    const [object, property] = name.split(".");
    return { object, property, message: USE_THE_HOST };
  });
  const processState = { object: "process", allowProperties: PROCESS_FACTS, message: USE_THE_HOST };
  const currentDate = { selector: "NewExpression[callee.name=Date][arguments.length=0]", message: USE_THE_HOST };
  return [
    {
      files: ["{runtime,compiler,integrations,cli}/**/*.ts"],
      ignores: [TESTS],
      plugins: { deli: { rules: { layers, cycles } } },
      rules: { "deli/layers": "error", "deli/cycles": "error" },
    },
    {
      files: ["runtime/**/*.ts"],
      ignores: [TESTS, "runtime/platform/**"],
      rules: {
        "no-restricted-globals": ["error", { globals, checkGlobalObject: true }],
        "no-restricted-properties": ["error", ...properties, processState],
        "no-restricted-syntax": ["error", currentDate],
      },
    },
    { files: PROCESS_OWNERS, ignores: [TESTS], rules: { "no-restricted-properties": ["error", ...properties] } },
  ];
}
