// Each job has its own working folder and environment.

import { expect } from "vitest";
import { bothWays, oneWay, printed } from "../../../testing/trial.ts";

bothWays("jobs that take turns keep their own folders and variables", async (trial) => {
  const names = ["a", "b", "c", "d"];
  for (const name of names) trial.write(`${name}/name`, name);
  const script = `
    env $WHO = "script"
    async 4 for $name in ["a", "b", "c", "d"] {
      Path.chdir Path($name); $WHO = $name
      run touch "../$name.started"
      run sh -c 'for each in a b c d; do await ../$each.started; done'
      run sh -c 'echo "$WHO $(cat name) \${PWD##*/}"' > seen
      run cat na* | { Path.append ./seen "$(in.read) $(Path.read ./name) $WHO" }
    }
    run sh -c 'echo "$WHO \${PWD##*/}"'`;
  expect(await trial.script(script)).toEqual(printed("script work\n"));
  for (const name of names) expect(trial.read(`${name}/seen`)).toBe(`${name} ${name} ${name}\n${name} ${name} ${name}`);
});

oneWay("a job keeps what it started with, also for later tries and its clean-up", async (trial) => {
  trial.write("other/file", "");
  const script = `
    env $WHO = "before"
    $block = async { defer { run sh -c 'echo "$WHO \${PWD##*/}"' }; run await go }
    $command = async retry 20 run sh -c 'test -e go && echo "$WHO \${PWD##*/}"'
    Path.chdir ./other; $WHO = "after"
    run touch ../go
    $block.wait; out $command.wait`;
  expect(await trial.script(script)).toEqual(printed("before work\nbefore work\n"));
});
