// For `node --import`: makes Linux look to the runtime as macOS does, so that the portable paths run everywhere.

import fs from "node:fs";

const hidden = (path) => typeof path === "string" && /^\/proc(\/|$)/.test(path);

Object.defineProperty(process, "platform", { value: "darwin" });
for (const name of ["existsSync", "openSync", "readFileSync", "readdirSync", "statSync"]) {
  const original = fs[name];
  fs[name] = (path, ...rest) => original(hidden(path) ? "/no-proc-here" : path, ...rest);
}
