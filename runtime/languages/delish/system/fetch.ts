import { codeOf, decodeMarked, Failure, nameOfUrl, raise, Cancellation, wait, type Site } from "../../../index.ts";
import { display } from "../conversions/display.ts";
import { parseJson } from "../json/parse.ts";
import { writeJson } from "../json/write.ts";
import { dict, type Dict } from "../values/dict.ts";
import { Response } from "../values/outside.ts";
import type { Value } from "../values/value.ts";

export async function fetchUrl(
  url: string,
  method: string | undefined,
  headers: Dict | undefined,
  text: string | undefined,
  json: Value | undefined,
  at: Site,
): Promise<Response> {
  if (text !== undefined && json !== undefined) raise("fetch takes --body or --json, not both", at);
  const body = json === undefined ? text : writeJson(json, false, at);
  const sent = headersOf(headers, at);
  const name = nameOfUrl(url);
  const abort = new AbortController();
  const request = async (): Promise<Response> => {
    if (json !== undefined && !sent.has("content-type")) sent.set("content-type", "application/json");
    const verb = method?.toUpperCase() ?? (body === undefined ? "GET" : "POST");
    const response = await fetch(url, { method: verb, headers: sent, body, signal: abort.signal });
    const bytes = Buffer.from(await response.arrayBuffer());
    const received = dict(Array.from(response.headers.keys(), (key) => [key, response.headers.get(key)]));
    return new Response(name, response.status, received, (at) => decodeBody(bytes, response.headers, name, at));
  };
  try {
    return await wait(request(), () => abort.abort());
  } catch (error) {
    if (error instanceof Cancellation || error instanceof Failure) throw error;
    const cause = ((error as Error).cause ?? error) as Error;
    const reason = (cause.message || codeOf(cause) || "the request failed").replaceAll(url, name);
    // An error about the URL itself carries the whole of it.
    const isSafe = name === url || !(cause.message.includes(url) || "input" in cause);
    throw new Failure(`cannot fetch ${name}: ${reason}`, at, {
      code: codeOf(cause),
      cause: isSafe ? cause : undefined,
    });
  }
}

/** Node's own errors would quote the value, which is often a credential. */
function headersOf(given: Dict | undefined, at: Site): Headers {
  const headers = new Headers();
  for (const [name, value] of given?.fields ?? []) {
    const [validStart] = /^[\w!#$%&'*+.^`|~-]*/.exec(name)!;
    if (validStart !== name || name === "")
      raise(`the header name that starts with "${validStart}" is not valid`, at, "write `[Name: value]`");
    const text = display(value, at);
    try {
      headers.append(name, text);
    } catch {
      const fault = /[\r\n]/.test(text.trim())
        ? "a line break"
        : text.includes("\0")
          ? "a NUL"
          : "a character beyond Latin-1";
      raise(`the value of the header ${name} holds ${fault}`, at);
    }
  }
  return headers;
}

function decodeBody(bytes: Buffer, headers: Headers, url: string, at: Site): string {
  const charset = /charset="?([\w-]+)/i.exec(headers.get("content-type") ?? "")?.[1];
  return decodeMarked(bytes, { name: `the body from ${url}`, line: 1 }, at, charset);
}

export function responseStatus(response: Response): number {
  return response.examine();
}

export function responseOk(response: Response): boolean {
  return response.examine() >= 200 && response.examine() < 300;
}

export function responseHeaders(response: Response): Dict {
  return response.headers;
}

export function responseText(response: Response, at: Site): string {
  return response.text(at);
}

export function responseJson(response: Response, at: Site): Value {
  return parseJson(response.text(at), at, "the response");
}
