// Flesh's HTTP client and server.

import type { ServerResponse } from "node:http";
import {
  caught,
  EMPTY,
  flush,
  hostNetwork,
  nameOfUrl,
  raise,
  receiveHttp,
  reportFailure,
  sendHttp,
  Seq,
  seq,
  type Procedure,
  type Site,
} from "../../../index.ts";
import { asFunction, asInteger, asIntegerIn, asList, asString, wrongType } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import { asAddress, listen } from "./sockets.ts";
import { asOpen, pendingCallback, OpenSocket, Pending, settle } from "./pending.ts";

type Header = [name: string, value: string];

const PLAIN_TEXT: Header = ["Content-Type", "text/plain; charset=utf-8"];

/** A fully received request, and its response. */
export interface Exchange {
  listener: HttpListener;
  /** The handler's arguments. */
  args: Value[];
  response: ServerResponse;
}

function asHeaders(value: Value, who: string, at: Site): Header[] {
  const asHeader = (pair: Value): Header =>
    pair instanceof Seq && pair.length === 2
      ? [asString(pair.at(0), who, at), asString(pair.at(1), who, at)]
      : // The message does not show the value, which may hold a credential.
        raise(`${who}: each header must be a list of a name and a value`, at);
  return asList(value, who, at).toArray().map(asHeader);
}

function headerList(headers: Header[]): Seq {
  return seq(headers.map((header) => seq(header)));
}

export function httpRequest(who: string, method: Value, url: Value, headers: Value, body: Value, at: Site): Pending {
  const [verb, address, text] = [method, url, body ?? ""].map((each) => asString(each, who, at));
  const given = asHeaders(headers ?? EMPTY, who, at);
  const protocol = URL.canParse(address) ? new URL(address).protocol : "";
  if (protocol !== "http:" && protocol !== "https:") wrongType(who, "an http: or https: URL", nameOfUrl(address), at);
  flush();
  return pendingCallback(`request ${nameOfUrl(address)}`, at, (succeed, fail) => {
    hostNetwork()
      .request({ method: verb, url: address, headers: given, body: text })
      .then((response) => succeed(seq([response.status, headerList(response.headers), response.body])), fail);
  });
}

class HttpListener extends OpenSocket {
  answered = 0;
  /** How many responses have not been fully sent. */
  unsent = 0;
  readonly server = hostNetwork().createHttpServer();

  constructor(
    readonly handler: Procedure,
    readonly at: Site,
  ) {
    super();
    this.server.on("connection", (socket) => socket.unref());
    this.server.on("request", (request, response) => {
      receiveHttp(request, ({ headers, body }) => {
        if (this.closed) return void response.destroy();
        this.network.requests.push({
          listener: this,
          args: [request.method, request.url, headerList(headers), body],
          response,
        });
        this.network.wake();
      });
    });
  }

  answer(response: ServerResponse, status: number, headers: Header[], body: string): void {
    response.statusCode = status;
    if (this.closed) response.shouldKeepAlive = false;
    sendHttp(response, headers, body);
    this.answered++;
    this.network.handling = false;
    this.network.wake();
    if (response.closed) return;
    this.unsent++;
    response.once("close", () => (this.unsent--, this.network.wake()));
  }

  override get drained(): boolean {
    return this.unsent === 0;
  }

  /** Drops the queued requests. The one in progress is kept, since a handler may close its own listener. */
  protected release(): void {
    const { network } = this;
    this.server.close();
    for (const { listener, response } of network.requests) if (listener === this) response.destroy();
    network.requests = network.requests.filter(({ listener }) => listener !== this);
  }
}

export function httpListen(host: Value, port: Value, handler: Value, at: Site): Promise<Value> {
  const address = asAddress(host, port, "http-listen", at);
  const listener = new HttpListener(asFunction(handler, "http-listen", at), at);
  return listen(listener, listener.server, address, at);
}

export function httpServe(value: Value, count: Value, at: Site): Pending {
  const listener = asOpen(value, HttpListener, "an HTTP listener", "http-serve", at);
  const enough = count === undefined ? Infinity : asInteger(count, "http-serve", at);
  return new Pending("http-serve", () => (listener.closed || listener.answered >= enough ? listener : undefined));
}

/** Waits until the responses have been sent, since the script may end next. */
export function httpDrain(listener: HttpListener, at: Site): Promise<Value> {
  return settle(new Pending("http-serve", () => (listener.drained ? EMPTY : undefined)), at);
}

export function handlerOf({ listener }: Exchange): Procedure {
  return listener.handler;
}

export function requestOf({ args }: Exchange): Value[] {
  return args;
}

export function respond({ listener, response }: Exchange, reply: Value): void {
  const [who, at] = ["an HTTP handler", listener.at];
  if (typeof reply === "string") return listener.answer(response, 200, [PLAIN_TEXT], reply);
  if (!(reply instanceof Seq) || reply.length !== 3) wrongType(who, "a string or (STATUS HEADERS BODY)", reply, at);
  const [status, headers, body] = reply.toArray();
  listener.answer(
    response,
    asIntegerIn(status, 200, 999, who, at),
    asHeaders(headers, who, at),
    asString(body, who, at),
  );
}

export function respondToFailure({ listener, response }: Exchange, thrown: unknown): void {
  reportFailure(caught(thrown, listener.at));
  // Node may have rejected one header after accepting others.
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  listener.answer(response, 500, [PLAIN_TEXT], "Internal Server Error\n");
}
