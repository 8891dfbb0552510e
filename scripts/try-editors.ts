// Opens samples in the real Vim, Neovim and Emacs, and compares what they highlight. The tests need none of the three.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SAMPLES, type Kind, type Sample } from "../testing/highlighting.ts";
import { EDITORS } from "./generators/editor-keywords.ts";

/** By Vim's standard groups and Emacs's faces. */
const KINDS: Record<string, Kind> = {
  Comment: "comment",
  String: "string",
  SpecialChar: "escape",
  Constant: "constant",
  Number: "constant",
  Operator: "operator",
  Keyword: "keyword",
  Type: "type",
  Function: "function",
  Special: "flag",
  Identifier: "variable",
  "font-lock-comment-face": "comment",
  "font-lock-comment-delimiter-face": "comment",
  "font-lock-string-face": "string",
  "font-lock-constant-face": "constant",
  "font-lock-keyword-face": "keyword",
  "font-lock-function-name-face": "function",
};

/** Each of these programs writes the file's type, and then a line for each character. */
const VIM_PROGRAM = `
let lines = [&filetype]
for row in range(1, line('$'))
  for column in range(1, col([row, '$']))
    let group = synIDattr(synID(row, column, 1), 'name')
    call add(lines, group ==# '' ? '' : matchstr(execute('highlight ' . group), 'links to \\zs\\w\\+'))
  endfor
endfor
call writefile(lines, 'found')
quit!`;

const EMACS_PROGRAM = `
(font-lock-ensure)
(let ((faces (mapcar (lambda (place) (get-text-property place 'face)) (number-sequence 1 (point-max)))))
  (write-region (mapconcat #'symbol-name (cons major-mode faces) "\\n") nil "found" nil 'silent))`;

const folder = mkdtempSync(join(tmpdir(), "deli-editors-"));
writeFileSync(join(folder, "report.vim"), VIM_PROGRAM);
writeFileSync(join(folder, "report.el"), EMACS_PROGRAM);
writeFileSync(join(folder, "vimrc"), `set nocompatible rtp^=${join(EDITORS, "vim")}\nfiletype plugin on\nsyntax on`);

function compare(editor: string, args: (file: string) => string[], type: string, files: [string, Sample][]): void {
  for (const [file, { text, marks }] of files) {
    writeFileSync(join(folder, file), `${text}\n`);
    execFileSync(editor, args(file), { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
    const [found, ...styles] = readFileSync(join(folder, "found"), "utf8").split("\n");
    const faults = marks.flatMap(({ kind, start, end }) => {
      const shown = [...new Set(styles.slice(start, end).map((style) => KINDS[style] ?? "plain"))].join(" and ");
      return shown === kind ? [] : `${text.slice(start, end)} is ${shown}, not ${kind}`;
    });
    if (found !== type) faults.push(`${file} is ${found}, not ${type}`);
    for (const fault of faults) console.error(`${editor}: ${JSON.stringify(text)}: ${fault}`);
    if (faults.length > 0) process.exitCode = 1;
  }
  console.log(`${editor}: ${files.length} files opened`);
}

/** The samples, and a file that only its first line identifies. */
function filesOf(samples: Sample[], extension: string, interpreter: string): [string, Sample][] {
  const bare: Sample = { text: `#!/usr/bin/env ${interpreter}`, marks: [{ kind: "comment", start: 0, end: 14 }] };
  return [...samples.map((sample): [string, Sample] => [`sample${extension}`, sample]), ["tool", bare]];
}

try {
  const delish = filesOf(SAMPLES.delish, ".deli", "deli");
  const vimArgs = (file: string): string[] => ["-n", "-i", "NONE", "-u", "vimrc", "-es", "-S", "report.vim", file];
  for (const editor of ["vim", "nvim"]) compare(editor, vimArgs, "delish", delish);
  const mode = join(EDITORS, "emacs/flesh-mode.el");
  const emacsArgs = (file: string): string[] => ["-Q", "--batch", "-l", mode, file, "-l", "./report.el"];
  compare("emacs", emacsArgs, "flesh-mode", filesOf(SAMPLES.flesh, ".flesh", "flesh"));
} finally {
  rmSync(folder, { recursive: true });
}
