// The process in which the fuzzer compiles. It says when it is ready, and answers each input with a verdict.

import type { Input } from "./corpus.ts";
import { judge } from "./faults.ts";

process.on("message", async (input: Input) => process.send!(await judge(input)));
process.send!("ready");
