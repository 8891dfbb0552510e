import type * as Net from "node:net";
import { EMPTY, flush, raise, systemFailure, type Seq, type Site } from "../../../index.ts";
import { asString } from "../errors.ts";
import type { Value } from "../values.ts";
import { asAddress, listen } from "./sockets.ts";
import { arrival, asOpen, completion, network, OpenSocket, type Pending } from "./waiting.ts";

/** A connection, which reads ahead so that one script can be both its ends. */
class Wire {
  /** The text that has arrived and has not been taken, in pieces. */
  private pieces: string[] = [];
  /** How many of them are known to have no newline. */
  private searched = 0;
  ended = false;
  error: Error | undefined;
  /** How many writes have not gone out. */
  unsent = 0;

  constructor(
    readonly socket: Net.Socket,
    private readonly wake: () => void,
  ) {
    socket.unref().setNoDelay().setEncoding("utf8");
    socket.on("data", (text: string) => (this.pieces.push(text), wake()));
    socket.on("end", () => ((this.ended = true), wake()));
    socket.on("error", (error) => ((this.error ??= error), wake()));
  }

  send(text: string): void {
    this.unsent++;
    this.socket.write(text, () => (this.unsent--, this.wake()));
  }

  takeLine(): string | undefined {
    const { pieces } = this;
    for (; this.searched < pieces.length; this.searched++) {
      const piece = pieces[this.searched];
      const end = piece.indexOf("\n");
      if (end < 0) continue;
      const line = pieces.splice(0, this.searched).join("") + piece.slice(0, end);
      [pieces[0], this.searched] = [piece.slice(end + 1), 0];
      return line.endsWith("\r") ? line.slice(0, -1) : line;
    }
  }

  /** All that is left, once nothing more can come. */
  takeRest(at: Site): string | undefined {
    if (this.error && !this.ended) throw systemFailure("read from the connection", this.error, at);
    if (!this.ended) return undefined;
    this.searched = 0;
    return this.pieces.splice(0).join("");
  }
}

class TcpStream extends OpenSocket {
  constructor(readonly wire: Wire) {
    super();
    this.port = wire.socket.localPort ?? 0;
  }

  override get drained(): boolean {
    return this.wire.unsent === 0;
  }

  protected release(): void {
    this.wire.socket.destroy();
  }
}

class TcpListener extends OpenSocket {
  readonly queued: Wire[] = [];
  readonly server = process.getBuiltinModule("node:net").createServer({ allowHalfOpen: true }, (socket) => {
    this.queued.push(new Wire(socket, this.network.wake));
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
  return arrival(listener, "tcp-accept", at, () => {
    const wire = listener.queued.shift();
    return wire && new TcpStream(wire);
  });
}

export function tcpConnect(host: Value, port: Value, at: Site): Pending {
  const address = asAddress(host, port, "tcp-connect", at);
  return completion(`connect to ${address.host}:${address.port}`, at, (succeed, fail) => {
    const socket = process.getBuiltinModule("node:net").connect({ ...address, allowHalfOpen: true });
    const stream = new TcpStream(new Wire(socket, network().wake));
    socket.once("connect", () => succeed(Object.assign(stream, { port: socket.localPort })));
    socket.once("error", fail);
  });
}

export function tcpSend(stream: Value, text: Value, at: Site): Seq {
  const { wire } = asStream(stream, "tcp-send", at);
  if (wire.error) throw systemFailure("write to the connection", wire.error, at);
  if (wire.socket.writableEnded) raise("tcp-send: the sending side has been finished", at);
  flush();
  wire.send(asString(text, "tcp-send", at));
  return EMPTY;
}

export function tcpReadLine(value: Value, at: Site): Pending {
  const stream = asStream(value, "tcp-read-line", at);
  return arrival(stream, "tcp-read-line", at, () => {
    const line = stream.wire.takeLine();
    const last = line ?? stream.wire.takeRest(at);
    return line === undefined && last === "" ? false : last;
  });
}

export function tcpReadAll(value: Value, at: Site): Pending {
  const stream = asStream(value, "tcp-read-all", at);
  return arrival(stream, "tcp-read-all", at, () => stream.wire.takeRest(at));
}

export function tcpFinish(stream: Value, at: Site): Seq {
  asStream(stream, "tcp-finish", at).wire.socket.end();
  return EMPTY;
}
