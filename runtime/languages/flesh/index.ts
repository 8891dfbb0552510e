// Flesh's values and library, for generated code.

export * from "./library/arithmetic.ts";
export * from "./library/lists.ts";
export * from "./library/strings.ts";
export * from "./network/http.ts";
export * from "./network/sockets.ts";
export * from "./network/tcp.ts";
export * from "./network/udp.ts";
export * from "./network/pending.ts";
export * from "./reader.ts";
export * from "./reflection/code.ts";
export * from "./reflection/evaluation.ts";
export * from "./reflection/globals.ts";
export * from "./system/environment.ts";
export * from "./system/io.ts";
export * from "./system/prompt.ts";
export * from "./system/shell.ts";
export * from "./values/errors.ts";
export * from "./values/print.ts";
export * from "./values/value.ts";
