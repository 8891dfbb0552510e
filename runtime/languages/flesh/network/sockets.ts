// Addresses, and the built-ins that work on every kind of socket.

import type { AddressInfo, Server } from "node:net";
import { EMPTY, flush, type Seq, type Site } from "../../../index.ts";
import { asIntegerIn, asSeconds, asString } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import { asOpen, pendingCallback, OpenSocket, Pending, settle } from "./pending.ts";

const MAX_PORT = 65_535;

export interface Address {
  host: string;
  port: number;
}

/** Also flushes buffered output, so that a peer cannot see the connection before the output that came earlier. */
export function asAddress(host: Value, port: Value, who: string, at: Site): Address {
  flush();
  return { host: asString(host, who, at), port: asIntegerIn(port, 0, MAX_PORT, who, at) };
}

/** Resolves to `socket` once its server is listening. */
export function listen(socket: OpenSocket, server: Server, address: Address, at: Site): Promise<Value> {
  const listening = pendingCallback(`listen on ${address.host}:${address.port}`, at, (succeed, fail) => {
    server.unref().on("error", fail);
    server.listen(address, () => succeed(Object.assign(socket, { port: (server.address() as AddressInfo).port })));
  });
  return settle(listening, at);
}

export function netPort(socket: Value, at: Site): number {
  return asOpen(socket, OpenSocket, "a socket", "net-port", at).port;
}

export function netTimeout(socket: Value, seconds: Value, at: Site): Seq {
  asOpen(socket, OpenSocket, "a socket", "net-timeout", at).timeout = asSeconds(seconds, "net-timeout", at);
  return EMPTY;
}

export async function netClose(value: Value, at: Site): Promise<Seq> {
  if (value instanceof OpenSocket && value.closed) return EMPTY;
  const socket = asOpen(value, OpenSocket, "a socket", "net-close", at);
  await settle(new Pending("net-close", () => socket.drained || undefined), at);
  socket.destroy();
  return EMPTY;
}
