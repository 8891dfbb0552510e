// Atom's `rand` module.

import {
  differenceOf,
  raise,
  randomBelow,
  seq,
  sumOf,
  type Int,
  type Num,
  type Seq,
  type Site,
} from "../../../index.ts";
import { asInteger, asList, type Value } from "../values/value.ts";

export function randomInteger(low: Value, high: Value, at: Site): Num {
  const [from, to] = [asInteger(low, "rand@int", at), asInteger(high, "rand@int", at)];
  if (from >= to) raise(`there is no integer from ${from} up to but without ${to}`, at);
  return sumOf(from, randomBelow(differenceOf(to, from) as Int));
}

export function shuffle(list: Value, at: Site): Seq {
  const items = asList(list, "rand@shuffle", at).toArray();
  for (let last = items.length - 1; last > 0; last--) {
    const other = Number(randomBelow(last + 1));
    [items[last], items[other]] = [items[other], items[last]];
  }
  return seq(items);
}

export function choose(value: Value, at: Site): Value {
  const list = asList(value, "rand@choose", at);
  return list.length > 0 ? list.at(Number(randomBelow(list.length))) : raise("an empty list has nothing to choose", at);
}
