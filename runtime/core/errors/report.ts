// Formats an error or a warning with its source line and carets, at compile time and at run time.

/** A source location. */
export interface SourcePosition {
  file: string;
  /** From 1. */
  line: number;
  /** From 1, in code points. */
  column: number;
}

export interface Report extends SourcePosition {
  severity: "error" | "warning";
  /** The word before the message, if it is not the severity. */
  label?: string;
  message: string;
  /** The text of the source line. */
  source?: string;
  /** How many code points to underline. */
  width?: number;
  notes: string[];
}

const MAX_EXCERPT = 160;

export function formatPosition({ file, line, column }: SourcePosition): string {
  return line > 0 ? `${file}:${line}:${column}` : file;
}

export function formatReport(report: Report, colour: boolean): string {
  const paint = (style: string, text: string): string => (colour ? `\x1b[${style}m${text}\x1b[0m` : text);
  const accent = report.severity === "error" ? "1;31" : "1;33";
  const lines = [
    `${paint("1", `${formatPosition(report)}:`)} ${paint(accent, `${report.label ?? report.severity}:`)} ${report.message}`,
  ];
  if (report.source !== undefined) {
    const { text, indent, carets } = excerpt(report.source, report.column - 1, report.width ?? 1);
    const number = String(report.line);
    lines.push(`${paint("2", `  ${number} |`)} ${text}`);
    lines.push(`${paint("2", `  ${" ".repeat(number.length)} |`)} ${indent}${paint(accent, carets)}`);
  }
  for (const note of report.notes) lines.push(`  ${note}`);
  return `${lines.join("\n")}\n`;
}

/** Cuts out the part of a line around `column`, with the indent and the carets to print under it. */
function excerpt(source: string, column: number, width: number): { text: string; indent: string; carets: string } {
  const start = column < MAX_EXCERPT - 20 ? 0 : column - 60;
  const chars = Array.from(source.slice(0, 2 * (start + MAX_EXCERPT + 1)));
  const shown = chars.slice(start, start + MAX_EXCERPT).map((char) => (/[^\P{Cc}\t]/u.test(char) ? "\ufffd" : char));
  const before = shown.slice(0, column - start);
  const lead = start > 0 ? "…" : "";
  return {
    text: lead + shown.join("") + (chars.length > start + MAX_EXCERPT ? "…" : ""),
    indent: " ".repeat(lead.length) + before.map((char) => (char === "\t" ? char : " ".repeat(widthOf(char)))).join(""),
    carets: "^".repeat(Math.max(1, Math.min(width, shown.length - before.length))),
  };
}

/**
 * A character's width in terminal columns. `wide` only approximates Unicode's tables, because error reports are bundled
 * into every script and `get-east-asian-width` would add 7 KB.
 */
export function widthOf(char: string): number {
  if (/^[\p{Mn}\u200b-\u200d]/u.test(char)) return 0;
  const wide =
    /^(?:[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{20000}-\u{3ffff}]|\p{Emoji_Presentation})/u;
  return wide.test(char) ? 2 : 1;
}
