// The licences of the npm packages that go into a bundle.

import { join } from "node:path";
import { fs } from "../../../runtime/platform/node.ts";

const PACKAGE_FOLDER = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/;

/** A comment for each package that one of `files` belongs to, other than the script's own. */
export function noticesFor(files: string[], script: string): string {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  folders.delete(PACKAGE_FOLDER.exec(script)?.[0] ?? "");
  return [...folders].sort().map(noticeOf).join("");
}

function noticeOf(folder: string): string {
  const read = (name: string): string => fs.readFileSync(join(folder, name), "utf8").trim();
  const entries = fs.readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  const texts = entries
    .filter(({ name }) => /^(?:licen[cs]e|copying|notice)\b/i.test(name))
    .map(({ name }) => read(name));
  const manifest = entries.some(({ name }) => name === "package.json") ? read("package.json") : "{}";
  const { name, version, license } = JSON.parse(manifest) as Record<string, unknown>;
  if (texts.length === 0 && typeof license !== "string") return "";
  const title = [name, version, typeof license === "string" && `(${license})`].filter(Boolean).join(" ");
  return `/*! ${[title, ...texts].join("\n\n").replaceAll("*/", "* /")}\n*/\n`;
}
