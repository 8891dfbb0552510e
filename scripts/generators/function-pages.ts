// Each language's page of functions, made from the declarations that `deli doc` shows.

import { loadFrontEnd } from "../../compiler/languages/index.ts";
import type { Language } from "../../compiler/source/languages.ts";
import type { DocEntry } from "../../compiler/languages/shared/front-end.ts";

/** From the root of the repository. */
export function functionPagePath({ name }: Language): string {
  return `docs/${name}-functions.md`;
}

export async function functionPage(language: Language): Promise<string> {
  const { name, title } = language;
  const entries = (await loadFrontEnd(language)).reference();
  const groups = [...new Set(entries.map(({ group }) => group))];
  const entriesOf = (heading: string): DocEntry[] => entries.filter(({ group }) => group === heading);
  const paragraphs = [
    "<!-- Generated from the built-in declarations by `npm run docs`. -->",
    `# ${title} functions`,
    `\`deli doc --lang ${name} NAME\` prints the same text. [The language reference](${name}.md) says how calls are written.`,
    groups.map((group) => `[${group}](#${anchor(group)})`).join(" · "),
    ...groups.flatMap((group) => [`## ${group}`, table(entriesOf(group))]),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

const COLUMNS: Record<string, (entry: DocEntry) => string | undefined> = {
  function: ({ usage }) => code(usage),
  gives: ({ returnType }) => returnType,
  description: ({ doc }) => doc.replaceAll("\n", " "),
  example: ({ example }) => example && `${code(example[0])}<br>→ ${code(example[1])}`,
};

function table(entries: DocEntry[]): string {
  const columns = Object.entries(COLUMNS).filter(([, cell]) => entries.some(cell));
  const rows = [
    columns.map(([heading]) => heading),
    columns.map(() => "---"),
    ...entries.map((entry) => columns.map(([, cell]) => cell(entry) ?? "")),
  ];
  return rows.map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`).join("\n");
}

/** A cell cannot hold a line break, so each line is a span of its own. */
function code(text: string): string {
  const span = (line: string): string => (line.includes("`") ? `\`\` ${line} \`\`` : line && `\`${line}\``);
  return text.split("\n").map(span).join("<br>");
}

function anchor(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
}
