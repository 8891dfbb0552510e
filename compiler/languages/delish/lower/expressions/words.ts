// The words of a command.

import { apply, array, literal, sharedPrimitive, site, spread, withValue } from "../../../../ir/builders.ts";
import type { Node } from "../../../../ir/nodes.ts";
import { ANY } from "../../../../ir/types.ts";
import type { Expr, Word, WordPart } from "../../syntax/nodes.ts";
import { expandAlternatives, isExpr, soleValueOf } from "../../syntax/queries.ts";
import * as T from "../../types.ts";
import type { Lowerer } from "../lowerer.ts";
import { joinTexts, strictly, textOf } from "../operations/conversions.ts";
import { byType, impure, typeOf } from "../operations/library.ts";

/** Lowers the values in words, which `{a,b}` may have saved. */
class WordLowerer {
  constructor(
    private readonly cx: Lowerer,
    private readonly saved: ReadonlyMap<Expr, () => Node> = new Map(),
  ) {}

  /** One argument, or a spread of any number. */
  word(word: Word): Node {
    const at = site(word.span);
    const value = soleValueOf(word);
    if (!value) return this.hasStar(word) ? spread(this.glob(word)) : this.join(word.parts, word);
    return byType("word", [this.value(value)], ANY, (given) => {
      const typed = strictly("passable", given, this.ifStrict(value));
      return typeOf(typed) & (T.ARRAY | T.NONE)
        ? spread(impure("wordsOf", ANY, typed, at))
        : textOf(typed, "display", at);
    });
  }

  file(word: Word): Node {
    const value = soleValueOf(word);
    if (value) {
      const target = (typed: Node): Node =>
        impure("tailTarget", ANY, strictly("passable", typed, this.ifStrict(value)), site(word.span));
      return byType("file", [this.value(value)], ANY, target);
    }
    return this.hasStar(word)
      ? impure("onlyWord", T.STRING, this.glob(word), site(word.span))
      : this.join(word.parts, word);
  }

  join(parts: WordPart[], { span }: Word): Node {
    const values = parts.map((part) => {
      if (isExpr(part)) return this.value(part);
      return part.kind === "text"
        ? literal(part.text, span)
        : apply(sharedPrimitive("homeFolder", "pure", { returnType: T.STRING }), []);
    });
    if (parts.length === 1 && (!isExpr(parts[0]) || parts[0].kind === "string")) return values[0];
    const sites = parts.map((part) => site(isExpr(part) ? part.span : span));
    return joinTexts(
      values,
      "pieceOf",
      sites,
      parts.map((part) => (isExpr(part) ? this.ifStrict(part) : undefined)),
    );
  }

  private value(expr: Expr): Node {
    return this.saved.get(expr)?.() ?? this.cx.expression(expr);
  }

  private ifStrict(expr: Expr): Expr | undefined {
    return this.cx.script.isStrict(expr) ? expr : undefined;
  }

  private hasStar({ parts }: Word): boolean {
    return parts.some(({ kind }) => kind === "star");
  }

  private glob(word: Word): Node {
    const texts: WordPart[][] = [[]];
    for (const part of word.parts) {
      if (part.kind === "star") texts.push([]);
      else texts.at(-1)!.push(part);
    }
    return impure("globWords", ANY, array(texts.map((parts) => this.join(parts, word))), site(word.span));
  }
}

/** The word as one text. */
export function lowerText(cx: Lowerer, word: Word): Node {
  return new WordLowerer(cx).join(word.parts, word);
}

/** Items for the array of a command's arguments. */
export function lowerWord(cx: Lowerer, word: Word): Node[] {
  if (!hasAlternatives(word)) return [new WordLowerer(cx).word(word)];
  const words = lowerAlternatives(cx, word);
  return words.kind === "array" ? words.args : [spread(words)];
}

/** The target of a `<` or a `>`. */
export function lowerFile(cx: Lowerer, word: Word): Node {
  if (!hasAlternatives(word)) return new WordLowerer(cx).file(word);
  return impure("onlyWord", T.STRING, lowerAlternatives(cx, word), site(word.span));
}

function hasAlternatives({ parts }: Word): boolean {
  return parts.some(({ kind }) => kind === "alternatives");
}

/** An array of the words. Each value in them is evaluated once, however many words it is in. */
function lowerAlternatives(cx: Lowerer, word: Word): Node {
  const valuesIn = (part: WordPart): Expr[] =>
    part.kind === "alternatives" ? part.options.flat().flatMap(valuesIn) : isExpr(part) ? [part] : [];
  const saved = new Map<Expr, () => Node>();
  const saveFrom = ([value, ...rest]: Expr[]): Node => {
    if (value) return withValue("part", cx.expression(value), (again) => (saved.set(value, again), saveFrom(rest)));
    return array(expandAlternatives(word).map((each) => new WordLowerer(cx, saved).word(each)));
  };
  return saveFrom(word.parts.flatMap(valuesIn));
}
