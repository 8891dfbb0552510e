// Risp's syntax: lists, `'`, strings, booleans, numbers and symbols.

import { parseDouble, Reader, symbol } from "../../index.ts";

const ESCAPES: Record<string, string> = { '"': '"', "\\": "\\", n: "\n", t: "\t" };

export class RispReader extends Reader {
  protected skip(): void {
    if (this.offset === 0) this.match(/#!.*/y);
    while (this.match(/[^\S\u00a0\u202f]+|;[^\n]*/y));
  }

  protected datum(): unknown {
    const start = this.offset;
    if (this.peek() === "(") return this.list(this.itemsUntil(")"));
    if (this.peek() === ")") this.strayCloser();
    if (this.eat("'")) return this.shorthand(symbol("quote"), start, [this.operand("'")]);
    if (this.eat('"')) return this.string(start);
    const token = this.token(/(?:[^\s()";]+|[\u00a0\u202f])+/y);
    return token === "true" || token === "false" ? token === "true" : (parseDouble(token) ?? symbol(token));
  }

  private string(start: number): string {
    for (let text = ""; ; this.offset += 2) {
      text += this.match(/[^"\\]*/y);
      if (this.eat('"')) return text;
      if (this.peek(1) === "") this.neverClosed("string", start);
      text += ESCAPES[this.peek(1)] ?? this.fail('a string has only the escapes \\" \\\\ \\n and \\t');
    }
  }
}
