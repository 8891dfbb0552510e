// What the services of the recording host share.

/** Adds a line to the list of effects. */
export type Recorder = (effect: string) => void;

/** Methods that throw when they are called. */
export function notImitated<Name extends string>(...names: Name[]): Record<Name, () => never> {
  const throwing = (name: Name) => (): never => {
    throw new Error(`the recording host does not imitate ${name}`);
  };
  return Object.fromEntries(names.map((name) => [name, throwing(name)])) as Record<Name, () => never>;
}
