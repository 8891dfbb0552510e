// The language server. For every language, it reads the compiler's diagnostics, symbol index and reference.

import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { realPathOf } from "../../compiler/driver/system/files.ts";
import { VERSION } from "../../compiler/driver/system/installation.ts";
import type { Language } from "../../compiler/source/languages.ts";
import { EXTENSIONS } from "../shared/imports.ts";
import { completionsAt } from "./features/completion.ts";
import { Publisher } from "./features/diagnostics.ts";
import { hoverAt } from "./features/hover.ts";
import { definitionsAt, referencesAt, symbolsOf } from "./features/navigation.ts";
import { View } from "./features/view.ts";
import { pathOf, Workspace } from "./workspace/workspace.ts";

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ["$", ".", "@"] },
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
};

/** Serves standard input and output until the editor ends it. `language` is that of every script, if given. */
export function serve(language: Language | undefined): void {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const documents = new lsp.TextDocuments(TextDocument);
  const publisher = new Publisher((params) => void connection.sendDiagnostics(params));
  const workspace: Workspace = new Workspace(language, {
    onIdle: () => publisher.publish(workspace),
    onCrash: (stack) => connection.console.error(`internal error: ${stack}`),
  });
  let client: lsp.InitializeParams["capabilities"] = {};

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.folders = uris.flatMap((uri) => pathOf(uri) ?? []).map(realPathOf);
    client = capabilities;
    return { capabilities: CAPABILITIES, serverInfo: { name: "deli", version: VERSION } };
  });
  connection.onInitialized(() => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: `**/*.{${EXTENSIONS.join(",")}}` }];
    connection.client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  });

  documents.onDidChangeContent(({ document }) => {
    workspace.update(document.uri, document.languageId, document.version, document.getText());
  });
  documents.onDidClose(({ document }) => {
    publisher.forget(document.uri);
    workspace.close(document.uri);
  });
  documents.onDidSave(() => workspace.changed());
  connection.onDidChangeWatchedFiles(() => workspace.changed());

  /** Without `awaitSlow`, a script whose analysis is slow is answered from its previous analysis. */
  const viewOf = async (uri: string, awaitSlow: boolean): Promise<View | undefined> => {
    const script = workspace.scripts.get(uri);
    if (!script) return undefined;
    if (awaitSlow) await workspace.scheduler.finish([script]);
    await workspace.scheduler.untilIdle();
    return View.of(workspace, script);
  };
  const atCursor =
    <Params extends lsp.TextDocumentPositionParams, T>(answer: (view: View, offset: number, params: Params) => T) =>
    async (params: Params): Promise<Awaited<T> | null> => {
      const view = await viewOf(params.textDocument.uri, false);
      return (view && (await answer(view, view.script.text.offsetAt(params.position), params))) ?? null;
    };
  connection.onHover(atCursor((view, at) => hoverAt(view, at, markupOf(client.textDocument?.hover?.contentFormat))));
  connection.onCompletion(
    atCursor((view, at, { context }) => {
      const markup = markupOf(client.textDocument?.completion?.completionItem?.documentationFormat);
      return completionsAt(view, at, markup, context?.triggerCharacter);
    }),
  );
  connection.onDefinition(atCursor(definitionsAt));
  connection.onReferences(atCursor((view, at, { context }) => referencesAt(view, at, context.includeDeclaration)));
  connection.onDocumentSymbol(async ({ textDocument }) => {
    const view = await viewOf(textDocument.uri, true);
    return view ? symbolsOf(view) : null;
  });

  documents.listen(connection);
  connection.listen();
}

/** The editor lists the formats in order of preference. */
function markupOf(accepted: lsp.MarkupKind[] | undefined): lsp.MarkupKind {
  return accepted?.[0] ?? "plaintext";
}
