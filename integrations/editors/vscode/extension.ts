// The VS Code extension: it starts the language server for the five languages.

import { workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node.js";
import manifest from "./package.json" with { type: "json" };

let client: LanguageClient | undefined;

export async function activate(): Promise<void> {
  const command = workspace.getConfiguration("deli").get<string>("path") || "deli";
  const documentSelector = manifest.contributes.languages.flatMap(({ id }) =>
    ["file", "untitled"].map((scheme) => ({ language: id, scheme })),
  );
  client = new LanguageClient("deli", "Deli", { command, args: ["lsp", "--stdio"] }, { documentSelector });
  await client.start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
