// The loader that `deli-shell/webpack` sets up. webpack loads it by its path.

import type { LoaderContext } from "webpack";
import { kindOfQuery } from "../shared/imports.ts";
import { translate, type Message } from "./translate.ts";

export default function load(this: LoaderContext<unknown>): void {
  const finish = this.async();
  translate(this.resourcePath, kindOfQuery(this.resourceQuery)!).then(({ output, errors, warnings, read, missing }) => {
    for (const file of read) this.addDependency(file);
    for (const file of missing) this.addMissingDependency(file);
    for (const warning of warnings) this.emitWarning(toWebpack([warning]));
    if (output) finish(null, output.code, { ...output.map, file: this.resourcePath });
    else finish(toWebpack(errors));
  }, finish);
}

function toWebpack(messages: Message[]): Error {
  return Object.assign(new Error(messages.map(({ text }) => text).join("\n")), { hideStack: true, stack: "" });
}
