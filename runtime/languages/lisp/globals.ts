// Globals that can be reached by name while the program runs. All others are JavaScript variables.

export class Global {
  /** Undefined until it is given one. */
  value: unknown = undefined;
  doc: string | undefined = undefined;
  /** The language has it from the start. */
  predefined = false;

  constructor(readonly name: string) {}
}

/** What compiles code while the program runs. Only a program that needs one has it. */
export interface Evaluator {
  /** Gives a function without parameters that runs `form`. */
  compile(form: unknown, at: string): Promise<unknown>;
  /** Runs a file's forms in turn, and gives the last value. */
  runFile(path: string, at: string): Promise<unknown>;
  expandOnce(form: unknown, at: string): Promise<unknown>;
  /** The JavaScript that a form is compiled to. */
  generatedCode(form: unknown, at: string): Promise<string>;
}

export class Globals {
  /** Without the predefined ones that nothing has asked for yet. */
  readonly known = new Map<string, Global>();
  /** The full names that a name may stand for, in the order in which they are tried. */
  candidates: (name: string) => string[] = (name) => [name];
  /** A predefined name may have to be loaded first. */
  isAvailable: (name: string) => boolean = () => true;
  evaluator: Evaluator | undefined;

  /** `predefined` has the names that `make` can give a first value, once they are asked for. */
  constructor(
    private readonly predefined: { names(): Iterable<string>; make(global: Global): boolean } | undefined = undefined,
  ) {}

  /** Makes a full name known, if it is not yet. */
  declare(name: string): Global {
    const global = this.exactly(name) ?? new Global(name);
    this.known.set(name, global);
    return global;
  }

  exactly(name: string): Global | undefined {
    if (this.known.has(name) || !this.predefined) return this.known.get(name);
    const global = new Global(name);
    // It is known while it is being made, since the library's functions refer to each other.
    this.known.set(name, global);
    if (!this.predefined.make(global)) this.known.delete(name);
    return this.known.get(name);
  }

  find(name: string): Global | undefined {
    for (const candidate of this.candidates(name)) {
      const global = this.exactly(candidate);
      if (global) return global;
    }
  }

  names(): string[] {
    return [...new Set([...(this.predefined?.names() ?? []), ...this.known.keys()])].filter(this.isAvailable);
  }
}

export function newGlobals(): Globals {
  return new Globals();
}

export function declareGlobal(globals: Globals, name: string): Global {
  return globals.declare(name);
}

export function predefine(global: Global, value: unknown, doc?: string): Global {
  return Object.assign(global, { value, doc, predefined: true });
}

export function globalValue(global: Global): unknown {
  return global.value;
}

export function setGlobal(global: Global, value: unknown): unknown {
  return (global.value = value);
}

export function documentGlobal(global: Global, doc: string): Global {
  global.doc = doc;
  return global;
}
