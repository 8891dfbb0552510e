// How a script waits for the network. A socket queues whatever arrives and calls `wake`, and the script then polls its
// `Pending` operation again. While it waits, the library's `%await` runs the handlers of HTTP requests, one at a time.

import { current, monotonicTime, raise, runLocal, startTimer, systemFailure, wait, type Site } from "../../../index.ts";
import { wrongType } from "../values/errors.ts";
import { Socket, type Value } from "../values/value.ts";
import type { Exchange } from "./http.ts";

export class Network {
  /** Oldest first. */
  requests: Exchange[] = [];
  /** Whether a handler is running. */
  handling = false;
  private sleepers: (() => void)[] = [];

  readonly wake = (): void => {
    for (const resume of this.sleepers.splice(0)) resume();
  };

  /** Waits for `wake` or the deadline. The timer keeps the process alive, since the sockets are unreferenced. */
  async sleep(deadline: number): Promise<void> {
    const timer = startTimer(deadline - monotonicTime());
    await wait(Promise.race([timer.result, new Promise<void>((resume) => this.sleepers.push(resume))])).finally(
      timer.cancel,
    );
  }
}

export const network = /* @__PURE__ */ runLocal(() => new Network());

export abstract class OpenSocket extends Socket {
  readonly network = network();
  port = 0;
  /** In seconds. */
  timeout = Infinity;
  closed = false;
  private readonly finalizers = current.run.finalizers;

  constructor() {
    super();
    this.finalizers.add(this.destroy);
  }

  /** Closes the socket at once, and discards unsent data. */
  readonly destroy = (): void => {
    if (!this.closed) this.release();
    this.closed = true;
    this.finalizers.delete(this.destroy);
    this.network.wake();
  };

  protected abstract release(): void;

  /** Whether no data is waiting to be sent. */
  get drained(): boolean {
    return true;
  }
}

/** Checks for an open socket of the class `type`. `wanted` describes that class in an error. */
export function asOpen<T extends OpenSocket>(
  value: Value,
  type: abstract new (...args: never[]) => T,
  wanted: string,
  who: string,
  at: Site,
): T {
  if (!(value instanceof type)) wrongType(who, wanted, value, at);
  return value.closed ? raise(`${who}: the socket is closed`, at) : value;
}

/** An operation that a built-in is waiting for. */
export class Pending {
  result: Value;
  readonly deadline: number;

  constructor(
    readonly who: string,
    /** Returns undefined until there is a result. */
    readonly poll: () => Value,
    readonly seconds: number = Infinity,
  ) {
    this.deadline = monotonicTime() + seconds * 1000;
  }
}

/** An operation that waits for data on a socket. It fails if a handler closes the socket meanwhile. */
export function pendingRead(socket: OpenSocket, who: string, at: Site, poll: () => Value): Pending {
  return new Pending(who, () => (socket.closed ? raise(`${who}: the socket is closed`, at) : poll()), socket.timeout);
}

/** An operation that ends with a callback. If it fails, the error says "cannot ACTION". */
export function pendingCallback(
  action: string,
  at: Site,
  start: (succeed: (result: Value) => void, fail: (error: unknown) => void) => void,
): Pending {
  const { wake } = network();
  let outcome: { result: Value } | { error: unknown } | undefined;
  const fail = (error: unknown): void => ((outcome ??= { error }), wake());
  try {
    start((result) => ((outcome ??= { result }), wake()), fail);
  } catch (error) {
    fail(error);
  }
  return new Pending(action, () => {
    if (!outcome || "result" in outcome) return outcome?.result;
    // Node tries each address of a host, and reports all their errors together.
    throw systemFailure(action, outcome.error instanceof AggregateError ? outcome.error.errors[0] : outcome.error, at);
  });
}

/** The next request to handle, or `false` once `pending` has its result. */
export async function nextRequest(pending: Pending, at: Site, serving: boolean = true): Promise<Exchange | false> {
  const own = network();
  while ((pending.result = pending.poll()) === undefined) {
    if (monotonicTime() >= pending.deadline) raise(`${pending.who}: nothing came within ${pending.seconds} s`, at);
    if (serving && !own.handling && own.requests.length > 0) {
      own.handling = true;
      return own.requests.shift()!;
    }
    await own.sleep(pending.deadline);
  }
  return false;
}

export function resultOf({ result }: Pending): Value {
  return result;
}

/** Waits without running HTTP handlers, for an operation that cannot depend on them. */
export async function settle(pending: Pending, at: Site): Promise<Value> {
  await nextRequest(pending, at, false);
  return pending.result;
}
