// Node's modules are fetched, not imported: `import "node:fs"` runs that module's lazy getters, which costs every
// script start-up time. Modules that few scripts need are fetched where they are used.

/** For `platform/`, the driver and the command. The rest of the runtime reaches files through its run's host. */
export const fs = /* @__PURE__ */ process.getBuiltinModule("node:fs");
export const paths = /* @__PURE__ */ process.getBuiltinModule("node:path");

/** The flags of open(2) and access(2). Bundlers shake out the call, but would keep a bare `fs.constants`. */
export const fileFlags = /* @__PURE__ */ (() => fs.constants)();
