// Values that stand for something outside the script: a finished command, an HTTP response, a JavaScript object.

import { commandFailure, decodeMarked, Failure, type Outcome, type Site } from "../../../index.ts";
import type { Callable } from "./callable.ts";
import type { Dict } from "./dict.ts";
import type { Value } from "./value.ts";

export class Result {
  readonly type = "Result";
  /** Set once the script has checked the status. After that, reading a failed command's output does not throw. */
  private isStatusChecked = false;
  /** It is a function's last expression, which as a statement would have raised. */
  isOwed = false;
  private decoded: string | undefined;

  constructor(private readonly outcome: Outcome) {}

  get id(): number | null {
    return this.outcome.id ?? null;
  }

  checkStatus(): Outcome {
    this.isStatusChecked = true;
    return this.outcome;
  }

  raiseIfOwed(at: Site): void {
    if (this.isOwed && this.outcome.status !== 0 && !this.isStatusChecked) throw commandFailure(this.outcome, at);
  }

  out(at: Site): string {
    const { status, out, stageName } = this.outcome;
    if (status !== 0 && !this.isStatusChecked) {
      const failure = commandFailure(this.outcome, at);
      failure.details.hint ??= "to read the output of a failed command, look at its `ok` or `exit` first";
      throw failure;
    }
    return (this.decoded ??= decodeMarked(out, { name: `the output of \`${stageName}\``, line: 1 }, at));
  }

  text(at: Site): string {
    const out = this.out(at);
    let end = out.length;
    while (out[end - 1] === "\n") end -= out[end - 2] === "\r" ? 2 : 1;
    return out.slice(0, end);
  }
}

export class Response {
  readonly type = "Response";
  private isStatusChecked = false;

  constructor(
    private readonly url: string,
    private readonly code: number,
    readonly headers: Dict,
    private readonly decode: (at: Site) => string,
  ) {}

  examine(): number {
    this.isStatusChecked = true;
    return this.code;
  }

  text(at: Site): string {
    this.raiseIfUnchecked(at, "to read the body of a failed request, look at its `ok` or `status` first");
    return this.decode(at);
  }

  raiseIfUnchecked(at: Site, hint: string): void {
    if (this.code < 400 || this.isStatusChecked) return;
    throw new Failure(`${this.url} answered with status ${this.code}`, at, { hint });
  }

  toString(): string {
    return `<response ${this.code} from ${this.url}>`;
  }
}

export class Opaque {
  readonly type = "JavaScript";

  constructor(
    readonly value: unknown,
    /** Present if the value is a function. */
    readonly target: Callable | undefined,
    /** Reads a property without calling it. */
    readonly read: (key: string, at: Site) => Value,
    readonly assign: (key: string, value: Value, at: Site) => void,
  ) {}

  toString(): string {
    try {
      return String(this.value);
    } catch {
      return Object.prototype.toString.call(this.value);
    }
  }
}
