// Pipes, sockets and terminals under the event loop. Node watches a descriptor only through a `Socket`, whatever it is.

import type { OnReadOpts, Socket, SocketConstructorOpts } from "node:net";
import type { Descriptor } from "../host.ts";
import { fs } from "../node.ts";

/** Node offers this only on the socket's handle. */
export function setBlocking(socket: object, blocking: boolean): void {
  (socket as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(blocking);
}

/** Takes over a descriptor for reading, and leaves it blocking, as the children that share it expect. */
export function readingSocket({ fd, kind }: Descriptor, onread: OnReadOpts): Socket {
  // A socket that is still writable keeps its descriptor after the end of input, for us to close.
  const options = { onread, readable: true, writable: true, allowHalfOpen: true } as SocketConstructorOpts;
  const socket =
    kind === "terminal"
      ? new (process.getBuiltinModule("node:tty").ReadStream)(fd, options)
      : new (process.getBuiltinModule("node:net").Socket)({ ...options, fd });
  setBlocking(socket, true);
  return socket;
}

/** Takes over a descriptor for writing, and makes it non-blocking. */
export function writingSocket({ fd }: Descriptor): Socket {
  return new (process.getBuiltinModule("node:net").Socket)({ fd, readable: false, writable: true });
}

/** Writes what fits and returns the count, or throws EAGAIN. */
export type TryWrite = (bytes: Uint8Array) => number;

/** For a pipe or a socket that must go on blocking for everybody else. It throws without /proc, or for another user's pipe. */
export function tryWriter(descriptor: Descriptor): TryWrite {
  const { fd, kind } = descriptor;
  if (kind === "pipe") {
    // Children share the descriptor and its mode, so the pipe is opened a second time.
    const own = fs.openSync(`/proc/self/fd/${fd}`, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
    return (bytes) => fs.writeSync(own, bytes);
  }
  // A socket cannot be opened again, but children are never given it.
  const socket = writingSocket(descriptor);
  setBlocking(socket, true);
  return (bytes) => {
    setBlocking(socket, false);
    try {
      return fs.writeSync(fd, bytes);
    } finally {
      setBlocking(socket, true);
    }
  };
}
