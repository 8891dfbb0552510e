// Facts about this copy of Deli. In every built module, `import.meta.url` is a file directly in `dist/`. The build
// defines the constants.

declare const DELI_VERSION: string;
declare const DELI_BUILD: string;

export const VERSION: string = DELI_VERSION;

/** Differs between any two builds that could compile a script differently. */
export const BUILD: string = DELI_BUILD;

/** What the build calls `deli-shell/runtime` or `deli-shell/runtime/LANGUAGE`. */
export function runtimeName(specifier: string): string {
  return specifier.split("/")[2] ?? "index";
}

export function runtimeUrl(specifier: string): string {
  return new URL(`runtime/${runtimeName(specifier)}.js`, import.meta.url).href;
}
