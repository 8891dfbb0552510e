// A host that does nothing to the outside world, and lists what a script has asked of it.
//
// Each service is a small fake that is good enough for the script to continue: a file that was written can be read,
// and time passes when the script sleeps. What is not imitated throws, so that nothing falls through to the real thing.

import type { Clock, Host, Network, Random, Terminal } from "../../runtime/platform/host.ts";
import { MemoryDescriptor, MemoryFile, memoryFiles } from "./files.ts";
import { fakeProcesses, type FakeProgram } from "./processes.ts";
import { notImitated, type Recorder } from "./recorder.ts";

/** All that the script can find. */
export interface World {
  /** Absolute paths. They start out empty. */
  folders: string[];
  programs?: Record<string, FakeProgram>;
  /** The body of the response from each URL. Any other gives a 404. */
  pages?: Record<string, string>;
}

export interface Recording {
  host: Host;
  /** A line for each effect, in order. Merely looking, as `stat` does, is not an effect. */
  effects: string[];
}

export function recordingHost({ folders, programs = {}, pages = {} }: World): Recording {
  const effects: string[] = [];
  const record: Recorder = (effect) => void effects.push(effect);
  const host = {
    files: memoryFiles(folders, record),
    processes: fakeProcesses(programs, record),
    network: fakeNetwork(pages, record),
    clock: fakeClock(record),
    random: fakeRandom(record),
    terminal: fakeTerminal(record),
  };
  return { host, effects };
}

function fakeNetwork(pages: Record<string, string>, record: Recorder): Network {
  const respond = (method: string, url: string) => {
    record(`request ${method} ${url}`);
    return { status: url in pages ? 200 : 404, body: pages[url] ?? "" };
  };
  return {
    async fetch(url, { method = "GET" }) {
      const { status, body } = respond(method, url);
      return new Response(body, { status });
    },
    request: async ({ method, url }) => ({ ...respond(method, url), headers: [] }),
    ...notImitated("createHttpServer", "createTcpServer", "connectTcp", "createUdpSocket"),
  };
}

/** It starts when 1970 did, and only a sleep moves it on. */
function fakeClock(record: Recorder): Clock {
  let nanoseconds = 0n;
  return {
    now: () => nanoseconds,
    sleep(milliseconds) {
      record(`sleep ${milliseconds} ms`);
      nanoseconds += BigInt(Math.round(milliseconds * 1_000_000));
      return { result: Promise.resolve(), cancel() {} };
    },
  };
}

/** It always draws the lowest value. */
function fakeRandom(record: Recorder): Random {
  const draw = (): number => {
    record("draw a random number");
    return 0;
  };
  return { word: draw, fraction: draw };
}

/** Standard input is empty. */
function fakeTerminal(record: Recorder): Terminal {
  const descriptors = ["stdin", "stdout", "stderr"].map((name) => new MemoryDescriptor(new MemoryFile(), name, record));
  return { descriptor: (fd) => descriptors[fd] };
}
