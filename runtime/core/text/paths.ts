// Paths as text. Nothing is normalised: `a/../b` is not `b` when `a` is a link.

export function withoutFinalSlashes(path: string): string {
  let end = path.length;
  while (end > 0 && path[end - 1] === "/") end--;
  return path.slice(0, end);
}

/** As POSIX defines it. */
export function baseName(path: string): string {
  const trimmed = withoutFinalSlashes(path);
  return trimmed.slice(trimmed.lastIndexOf("/") + 1) || (path === "" ? "." : "/");
}

/** As POSIX defines it. */
export function folderName(path: string): string {
  const trimmed = withoutFinalSlashes(path);
  const folder = withoutFinalSlashes(trimmed.slice(0, trimmed.lastIndexOf("/") + 1));
  return folder || (path.startsWith("/") ? "/" : ".");
}

/** Joins with exactly one slash. An empty folder is the working folder, never the root. */
export function joinNames(folder: string, name: string): string {
  return `${folder === "" ? "." : withoutFinalSlashes(folder)}/${name.replace(/^\/+/, "")}`;
}

/** The base name, split at its last dot. A leading dot starts no extension. */
export function splitExtension(path: string): [stem: string, extension: string] {
  const name = baseName(path);
  const dot = name.lastIndexOf(".");
  return dot <= 0 || name === ".." ? [name, ""] : [name.slice(0, dot), name.slice(dot + 1)];
}
