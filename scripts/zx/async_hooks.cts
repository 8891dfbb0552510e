// What our private copy of zx gets for `node:async_hooks`.
//
// `$({ … })` keeps its options in an AsyncLocalStorage. On Node 20, using one makes every later `await` in the process
// nearly three times as slow. zx reads the options before `$` returns, so a variable serves as well.

class AsyncLocalStorage<T> {
  private store: T | undefined;

  getStore(): T | undefined {
    return this.store;
  }

  run<Result>(store: T, callback: () => Result): Result {
    const outer = this.store;
    this.store = store;
    try {
      return callback();
    } finally {
      this.store = outer;
    }
  }
}

export = { ...process.getBuiltinModule("node:async_hooks"), AsyncLocalStorage };
