// Flesh's values and library, for generated code.

export * from "./arithmetic.ts";
export * from "./code.ts";
export * from "./environment.ts";
export * from "./errors.ts";
export * from "./evaluation.ts";
export * from "./globals.ts";
export * from "./io.ts";
export * from "./lists.ts";
export * from "./network/http.ts";
export * from "./network/sockets.ts";
export * from "./network/tcp.ts";
export * from "./network/udp.ts";
export * from "./network/waiting.ts";
export * from "./print.ts";
export * from "./prompt.ts";
export * from "./reader.ts";
export * from "./shell.ts";
export * from "./strings.ts";
export * from "./values.ts";
