// Waiting for the network. Sockets take in whatever arrives and then `wake` the script, which looks again for what it
// wants. Meanwhile it is handed the requests for its HTTP listeners, one at a time: the library's `%await` runs their
// handlers.

import { current, monotonicTime, raise, runLocal, startTimer, systemFailure, wait, type Site } from "../../../index.ts";
import { wrongType } from "../values/errors.ts";
import { Socket, type Value } from "../values/value.ts";
import type { Exchange } from "./http.ts";

export class Network {
  /** Oldest first. */
  requests: Exchange[] = [];
  /** A handler is running. */
  handling = false;
  private sleepers: (() => void)[] = [];

  readonly wake = (): void => {
    for (const resume of this.sleepers.splice(0)) resume();
  };

  /** Its timer keeps the process alive, which no socket does. */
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
    this.finalizers.add(this.abandon);
  }

  /** Closes it, whatever has not gone out yet. */
  readonly abandon = (): void => {
    if (!this.closed) this.release();
    this.closed = true;
    this.finalizers.delete(this.abandon);
    this.network.wake();
  };

  protected abstract release(): void;

  /** Whether all that was sent has gone out. */
  get drained(): boolean {
    return true;
  }
}

/** `wanted` is what an error calls a socket of that `type`. */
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

/** What a function is waiting for. */
export class Pending {
  result: Value;
  readonly deadline: number;

  constructor(
    readonly who: string,
    /** Gives undefined until there is a result. */
    readonly poll: () => Value,
    readonly seconds: number = Infinity,
  ) {
    this.deadline = monotonicTime() + seconds * 1000;
  }
}

/** Waits for something to arrive at a socket, which a handler may close meanwhile. */
export function arrival(socket: OpenSocket, who: string, at: Site, poll: () => Value): Pending {
  return new Pending(who, () => (socket.closed ? raise(`${who}: the socket is closed`, at) : poll()), socket.timeout);
}

/** Waits for work that calls back once. `action` is what an error says could not be done. */
export function completion(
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
    // Node tries each address of a host, and gives all their errors.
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

/** Waits for what no handler can bring about. */
export async function settle(pending: Pending, at: Site): Promise<Value> {
  await nextRequest(pending, at, false);
  return pending.result;
}
