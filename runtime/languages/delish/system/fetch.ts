// `fetch`, and the members of a Response.

import { appendHeader, decodeMarked, fetchWhole, nameOfUrl, raise, type Fetched, type Site } from "../../../index.ts";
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
  if (json !== undefined && !sent.has("content-type")) sent.set("content-type", "application/json");
  const verb = method?.toUpperCase() ?? (body === undefined ? "GET" : "POST");
  const response = await fetchWhole(url, { method: verb, headers: sent, body }, at);
  const received = dict(Array.from(response.headers.keys(), (key) => [key, response.headers.get(key)]));
  const name = nameOfUrl(url);
  return new Response(name, response.status, received, (at) => decodeBody(response, name, at));
}

/** As a statement under `strict`, where nothing else would look at the status. */
export async function fetchOrRaise(...args: Parameters<typeof fetchUrl>): Promise<Response> {
  const response = await fetchUrl(...args);
  response.raiseIfUnchecked(args[5], "to go on after a failed request, keep the Response and look at its `ok`");
  return response;
}

function headersOf(given: Dict | undefined, at: Site): Headers {
  const headers = new Headers();
  for (const [name, value] of given?.fields ?? []) {
    const [validStart] = /^[\w!#$%&'*+.^`|~-]*/.exec(name)!;
    if (validStart !== name || name === "")
      raise(`the header name that starts with "${validStart}" is not valid`, at, "write `[Name: value]`");
    appendHeader(headers, name, display(value, at), at);
  }
  return headers;
}

function decodeBody({ body, headers }: Fetched, url: string, at: Site): string {
  const charset = /charset="?([\w-]+)/i.exec(headers.get("content-type") ?? "")?.[1];
  return decodeMarked(body, { name: `the body from ${url}`, line: 1 }, at, charset);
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
