// Flesh's TCP listeners and streams.

import { EMPTY, flush, hostNetwork, raise, systemFailure, TcpConnection, type Seq, type Site } from "../../../index.ts";
import { asString } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import { asAddress, listen } from "./sockets.ts";
import { pendingRead, asOpen, pendingCallback, network, OpenSocket, type Pending } from "./pending.ts";

class TcpStream extends OpenSocket {
  constructor(readonly connection: TcpConnection) {
    super();
    this.port = connection.socket.localPort ?? 0;
  }

  override get drained(): boolean {
    return this.connection.unsent === 0;
  }

  protected release(): void {
    this.connection.socket.destroy();
  }
}

class TcpListener extends OpenSocket {
  readonly queued: TcpConnection[] = [];
  readonly server = hostNetwork()
    .createTcpServer()
    .on("connection", (socket) => {
      this.queued.push(new TcpConnection(socket, this.network.wake));
      this.network.wake();
    });

  protected release(): void {
    this.server.close();
    for (const { socket } of this.queued) socket.destroy();
  }
}

function asStream(value: Value, who: string, at: Site): TcpStream {
  return asOpen(value, TcpStream, "a TCP stream", who, at);
}

export function tcpListen(host: Value, port: Value, at: Site): Promise<Value> {
  const address = asAddress(host, port, "tcp-listen", at);
  const listener = new TcpListener();
  return listen(listener, listener.server, address, at);
}

export function tcpAccept(value: Value, at: Site): Pending {
  const listener = asOpen(value, TcpListener, "a TCP listener", "tcp-accept", at);
  return pendingRead(listener, "tcp-accept", at, () => {
    const connection = listener.queued.shift();
    return connection && new TcpStream(connection);
  });
}

export function tcpConnect(host: Value, port: Value, at: Site): Pending {
  const address = asAddress(host, port, "tcp-connect", at);
  return pendingCallback(`connect to ${address.host}:${address.port}`, at, (succeed, fail) => {
    const socket = hostNetwork().connectTcp(address.host, address.port);
    const stream = new TcpStream(new TcpConnection(socket, network().wake));
    socket.once("connect", () => succeed(Object.assign(stream, { port: socket.localPort })));
    socket.once("error", fail);
  });
}

export function tcpSend(stream: Value, text: Value, at: Site): Seq {
  const { connection } = asStream(stream, "tcp-send", at);
  if (connection.error) throw systemFailure("write to the connection", connection.error, at);
  if (connection.socket.writableEnded) raise("tcp-send: the sending side has been finished", at);
  flush();
  connection.send(asString(text, "tcp-send", at));
  return EMPTY;
}

export function tcpReadLine(value: Value, at: Site): Pending {
  const stream = asStream(value, "tcp-read-line", at);
  return pendingRead(stream, "tcp-read-line", at, () => {
    const line = stream.connection.takeLine();
    const last = line ?? stream.connection.takeRest(at);
    return line === undefined && last === "" ? false : last;
  });
}

export function tcpReadAll(value: Value, at: Site): Pending {
  const stream = asStream(value, "tcp-read-all", at);
  return pendingRead(stream, "tcp-read-all", at, () => stream.connection.takeRest(at));
}

export function tcpFinish(stream: Value, at: Site): Seq {
  asStream(stream, "tcp-finish", at).connection.socket.end();
  return EMPTY;
}
