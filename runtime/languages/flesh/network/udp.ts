// Flesh's UDP sockets.

import type * as Dgram from "node:dgram";
import { EMPTY, hostNetwork, seq, type Seq, type Site } from "../../../index.ts";
import { asString } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import { asAddress, type Address } from "./sockets.ts";
import { pendingRead, asOpen, pendingCallback, OpenSocket, settle, type Pending } from "./pending.ts";

class UdpSocket extends OpenSocket {
  readonly queued: Seq[] = [];

  constructor(readonly socket: Dgram.Socket) {
    super();
    socket.unref().on("message", (bytes, { address, port }) => {
      this.queued.push(seq([bytes.toString(), address, port]));
      this.network.wake();
    });
  }

  protected release(): void {
    this.socket.close();
  }
}

function bind({ host, port }: Address, at: Site): Promise<Value> {
  const binding = pendingCallback(`listen on ${host}:${port}`, at, (succeed, fail) => {
    const socket = hostNetwork().createUdpSocket(host.includes(":") ? "udp6" : "udp4");
    const own = new UdpSocket(socket);
    socket.on("error", (error) => (own.port || own.destroy(), fail(error)));
    socket.bind(port, host, () => succeed(Object.assign(own, { port: socket.address().port })));
  });
  return settle(binding, at);
}

export function udpListen(host: Value, port: Value, at: Site): Promise<Value> {
  return bind(asAddress(host, port, "udp-listen", at), at);
}

export function udpOpen(host: Value, at: Site): Promise<Value> {
  return bind(asAddress(host ?? "0.0.0.0", 0, "udp-open", at), at);
}

export function udpSend(value: Value, host: Value, port: Value, text: Value, at: Site): Promise<Value> {
  const { socket } = asOpen(value, UdpSocket, "a datagram socket", "udp-send", at);
  const [to, message] = [asAddress(host, port, "udp-send", at), asString(text, "udp-send", at)];
  const sending = pendingCallback(`send to ${to.host}:${to.port}`, at, (succeed, fail) => {
    socket.send(message, to.port, to.host, (error) => (error ? fail(error) : succeed(EMPTY)));
  });
  return settle(sending, at);
}

export function udpReceive(value: Value, at: Site): Pending {
  const socket = asOpen(value, UdpSocket, "a datagram socket", "udp-receive", at);
  return pendingRead(socket, "udp-receive", at, () => socket.queued.shift());
}
