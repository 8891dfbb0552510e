// The functions that belong to no type, and the members of streams and of what stands for things outside the script.

import { builtinsOf } from "./builtin.ts";

export const GENERAL = builtinsOf(undefined, {
  none: {
    returnType: "None",
    effect: "pure",
    constant: null,
    doc: "The value that stands for nothing.",
    example: ["out type none", "None"],
  },
  type: {
    params: { VALUE: "Any" },
    returnType: "String",
    effect: "pure",
    runs: "typeOf",
    doc: "The name of the value's type, or `None`, `Function`, `Result`, `Job`, `Failure`, `Response` or `JavaScript`.",
    example: ["out type ./a.txt", "Path"],
  },
  json: {
    params: { TEXT: "String" },
    returnType: "Item",
    effect: "impure",
    runs: "json",
    doc: "Parses JSON, which may have comments, trailing commas and leading zeros. `null` is None, a number with a fraction or an exponent is a Decimal with the digits written, and an integer beyond 64 bits is a String that `.json` writes back as a number.",
    example: [`out json '{"price": 2.50,}'`, "[price: 2.50; ]"],
  },
  fail: {
    params: { MESSAGE: "Any", STATUS: "Any?" },
    accepts: { STATUS: ["Integer"] },
    returnType: "Never",
    effect: "impure",
    runs: "fail",
    doc: "Raises an error, whose STATUS is 1 unless given (1 to 255). `fail $e` raises a caught error again, unchanged.",
    example: ['try { fail "no disk" 3 } catch $e { out $e, " ", $e.exit }', "no disk 3"],
  },
  assert: {
    params: { VALUE: "Any", MESSAGE: "Any?" },
    returnType: "None",
    effect: "impure",
    runs: "assert",
    doc: "Raises unless VALUE is true. A comparison needs parentheses.",
    example: ['try { assert(1 == 2, "too small") } catch $e { out $e }', "too small"],
  },
  exit: {
    params: { STATUS: "Any?" },
    accepts: { STATUS: ["Integer", "Error", "None", "Boolean"] },
    returnType: "Never",
    effect: "impure",
    runs: "exitWith",
    doc: "Ends the script, or the enclosing `sub`, after its clean-up. STATUS is an Integer, a Boolean or an Error.",
  },
  cd: {
    params: { FOLDER: "Path" },
    returnType: "Boolean",
    effect: "impure",
    blocks: true,
    runs: "tryChdir",
    asStatement: "chdir",
    doc: "As `Path.chdir`. With a block after it, the working folder changes only until the block ends.",
    example: ["Path.mkdir ./site\ncd ./site { out Path.pwd.basename }", "site"],
  },
  sleep: {
    params: { SECONDS: "Any" },
    accepts: { SECONDS: ["Integer", "Decimal"] },
    returnType: "None",
    effect: "async",
    yields: true,
    runs: "sleepFor",
    doc: "Waits for an Integer or Decimal number of seconds, while jobs run.",
  },
  wait: {
    returnType: "None",
    effect: "async",
    runs: "waitForAll",
    doc: "Waits for all the jobs started so far, and raises the failure of the earliest one that no `wait` has dealt with.",
    example: ['async { sleep 10ms; out "job" }\nwait\nout "done"', "job\ndone"],
  },
  prompt: {
    params: { TEXT: "String" },
    returnType: ["String", "None"],
    effect: "async",
    runs: "prompt",
    doc: "Writes TEXT to standard error and reads a line of `in`; None at its end.",
  },
  which: {
    params: { TEXT: "Path" },
    returnType: ["Path", "None"],
    effect: "pure",
    runs: "which",
    doc: "The program that a command of that name would start, or None.",
    example: ['out type which "no-such-program"', "None"],
  },
  fetch: {
    params: { URL: "String" },
    flags: { "--method": "String", "--headers": "Object", "--body": "String", "--json": "Any" },
    returnType: "Response",
    effect: "async",
    yields: true,
    runs: "fetchUrl",
    strictly: { asStatement: "fetchOrRaise" },
    doc: "Makes a request and waits for the whole response. The method is GET, or POST if there is a body. `--json` sends a value as JSON. As a statement under `strict`, it raises for a status of 400 or more.",
    example: ['out (fetch "data:,hello").text', "hello"],
  },
});

export const STREAM = builtinsOf("Stream", {
  line: {
    params: { S: "Stream" },
    returnType: ["String", "None"],
    effect: "async",
    runsShared: "readLine",
    doc: "The next line, without its ending; None at the end.",
    example: ['out Stream("a\\nb").line', "a"],
  },
  lines: {
    params: { S: "Stream" },
    flags: { "--encoding": "String" },
    returnType: "Array",
    items: ["String"],
    effect: "async",
    runs: "streamLines",
    doc: "All the remaining lines.",
  },
  read: {
    params: { S: "Stream" },
    flags: { "--encoding": "String" },
    returnType: "String",
    effect: "async",
    runsShared: "readText",
    doc: 'All the remaining text. The encoding is UTF-8, or a WHATWG label such as `"latin1"`.',
  },
  json: {
    params: { S: "Stream" },
    returnType: "Item",
    effect: "async",
    runs: "streamJson",
    doc: "All the remaining text, parsed.",
  },
  write: {
    params: { S: "Stream", TEXT: "String" },
    returnType: "None",
    effect: "impure",
    checkpoints: "flushing",
    runs: "writeText",
    doc: "Writes TEXT, and no newline.",
    example: ['out.write "a"\nout "b"', "ab"],
  },
  close: {
    params: { S: "Stream" },
    returnType: "None",
    effect: "impure",
    runs: "close",
    doc: "Closes the stream, as `close $s` does.",
  },
});

const R = { R: "Result" } as const;

export const RESULT = builtinsOf("Result", {
  out: { params: R, returnType: "String", effect: "impure", runs: "resultOut", doc: "All the command's output." },
  text: {
    params: R,
    returnType: "String",
    effect: "impure",
    runs: "resultText",
    doc: "The output without its final newlines, which is also the result's display form.",
    example: ["out (run echo hi).text.upper", "HI"],
  },
  lines: {
    params: R,
    returnType: "Array",
    items: ["String"],
    effect: "impure",
    runs: "resultLines",
    doc: "The lines of the output.",
  },
  json: { params: R, returnType: "Item", effect: "impure", runs: "resultJson", doc: "The output, parsed." },
  exit: {
    params: R,
    returnType: "Integer",
    effect: "pure",
    runs: "resultExit",
    doc: "The status.",
    example: ["out (run false).exit", "1"],
  },
  ok: { params: R, returnType: "Boolean", effect: "pure", runs: "resultOk", doc: "Whether the status is 0." },
  err: {
    params: R,
    returnType: "String",
    effect: "pure",
    runs: "resultErr",
    doc: "A `quiet` command's standard error; otherwise empty.",
  },
  id: {
    params: R,
    returnType: ["Integer", "None"],
    effect: "pure",
    runs: "resultId",
    doc: "The process id of the last program.",
  },
});

const J = { J: "Job" } as const;

export const JOB = builtinsOf("Job", {
  wait: {
    params: J,
    returnType: ["Result", "Item"],
    effect: "async",
    runs: "waitForJob",
    asStatement: "finishJob",
    doc: "Waits for the job. It gives a command's result, and as a whole statement raises if that failed; or gives what a block returned, or raises its error.",
    example: ["$job = async { return 42 }\nout $job.wait", "42"],
  },
  kill: {
    params: { ...J, SIGNAL: "Signal?" },
    returnType: "None",
    effect: "pure",
    runs: "killJob",
    doc: "Sends a command SIGTERM or SIGNAL, or stops a block, whose deferred blocks still run. Being killed so is no failure.",
  },
  done: { params: J, returnType: "Boolean", effect: "pure", runs: "jobDone", doc: "Whether the job has ended." },
  id: {
    params: J,
    returnType: ["Integer", "None"],
    effect: "impure",
    runs: "jobId",
    doc: "The process id of a command's last program.",
  },
});

const E = { E: "Failure" } as const;

export const FAILURE = builtinsOf("Failure", {
  message: {
    params: E,
    returnType: "String",
    effect: "pure",
    runs: "failureMessage",
    doc: "What went wrong; also the display form.",
  },
  exit: {
    params: E,
    returnType: "Integer",
    effect: "pure",
    runs: "failureExit",
    doc: "A command's status, the one given to `fail`, or 1.",
  },
  error: {
    params: E,
    returnType: ["Error", "None"],
    effect: "pure",
    runs: "failureError",
    doc: "The Error of a failed file operation, or None.",
    example: ["try { Path.read ./missing } catch $e { out $e.error }", "ENOENT"],
  },
  file: {
    params: E,
    returnType: "String",
    effect: "pure",
    runs: "failureFile",
    doc: "The file in which it was raised.",
  },
  line: {
    params: E,
    returnType: "Integer",
    effect: "pure",
    runs: "failureLine",
    doc: "The line on which it was raised.",
  },
});

const ANSWER = { R: "Response" } as const;

export const RESPONSE = builtinsOf("Response", {
  status: { params: ANSWER, returnType: "Integer", effect: "pure", runs: "responseStatus", doc: "The HTTP status." },
  ok: {
    params: ANSWER,
    returnType: "Boolean",
    effect: "pure",
    runs: "responseOk",
    doc: "Whether the status is from 200 to 299.",
  },
  headers: {
    params: ANSWER,
    returnType: "Object",
    effect: "pure",
    runs: "responseHeaders",
    doc: "The headers, with lower-case keys.",
  },
  text: {
    params: ANSWER,
    returnType: "String",
    effect: "impure",
    runs: "responseText",
    doc: "The body. With a status of 400 or more this raises, unless `status` or `ok` has been looked at.",
  },
  json: {
    params: ANSWER,
    returnType: "Item",
    effect: "impure",
    runs: "responseJson",
    doc: "The body, parsed. It raises as `text` does.",
  },
});
