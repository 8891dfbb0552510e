// Saves and restores the terminal's settings with `stty`, since Node has no call for that.

function stty(argument: string): string | undefined {
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const { status, stdout } = spawnSync("/bin/stty", [argument], { cwd: "/", stdio: [0, "pipe", "ignore"] });
  return status === 0 ? stdout.toString().trim() : undefined;
}

/** Returns a function that restores them. */
export function saveTerminalSettings(): () => void {
  const settings = stty("-g");
  return () => void (settings && stty(settings));
}
