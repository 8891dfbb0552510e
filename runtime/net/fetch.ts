// An HTTP request on behalf of the current task. No error shows the credentials that a URL or a header may hold.

import { nameOfUrl } from "../core/errors/credentials.ts";
import { Cancellation, Failure, raise, type Site } from "../core/errors/errors.ts";
import { codeOf } from "../core/errors/system-errors.ts";
import { hostNetwork } from "../tasks/host.ts";
import { wait } from "../tasks/scheduler.ts";

export interface Fetched {
  status: number;
  headers: Headers;
  body: Buffer;
}

/** Waits for the whole response. The request is aborted if the task is cancelled. */
export async function fetchWhole(url: string, init: Omit<RequestInit, "signal">, at: Site): Promise<Fetched> {
  const abort = new AbortController();
  const request = async (): Promise<Fetched> => {
    const response = await hostNetwork().fetch(url, { ...init, signal: abort.signal });
    return { status: response.status, headers: response.headers, body: Buffer.from(await response.arrayBuffer()) };
  };
  try {
    return await wait(request(), () => abort.abort());
  } catch (error) {
    if (error instanceof Cancellation || error instanceof Failure) throw error;
    const name = nameOfUrl(url);
    const cause = ((error as Error).cause ?? error) as Error;
    const reason = (cause.message || codeOf(cause) || "the request failed").replaceAll(url, name);
    // An invalid-URL error quotes the full URL, including any password.
    const isSafe = name === url || !(cause.message.includes(url) || "input" in cause);
    throw new Failure(`cannot fetch ${name}: ${reason}`, at, {
      code: codeOf(cause),
      cause: isSafe ? cause : undefined,
    });
  }
}

/** Node's own error for a bad value would quote it, and it is often a credential. */
export function appendHeader(headers: Headers, name: string, value: string, at: Site): void {
  try {
    headers.append(name, value);
  } catch {
    const isBroken = /[\r\n]/.test(value.trim());
    const fault = isBroken ? "a line break" : value.includes("\0") ? "a NUL" : "a character beyond Latin-1";
    raise(`the value of the header ${name} holds ${fault}`, at);
  }
}
