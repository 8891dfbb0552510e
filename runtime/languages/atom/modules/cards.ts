// Playing cards, each of which is one of Unicode's characters.

import { raise, seq, type Seq, type Site } from "../../../index.ts";
import { nested, textOf } from "../values/print.ts";
import { table, type Table } from "../values/table.ts";
import { asString, type Value } from "../values/value.ts";

const CARD_BACK = 0x1f0a0;
const SUITS = ["spades", "hearts", "diamonds", "clubs"];
const SUIT_SIGNS = "♠♥♦♣";
const RANKS = ["ace", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "jack", "queen", "king"];
/** Unicode has a knight between the jack and the queen. */
const KNIGHT = 12;

function cardOf(value: number, suit: number): string {
  return String.fromCodePoint(CARD_BACK + 16 * suit + value + Number(value >= KNIGHT));
}

function identify(card: Value, who: string, at: Site): { value: number; suit: number } {
  const offset = (asString(card, who, at).codePointAt(0) ?? 0) - CARD_BACK;
  const [value, suit] = [(offset & 15) - Number((offset & 15) > KNIGHT), offset >> 4];
  const isCard = suit in SUITS && value - 1 in RANKS && cardOf(value, suit) === card;
  return isCard ? { value, suit } : raise(`${nested(card)} is not a card`, at);
}

export function decks(): Table {
  const deck = (lowest: number, highest: number, suits: number[] = [0, 1, 2, 3]): Seq =>
    seq(RANKS.slice(lowest - 1, highest).flatMap((_, step) => suits.map((suit) => cardOf(lowest + step, suit))));
  const byValue = {
    all: deck(1, 13),
    aces: deck(1, 1),
    numbers: deck(2, 10),
    faces: deck(11, 13),
    jacks: deck(11, 11),
    queens: deck(12, 12),
    kings: deck(13, 13),
  };
  return table([...Object.entries(byValue), ...SUITS.map((name, suit) => [name, deck(1, 13, [suit])] as const)]);
}

export function suitSigns(): Table {
  return table(SUITS.map((name, suit) => [name, SUIT_SIGNS[suit]]));
}

export function cardSuit(card: Value, at: Site): string {
  return SUIT_SIGNS[identify(card, "cards@suite", at).suit];
}

export function cardValue(card: Value, at: Site): number {
  return identify(card, "cards@value", at).value;
}

export function cardName(card: Value, at: Site): string {
  const { value, suit } = identify(card, "cards@name", at);
  return `${RANKS[value - 1]} of ${SUITS[suit]}`;
}

export function cardNamed(name: Value, at: Site): string {
  const [, rank = "", suit = ""] = /^\s*(\w+)\s+of\s+(\w+)\s*$/.exec(textOf(name)) ?? [];
  const value = /^(?:[2-9]|10)$/.test(rank) ? Number(rank) : RANKS.indexOf(rank) + 1;
  if (value > 0 && SUITS.includes(suit)) return cardOf(value, SUITS.indexOf(suit));
  raise(`${nested(name)} is not the name of a card`, at, 'a name is like "queen of hearts"');
}
