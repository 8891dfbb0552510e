// What all kinds of socket have in common.

import type { AddressInfo, Server } from "node:net";
import { EMPTY, flush, type Seq, type Site } from "../../../index.ts";
import { asIntegerIn, asSeconds, asString } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import { asOpen, completion, OpenSocket, Pending, settle } from "./waiting.ts";

const LAST_PORT = 65_535;

export interface Address {
  host: string;
  port: number;
}

/** Output that is being held goes first, since the other end could show the delay. */
export function asAddress(host: Value, port: Value, who: string, at: Site): Address {
  flush();
  return { host: asString(host, who, at), port: asIntegerIn(port, 0, LAST_PORT, who, at) };
}

/** Gives `socket` once its server is listening. */
export function listen(socket: OpenSocket, server: Server, address: Address, at: Site): Promise<Value> {
  const listening = completion(`listen on ${address.host}:${address.port}`, at, (succeed, fail) => {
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
  socket.abandon();
  return EMPTY;
}
