// A TCP connection that carries text. It reads ahead without limit, so that one script can be both of its ends.

import type { Socket } from "node:net";
import { systemFailure, type Site } from "../core/errors/errors.ts";

export class TcpConnection {
  error: Error | undefined;
  /** How many writes have not gone out. */
  unsent = 0;
  /** The text that has arrived and has not been taken. */
  private readonly chunks: string[] = [];
  /** How many of the chunks are known to have no newline. */
  private searched = 0;
  private hasEnded = false;

  constructor(
    readonly socket: Socket,
    /** Called whenever something has arrived, gone out or failed. */
    private readonly onChange: () => void,
  ) {
    socket.unref().setNoDelay().setEncoding("utf8");
    socket.on("data", (text: string) => (this.chunks.push(text), onChange()));
    socket.on("end", () => ((this.hasEnded = true), onChange()));
    socket.on("error", (error) => ((this.error ??= error), onChange()));
  }

  send(text: string): void {
    this.unsent++;
    this.socket.write(text, () => (this.unsent--, this.onChange()));
  }

  /** Undefined until a whole line has arrived. */
  takeLine(): string | undefined {
    const { chunks } = this;
    for (; this.searched < chunks.length; this.searched++) {
      const chunk = chunks[this.searched];
      const end = chunk.indexOf("\n");
      if (end < 0) continue;
      const line = chunks.splice(0, this.searched).join("") + chunk.slice(0, end);
      [chunks[0], this.searched] = [chunk.slice(end + 1), 0];
      return line.endsWith("\r") ? line.slice(0, -1) : line;
    }
  }

  /** All that is left. Undefined until the other end has finished sending. */
  takeRest(at: Site): string | undefined {
    if (this.error && !this.hasEnded) throw systemFailure("read from the connection", this.error, at);
    if (!this.hasEnded) return undefined;
    this.searched = 0;
    return this.chunks.splice(0).join("");
  }
}
