// esbuild drops most comments, but keeps those on the members of classes and objects. In the runtime they would be copied
// into every compiled script.

import { parse, type Comment } from "acorn";

/** Removes the indented comments that have their lines to themselves. Licence notices and annotations stay. */
export function withoutMemberComments(code: string): string {
  const comments: Comment[] = [];
  parse(code, { ecmaVersion: "latest", sourceType: "module", onComment: comments });
  let [result, copied] = ["", 0];
  for (const { start, end, value } of comments) {
    const lineStart = code.lastIndexOf("\n", start) + 1;
    if (!/^ +$/.test(code.slice(lineStart, start)) || code[end] !== "\n" || /^!|[@#]__|@license/.test(value)) continue;
    result += code.slice(copied, lineStart);
    copied = end + 1;
  }
  return result + code.slice(copied);
}
