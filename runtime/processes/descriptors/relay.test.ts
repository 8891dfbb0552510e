import { expect, test } from "vitest";
import type { Descriptor, Processes } from "../../platform/host.ts";
import { Channel } from "../../streams/stream.ts";
import { relayTo } from "./relay.ts";

test("runs share a socket's relay only if they share a host", () => {
  const descriptor = { fd: -1, kind: "socket", stat: () => ({ dev: 1n, ino: 1n }) } as Descriptor;
  const socket = new Channel(descriptor, "a socket", false);
  const newHost = () => ({ openPipe: () => new Promise(() => {}) }) as unknown as Processes;
  const host = newHost();
  expect(relayTo(host, socket)).toBe(relayTo(host, socket));
  expect(relayTo(newHost(), socket)).not.toBe(relayTo(host, socket));
});
