// Copying real files.

import { encodeLossless } from "../../core/text/raw-bytes.ts";
import type { FileCopier } from "../host.ts";
import { fs } from "../node.ts";
import { raw } from "./files.ts";

export const realCopier: FileCopier = {
  copyTimes: (model, path) => fs.lutimesSync(raw(path), inSeconds(model.atimeNs), inSeconds(model.mtimeNs)),
  copyFile: (from, to) => fs.copyFileSync(raw(from), raw(to), fs.constants.COPYFILE_FICLONE),
  copyFileInBackground,
  copySpecialFile,
};

/** Node reads a negative number as the present, but not a negative string. */
function inSeconds(nanoseconds: bigint): string {
  return String(Number(nanoseconds) / 1e9);
}

function copyFileInBackground(from: string, to: string, signal?: AbortSignal): Promise<void> {
  if (!signal) return fs.promises.copyFile(raw(from), raw(to), fs.constants.COPYFILE_FICLONE);
  const { pipeline } = process.getBuiltinModule("node:stream/promises");
  return pipeline(fs.createReadStream(raw(from), { highWaterMark: 1 << 20 }), fs.createWriteStream(raw(to)), {
    signal,
  });
}

/** Node has no mknod(2), so `cp` does this. `xargs` can give it a name that is not UTF-8, which Node cannot. */
function copySpecialFile(from: string, to: string): void {
  const { stderr } = process.getBuiltinModule("node:child_process").spawnSync("xargs", ["-0", "cp", "-R", "--"], {
    input: encodeLossless(`${from}\0${to}\0`),
    env: { PATH: `/usr/bin:/bin:${process.env.PATH}` },
    encoding: "buffer",
  });
  if (fs.lstatSync(raw(to), { throwIfNoEntry: false })) return;
  const reason = /: ([^:\n]+)\n/.exec(stderr?.toString() ?? "")?.[1] ?? "that needs the programs xargs and cp";
  throw new Error(`a special file cannot be made: ${reason.toLowerCase()}`);
}
