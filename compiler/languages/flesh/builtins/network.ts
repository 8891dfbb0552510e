// Built-ins for TCP, UDP and HTTP.

import { group, internal, type FleshDeclaration } from "./declare.ts";

type Export = NonNullable<FleshDeclaration["runs"]>;

const asyncFunction = (runs: Export, doc: string): FleshDeclaration => ({ runs, effect: "async", doc });
const syncFunction = (runs: Export, doc: string): FleshDeclaration => ({ runs, touchesSystem: true, doc });

/** An async function that runs HTTP handlers while it is blocked. `start` returns the pending operation. */
function servingFunction(usage: string, start: Export, doc: string): Record<string, FleshDeclaration> {
  const source = `(lambda (${usage.replace(/^\S+ /, "")}) (%await (%${usage})))`;
  return { [usage]: { source, doc }, [`%${usage}`]: internal({ runs: start, touchesSystem: true }) };
}

export const NETWORK = [
  group("Network", {
    "tcp-listen host port": asyncFunction(
      "tcpListen",
      "A listener. Connections queue, with their data, until they are accepted. Port 0 lets the system choose.",
    ),
    ...servingFunction("tcp-accept listener", "tcpAccept", "The oldest queued connection, as a stream."),
    ...servingFunction("tcp-connect host port", "tcpConnect", "A new connection, as a stream."),
    "tcp-send stream text": syncFunction("tcpSend", "Sends the text, without waiting for the peer to read."),
    ...servingFunction(
      "tcp-read-line stream",
      "tcpReadLine",
      "The next line without its ending; `false` once the peer has finished.",
    ),
    ...servingFunction("tcp-read-all stream", "tcpReadAll", "All that is left, once the peer has finished."),
    "tcp-finish stream": syncFunction("tcpFinish", "Ends the sending side only."),
    "udp-listen host port": asyncFunction(
      "udpListen",
      "A datagram socket at that address. Datagrams queue until they are read.",
    ),
    "udp-open host?": asyncFunction(
      "udpOpen",
      "A datagram socket at any free port; without `host`, of every local IPv4 address.",
    ),
    "udp-send socket host port text": asyncFunction("udpSend", "Sends one datagram."),
    ...servingFunction("udp-receive socket", "udpReceive", "The next datagram and its sender, as `(text host port)`."),
    "http-request method url headers? body?": {
      source: '(lambda (method url headers body) (%await (%request "http-request" method url headers body)))',
      doc: "Gives `(status headers body)` for any status, and follows no redirect. Headers are a list of `(name value)`; received names are in lower case.",
    },
    "http-get url": {
      source: '(lambda (url) (%await (%request "http-get" "GET" url)))',
      doc: "`http-request` with GET.",
    },
    "http-post url body": {
      source: '(lambda (url body) (%await (%request "http-post" "POST" url () body)))',
      doc: "`http-request` with POST.",
    },
    "http-listen host port handler": asyncFunction(
      "httpListen",
      "A listener. `(handler method path headers body)` gives a string or `(status headers body)`. Handlers run one at a time, and only while the script waits for the network.",
    ),
    "http-serve listener count?": {
      source: "(lambda (listener count) (%drain (%await (%serve listener count))))",
      doc: "Waits until the listener has answered `count` requests since it was made, or until it is closed.",
    },
    "net-port socket": syncFunction("netPort", "Its local port."),
    "net-timeout socket seconds": syncFunction(
      "netTimeout",
      "From now on, an accept, read or receive that waits longer is an error.",
    ),
    "net-close socket": asyncFunction(
      "netClose",
      "Closes any socket, after what was sent has gone out. Closing twice is harmless.",
    ),
    "%await pending": internal({
      source: `(lambda (pending)
        (loop
          (let ((exchange (%next-request pending)))
            (if (eq? exchange false) (break (%result pending)))
            (%catch (%respond exchange (%spread (%handler exchange) (%request-parts exchange)))
                    (lambda (thrown) (%respond-to-failure exchange thrown))))))`,
    }),
    "%next-request pending": internal({ runs: "nextRequest", effect: "async" }),
    "%result pending": internal({ runs: "resultOf", effect: "pure" }),
    "%handler exchange": internal({ runs: "handlerOf", effect: "pure" }),
    "%request-parts exchange": internal({ runs: "requestOf", effect: "pure" }),
    "%respond exchange reply": internal({ runs: "respond" }),
    "%respond-to-failure exchange thrown": internal({ runs: "respondToFailure" }),
    "%request who method url headers? body?": internal({ runs: "httpRequest", touchesSystem: true }),
    "%serve listener count": internal({ runs: "httpServe", touchesSystem: true }),
    "%drain listener": internal({ runs: "httpDrain", effect: "async" }),
  }),
];
