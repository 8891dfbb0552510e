/** Runs generated code as a module. Nothing has to be written anywhere for that. */
export function importCode(code: string): Promise<Record<string, unknown>> {
  // Without a name, each line of a JavaScript stack would hold the whole program.
  const named = `${code}\n//# sourceURL=deli:script`;
  return import(`data:text/javascript;base64,${Buffer.from(named).toString("base64")}`);
}
