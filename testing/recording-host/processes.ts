// Programs that are functions, and pipes in memory.
//
// A program runs to its end as it is started, so each stage of a pipeline finds all of its input waiting. For that reason
// nothing here can be signalled, and a program cannot be fed by a part of the script that runs at the same time.

import { EventEmitter } from "node:events";
import { systemError } from "../../runtime/core/errors/system-errors.ts";
import type { Descriptor, Processes } from "../../runtime/platform/host.ts";
import { MemoryDescriptor, MemoryFile } from "./files.ts";
import { notImitated, type Recorder } from "./recorder.ts";

/** Returns the program's standard output. It always succeeds. */
export type FakeProgram = (args: readonly string[], input: string) => string;

/** Above any system's highest process id, so that no real process could be taken for one of these. */
const FIRST_PID = 2 ** 30;

export function fakeProcesses(programs: Record<string, FakeProgram>, record: Recorder): Processes {
  let nextPid = FIRST_PID;
  return {
    spawn(program, args, { stdio: [input, output] }) {
      record(`run ${[program, ...args].join(" ")}`);
      const child = new EventEmitter();
      if (!Object.hasOwn(programs, program)) {
        setImmediate(() => {
          child.emit("error", systemError("ENOENT"));
          child.emit("close", null, null);
        });
        return child;
      }
      const text = programs[program](args, input === "ignore" ? "" : readAll(input));
      if (output !== "ignore" && text !== "") output.write(Buffer.from(text));
      setImmediate(() => child.emit("close", 0, null));
      return Object.assign(child, { pid: nextPid++ });
    },

    async openPipe() {
      const pipe = new MemoryFile();
      return { read: new MemoryDescriptor(pipe, "pipe", record), write: new MemoryDescriptor(pipe, "pipe", record) };
    },

    recyclePipe() {},
    isAlive: () => false,
    withDescendants: async () => new Set(),
    orphansOf: () => [],
    ...notImitated("signal", "killWithDescendants"),
  };
}

function readAll(descriptor: Descriptor): string {
  const buffer = Buffer.alloc(Number(descriptor.stat().size));
  return buffer.toString("utf8", 0, descriptor.read(buffer));
}
