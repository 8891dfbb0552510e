// A command-line tool whose shell work is done by scripts.

import { listFiles, pack } from "./archives.deli";
import inside from "./inside.deli?main";

const USAGE = `Usage: stash pack FOLDER ARCHIVE [EXCLUDED...]
       stash list ARCHIVE
       stash inside ARCHIVE COMMAND...`;

const [command, ...args] = process.argv.slice(2);

try {
  if (command === "pack" && args.length >= 2) {
    const [folder, archive, ...exclude] = args;
    console.log(`wrote ${archive} (${await pack(folder, archive, { exclude })} bytes)`);
  } else if (command === "list" && args.length === 1) {
    console.log(JSON.stringify(await listFiles(args[0])));
  } else if (command === "inside" && args.length >= 2) {
    // Signals stay the tool's, so it is for the tool to pass them on.
    const controller = new AbortController();
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => controller.abort());
    process.exitCode = await inside(["--", ...args], { signal: controller.signal });
  } else {
    console.error(USAGE);
    process.exitCode = 2;
  }
} catch (error) {
  console.error(`stash: ${error.message} (${error.file}:${error.line})`);
  process.exitCode = error.exit;
}
