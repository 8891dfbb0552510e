import { codeOf, decodeMarked, Failure, raise, Stop, wait, type Site } from "../../../index.ts";
import { display } from "../display.ts";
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
  const pairs = Array.from(headers?.fields ?? [], ([name, value]): [string, string] => [name, display(value, at)]);
  const name = nameOf(url);
  const abort = new AbortController();
  const request = async (): Promise<Response> => {
    const sent = new Headers(pairs);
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
    if (error instanceof Stop || error instanceof Failure) throw error;
    const cause = ((error as Error).cause ?? error) as Error;
    const reason = (cause.message || codeOf(cause) || "the request failed").replaceAll(url, name);
    throw new Failure(`cannot fetch ${name}: ${reason}`, at, { code: codeOf(cause), cause });
  }
}

/** A URL as messages show it: without the password and query, where tokens go. */
function nameOf(url: string): string {
  return url
    .replace(/\/\/[^/]*@/, "//")
    .replace(/\?.*/s, "?…")
    .slice(0, 200);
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
