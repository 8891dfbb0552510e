// All of Flesh's built-in functions, in the order of the manual.

import { GENERAL } from "./general.ts";
import { LISTS } from "./lists.ts";
import { NETWORK } from "./network.ts";
import { NUMBERS } from "./numbers.ts";
import { STRINGS } from "./strings.ts";
import { SYSTEM } from "./system.ts";

export const FUNCTIONS = [NUMBERS, LISTS, STRINGS, GENERAL, SYSTEM, NETWORK].flat(2);
