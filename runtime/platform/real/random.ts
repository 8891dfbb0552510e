import type { Random } from "../host.ts";

export const realRandom: Random = {
  word: () => process.getBuiltinModule("node:crypto").randomInt(0x1_0000_0000),
  fraction: () => Math.random(),
};

/** The same words for the same seed, on any machine. */
export function seededWords(seed: string): Random["word"] {
  let [block, offset, blocks]: [Buffer, number, number] = [Buffer.alloc(0), 0, 0];
  return () => {
    if (offset === block.length) {
      const hash = process.getBuiltinModule("node:crypto").createHash("sha512");
      [block, offset] = [hash.update(`${blocks++}:${seed}`).digest(), 0];
    }
    return block.readUInt32LE((offset += 4) - 4);
  };
}

/** For the runtime's own names, which must not clash even if a host repeats its random numbers. It can be guessed. */
export function uniqueSuffix(): string {
  return Math.random().toString(36).slice(2);
}
