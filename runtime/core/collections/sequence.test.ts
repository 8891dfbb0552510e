import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Seq, seq } from "./sequence.ts";

const numbers = (length: number): number[] => Array.from({ length }, (_, index) => index);

test("every version of a list keeps its elements", () => {
  const step = fc.record({ age: fc.nat(2), front: fc.boolean(), taken: fc.nat(50), added: fc.nat(90) });
  const property = fc.property(fc.array(step, { maxLength: 60, size: "max" }), (steps) => {
    const versions: [Seq, number[]][] = [[seq(numbers(900)), numbers(900)]];
    let next = 1000;
    for (const { age, front, taken, added } of steps) {
      let [list, model] = versions.at(-1 - age) ?? versions[0];
      const dropped = Math.min(taken, model.length);
      const [from, to] = front ? [dropped, model.length] : [0, model.length - dropped];
      [list, model] = [list.slice(from, to), model.slice(from, to)];
      for (const last = next + added; next < last; next++) {
        list = front ? list.prepended(next) : list.pushed(next);
        model.splice(front ? 0 : model.length, 0, next);
      }
      versions.push([list, model]);
    }
    return versions.every(([list, model]) => list.toArray().join() === model.join());
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("a long list is not copied for each push after a pop", () => {
  const { toArray } = Seq.prototype;
  let copied = 0;
  const spy = vi.spyOn(Seq.prototype, "toArray").mockImplementation(function (this: Seq) {
    copied += this.length;
    return toArray.call(this);
  });
  let list = seq(numbers(100_000));
  for (let pass = 0; pass < 5000; pass++) {
    list = list.slice(0, list.length - 1).pushed("a");
    list = list.pushed("b").slice(1).prepended("c");
  }
  spy.mockRestore();
  expect([list.length, list.at(0), list.at(1), list.at(104_999)]).toEqual([105_000, "c", 1, "b"]);
  expect(copied).toBeLessThan(100 * 10_000);
});
