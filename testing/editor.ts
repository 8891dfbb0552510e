// An editor's side of the language server protocol, with the real server at the other end.

import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as lsp from "vscode-languageserver";
import { DELI, type Sandbox } from "./sandbox.ts";

/** Stands for the cursor in a piece of a script. */
const CURSOR = "‸";

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { message: string };
}

export class Editor {
  readonly server: ChildProcessWithoutNullStreams;
  readonly status: Promise<number | null>;
  /** The server's standard error and its log, and whatever on its standard output is no message. */
  noise = "";
  private readonly events = new EventEmitter();
  private readonly buffers = new Map<string, { text: string; version: number }>();
  private readonly published = new Map<string, lsp.PublishDiagnosticsParams>();
  private unread = Buffer.alloc(0);
  private requests = 0;

  constructor(
    private readonly box: Sandbox,
    command: string[] = [DELI, "lsp", "--stdio"],
  ) {
    this.server = spawn(process.execPath, command, { cwd: box.root, env: box.env });
    this.status = once(this.server, "close").then(([status]) => ((this.noise += this.unread), status));
    this.server.stderr.on("data", (chunk) => (this.noise += chunk));
    this.server.stdout.on("data", (chunk) => this.read(chunk));
  }

  private read(chunk: Buffer): void {
    this.unread = Buffer.concat([this.unread, chunk]);
    for (;;) {
      const [header, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(this.unread.toString("latin1", 0, 40)) ?? [];
      if (!header || this.unread.length < header.length + Number(length)) return;
      const message: Message = JSON.parse(this.unread.toString("utf8", header.length, header.length + Number(length)));
      this.unread = this.unread.subarray(header.length + Number(length));
      if (message.method === "window/logMessage") this.noise += JSON.stringify(message.params);
      if (message.method === "textDocument/publishDiagnostics") {
        const params = message.params as lsp.PublishDiagnosticsParams;
        this.published.set(this.nameOf(params.uri), params);
      }
      this.events.emit(message.method ?? `reply ${message.id}`, message);
    }
  }

  private send(message: Message): void {
    const json = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.server.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  }

  notify(method: string, params?: object): void {
    this.send({ method, params });
  }

  async request<Result>(method: string, params?: object): Promise<Result> {
    const id = ++this.requests;
    this.send({ id, method, params });
    const [{ result, error }] = await once(this.events, `reply ${id}`);
    if (error) throw new Error(error.message);
    return result;
  }

  async start(capabilities: lsp.ClientCapabilities = {}): Promise<lsp.InitializeResult> {
    const params = { processId: null, rootUri: pathToFileURL(this.box.work).href, capabilities };
    const result = await this.request<lsp.InitializeResult>("initialize", params);
    this.notify("initialized", {});
    return result;
  }

  async quit(): Promise<number | null> {
    await this.request("shutdown");
    this.notify("exit");
    return this.status;
  }

  /** A name with a scheme is a URI already. */
  uriOf(name: string): string {
    return name.includes(":") ? name : pathToFileURL(this.box.path(name)).href;
  }

  private nameOf(uri: string): string {
    return uri.startsWith("file:") ? relative(this.box.work, fileURLToPath(uri)) : uri;
  }

  private textOf(name: string): string {
    return this.buffers.get(name)?.text ?? this.box.read(name);
  }

  /** Opens a buffer, or replaces its text. */
  show(name: string, text: string = this.box.read(name), languageId: string = ""): void {
    const [uri, version] = [this.uriOf(name), (this.buffers.get(name)?.version ?? 0) + 1];
    this.buffers.set(name, { text, version });
    if (version === 1) this.notify("textDocument/didOpen", { textDocument: { uri, version, languageId, text } });
    else this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text }] });
  }

  /** Shows a text, and gives its diagnostics. */
  edit(name: string, text?: string, languageId?: string): Promise<string[]> {
    this.show(name, text, languageId);
    return this.diagnostics(name);
  }

  /** Sends only what is typed at the cursor. */
  type(name: string, where: string, typed: string): Promise<string[]> {
    const { textDocument, position } = this.at(name, where);
    const buffer = this.buffers.get(name)!;
    buffer.text = buffer.text.replace(where.replace(CURSOR, ""), () => where.replace(CURSOR, () => typed));
    this.notify("textDocument/didChange", {
      textDocument: { ...textDocument, version: ++buffer.version },
      contentChanges: [{ range: { start: position, end: position }, text: typed }],
    });
    return this.diagnostics(name);
  }

  close(name: string): void {
    this.notify("textDocument/didClose", { textDocument: { uri: this.uriOf(name) } });
    this.buffers.delete(name);
    this.published.delete(name);
  }

  closeAll(): void {
    for (const name of this.buffers.keys()) this.close(name);
  }

  /** Waits for those of a file as it is now. */
  async reports(name: string): Promise<lsp.Diagnostic[]> {
    while (!this.published.has(name) || this.published.get(name)!.version !== this.buffers.get(name)?.version)
      await once(this.events, "textDocument/publishDiagnostics");
    return this.published.get(name)!.diagnostics;
  }

  /** Each as its code and the text that it marks. */
  async diagnostics(name: string): Promise<string[]> {
    return (await this.reports(name)).map(({ code, range }) => `${code} ${this.marked(name, range)}`);
  }

  marked(name: string, { start, end }: lsp.Range): string {
    const line = this.textOf(name).split(/\r\n|\r|\n/)[start.line];
    return line.slice(start.character, end.line === start.line ? end.character : undefined);
  }

  /** `where` is a piece of the file with the cursor in it. */
  private at(name: string, where: string): lsp.TextDocumentPositionParams {
    const text = this.textOf(name);
    const found = text.indexOf(where.replace(CURSOR, ""));
    if (found < 0 || !where.includes(CURSOR)) throw new Error(`${name} has no ${where}`);
    const lines = text.slice(0, found + where.indexOf(CURSOR)).split(/\r\n|\r|\n/);
    const position = { line: lines.length - 1, character: lines.at(-1)!.length };
    return { textDocument: { uri: this.uriOf(name) }, position };
  }

  async hover(name: string, where: string): Promise<string | undefined> {
    const hover = await this.request<lsp.Hover | null>("textDocument/hover", this.at(name, where));
    return (hover?.contents as lsp.MarkupContent | undefined)?.value;
  }

  completions(name: string, where: string, triggerCharacter?: string): Promise<lsp.CompletionItem[]> {
    const context = { triggerKind: triggerCharacter ? 2 : 1, triggerCharacter };
    return this.request("textDocument/completion", { ...this.at(name, where), context });
  }

  async labels(name: string, where: string, triggerCharacter?: string): Promise<string[]> {
    return (await this.completions(name, where, triggerCharacter)).map(({ label }) => label);
  }

  definitions(name: string, where: string): Promise<string[]> {
    return this.locations("textDocument/definition", this.at(name, where));
  }

  references(name: string, where: string, includeDeclaration: boolean = true): Promise<string[]> {
    return this.locations("textDocument/references", { ...this.at(name, where), context: { includeDeclaration } });
  }

  /** Each as `FILE:LINE TEXT`. */
  private async locations(method: string, params: object): Promise<string[]> {
    return (await this.request<lsp.Location[]>(method, params)).map(({ uri, range }) =>
      `${this.nameOf(uri)}:${range.start.line + 1} ${this.marked(this.nameOf(uri), range)}`.trimEnd(),
    );
  }

  /** Their names, with those inside each in brackets. */
  async symbols(name: string): Promise<string> {
    const outline = (symbols: lsp.DocumentSymbol[]): string =>
      symbols.map(({ name, children }) => (children ? `${name}[${outline(children)}]` : name)).join(" ");
    return outline(await this.request("textDocument/documentSymbol", { textDocument: { uri: this.uriOf(name) } }));
  }
}
