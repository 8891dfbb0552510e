import { expect, test } from "vitest";
import { breakingChanges } from "./signatures.ts";

test("a new built-in is compatible", () => {
  expect(breakingChanges(["function f"], ["function g a", "function f"])).toEqual([]);
});

test.each([
  ["function f a", "function f a b?"],
  ["function f a", "function f a more..."],
  ["function f a b", "function f a b?"],
  ["function f a?", "function f a..."],
  ["function f from? to", "function f from? to step?"],
  ["function f A:String", "function f A:String -r:Boolean --depth:Integer"],
  ["function f -a:Boolean -b:Boolean", "function f -b:Boolean -a:Boolean"],
  ["function f A:String", "function f A:Any"],
  ["function f A:String", "function f A:Path"],
  ["function f A:String?", "function f A:Regex|String?"],
  ["function f A:Number", "function f A:Integer|Decimal"],
  ["function f -n:Integer", "function f -n:Number"],
  ["function let (name value)...", "function let (name value)..."],
  ["function f A:Array", "member f A:Array"],
])("`%s` may become `%s`", (released, present) => {
  expect(breakingChanges([released], [present])).toEqual([]);
});

test.each([
  ["function f a", "function g a", "it is gone"],
  ["keyword f", "function f", "it is gone"],
  ["variable f", "function f", "it was a variable, and is a function"],
  ["member f A:Array", "function f A:Array", "it was a member, and is a function"],
  ["function f a", "function f a b", "it no longer takes 1 argument"],
  ["function f a b?", "function f a b", "it no longer takes 1 argument"],
  ["function f a b?", "function f a", "it no longer takes 2 arguments"],
  ["function f a...", "function f a? a?", "it no longer takes 3 arguments"],
  ["function f a...", "function f a a...", "it no longer takes 0 arguments"],
  ["function f a", "function f b", "argument 1 was a, and is b"],
  ["function f a b", "function f b a", "argument 1 was a, and is b"],
  ["function f a b?", "function f a c? b?", "argument 2 was b, and is c"],
  ["function f from? to", "function f from? to?", "argument 1 was to, and is from"],
  ["function f (a b)...", "function f (a c)...", "argument 1 was (a b), and is (a c)"],
  ["function f a", "function f a:String", "a took Any, and takes String"],
  ["function f A:Path", "function f A:String", "A took Path, and takes String"],
  ["function f A:Number...", "function f A:Integer...", "A took Number, and takes Integer"],
  ["function f A:Regex|String", "function f A:String", "A took Regex|String, and takes String"],
  ["function f -r:Boolean", "function f --recursive:Boolean", "the flag -r is gone"],
  ["function f -r:Boolean", "function f -r:Any", "-r took Boolean, and takes Any"],
  ["function f --json:Any", "function f --json:Object", "--json took Any, and takes Object"],
])("`%s` may not become `%s`", (released, present, reason) => {
  expect(breakingChanges([released], [present])).toEqual([`f: ${reason}`]);
});
