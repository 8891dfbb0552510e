// Delish's types for inference: sets of bits, one for each kind of value.

import type { TypeName } from "../../../runtime/languages/delish/values/value.ts";
import { BIGINT, BOOLEAN, NULL, NUMBER, ownType, STRING, type Type } from "../../ir/types.ts";

export { BOOLEAN, STRING };
export const NONE = NULL;
/** An Integer in radix 10, which is a JavaScript number or BigInt. */
export const INT = NUMBER | BIGINT;
/** An Integer that is shown in hex or octal. */
export const RADIX = ownType(0);
export const INTEGER = INT | RADIX;
export const DECIMAL = ownType(1);
export const DATETIME = ownType(2);
export const PATH = ownType(3);
export const IDENTIFIER = ownType(4);
export const VARIABLE = ownType(5);
export const ARG = ownType(6);
export const ARRAY = ownType(7);
export const OBJECT = ownType(8);
export const REGEX = ownType(9);
export const ERROR = ownType(10);
export const SIGNAL = ownType(11);
export const STREAM = ownType(12);
export const RESULT = ownType(13);
export const JOB = ownType(14);
export const FAILURE = ownType(15);
export const RESPONSE = ownType(16);
export const FOREIGN = ownType(17);
/** A String that is not a JavaScript string: a huge integer from JSON. It comes only among other data. */
export const NUMERAL = ownType(18);
export const FUNCTION = ownType(19);

/** What has the members of a String. */
export const TEXT = STRING | NUMERAL | PATH | RESULT;
export const CALLABLE = FUNCTION | IDENTIFIER | FOREIGN;
export const NUMERIC = INTEGER | DECIMAL;

/** The values that are JavaScript's own. */
export const PRIMITIVE = NONE | BOOLEAN | INT | STRING;

/** What the library may put in a collection of its own accord. Anything else is there only if the script put it there. */
export const DATA =
  PRIMITIVE | NUMERAL | RADIX | DECIMAL | DATETIME | PATH | IDENTIFIER | VARIABLE | ARG | ARRAY | OBJECT | REGEX;

export const TYPES: Record<TypeName, Type> = {
  None: NONE,
  Boolean: BOOLEAN,
  String: STRING,
  Integer: INTEGER,
  Decimal: DECIMAL,
  DateTime: DATETIME,
  Path: PATH,
  Identifier: IDENTIFIER,
  Variable: VARIABLE,
  Arg: ARG,
  Array: ARRAY,
  Object: OBJECT,
  Regex: REGEX,
  Error: ERROR,
  Signal: SIGNAL,
  Stream: STREAM,
  Result: RESULT,
  Job: JOB,
  Failure: FAILURE,
  Response: RESPONSE,
  Function: FUNCTION,
  JavaScript: FOREIGN,
};

export const ANY_VALUE = Object.values(TYPES).reduce((all, type) => all | type, NUMERAL);

export function typeNames(type: Type): string[] {
  return Object.entries(TYPES).flatMap(([name, bits]) => (type & bits ? name : []));
}
