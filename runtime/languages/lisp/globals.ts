// The Lisp globals that can be looked up by name at run time. All others compile to JavaScript variables.

export class Global {
  /** Undefined until it is assigned. */
  value: unknown = undefined;
  doc: string | undefined = undefined;
  /** Whether the language's library defines it. */
  predefined = false;

  constructor(readonly name: string) {}
}

/** Compiles code at run time. Only a program that needs one, as for `eval`, has it. */
export interface Evaluator {
  /** Returns a function without parameters that evaluates `form`. */
  compile(form: unknown, at: string): Promise<unknown>;
  /** Evaluates a file's forms in order, and returns the last value. */
  runFile(path: string, at: string): Promise<unknown>;
  expandOnce(form: unknown, at: string): Promise<unknown>;
  /** The JavaScript that a form is compiled to. */
  generatedCode(form: unknown, at: string): Promise<string>;
}

export class Globals {
  /** The globals by qualified name. A predefined one is added when it is first looked up. */
  readonly known = new Map<string, Global>();
  /** The qualified names that a name may resolve to, in lookup order. */
  candidates: (name: string) => string[] = (name) => [name];
  /** False for a predefined name that cannot be used until its library has been loaded. */
  isAvailable: (name: string) => boolean = () => true;
  evaluator: Evaluator | undefined;

  /** `predefined.make` initialises a library global on first lookup, and returns false if the name is not one. */
  constructor(
    private readonly predefined: { names(): Iterable<string>; make(global: Global): boolean } | undefined = undefined,
  ) {}

  /** Returns the global with this qualified name, creating it if necessary. */
  declare(name: string): Global {
    const global = this.findQualified(name) ?? new Global(name);
    this.known.set(name, global);
    return global;
  }

  /** Looks up a qualified name. */
  findQualified(name: string): Global | undefined {
    if (this.known.has(name) || !this.predefined) return this.known.get(name);
    const global = new Global(name);
    // It is registered before it is initialised, since the library's functions refer to each other.
    this.known.set(name, global);
    if (!this.predefined.make(global)) this.known.delete(name);
    return this.known.get(name);
  }

  /** Resolves a name as a script writes it. */
  find(name: string): Global | undefined {
    for (const candidate of this.candidates(name)) {
      const global = this.findQualified(candidate);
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
