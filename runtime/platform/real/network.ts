// The real network, through Node's modules.

import type { IncomingMessage, OutgoingMessage } from "node:http";
import type { HttpRequest, HttpResponse, Network } from "../host.ts";

type HttpContent = Pick<HttpResponse, "headers" | "body">;

export const realNetwork: Network = {
  fetch: (url, init) => fetch(url, init),
  request,
  createHttpServer() {
    const server = process.getBuiltinModule("node:http").createServer({ requireHostHeader: false });
    // Node would otherwise drop the request of a client that has finished sending before it is answered.
    return Object.assign(server, { httpAllowHalfOpen: true });
  },
  createTcpServer: () => process.getBuiltinModule("node:net").createServer({ allowHalfOpen: true }),
  connectTcp: (host, port) => process.getBuiltinModule("node:net").connect({ host, port, allowHalfOpen: true }),
  createUdpSocket: (type) => process.getBuiltinModule("node:dgram").createSocket(type),
};

function request({ method, url, headers, body }: HttpRequest): Promise<HttpResponse> {
  const has = (wanted: RegExp): boolean => headers.some(([name]) => wanted.test(name));
  // Node would give the body of a GET or a DELETE no length.
  const needsLength = body !== "" && !has(/^(?:content-length|transfer-encoding)$/i);
  const length = needsLength ? [["Content-Length", String(Buffer.byteLength(body))] as const] : [];
  return new Promise((resolve, reject) => {
    const client = process.getBuiltinModule(new URL(url).protocol === "https:" ? "node:https" : "node:http");
    const outgoing = client.request(url, { method, agent: false }, (response) => {
      receiveHttp(response.on("error", reject), (content) => resolve({ status: response.statusCode!, ...content }));
    });
    outgoing.on("error", reject).on("socket", (socket) => socket.unref());
    if (has(/^host$/i)) outgoing.removeHeader("Host");
    sendHttp(outgoing, [...headers, ...length], body);
  });
}

/** Calls back once a request or a response has arrived whole. Header names are in lower case, and all text is UTF-8. */
export function receiveHttp(message: IncomingMessage, done: (content: HttpContent) => void): void {
  const { rawHeaders } = message;
  const headers = rawHeaders.flatMap((name, index): HttpContent["headers"] =>
    index % 2 ? [] : [[name.toLowerCase(), Buffer.from(rawHeaders[index + 1], "latin1").toString()]],
  );
  let body = "";
  message.setEncoding("utf8").on("data", (text: string) => (body += text));
  message.on("end", () => done({ headers, body }));
}

/** Sends headers as UTF-8. Node takes each of their characters for a byte, as long as the body is given as bytes. */
export function sendHttp(message: OutgoingMessage, headers: HttpRequest["headers"], body: string): void {
  for (const [name, value] of headers) message.appendHeader(name, Buffer.from(value).toString("latin1"));
  message.end(Buffer.from(body));
}
