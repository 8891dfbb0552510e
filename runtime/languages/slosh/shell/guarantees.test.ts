// The process guarantees, where slosh's shell takes a way of its own to the shared layer.

import { expect } from "vitest";
import { FULL_ONLY } from "../../../../testing/extent.ts";
import { oneWay, printed, type Trial } from "../../../../testing/trial.ts";

function slosh(name: string, body: (trial: Trial) => Promise<void>, options?: { skip: boolean }): void {
  oneWay(name, body, { ...options, extension: "slosh" });
}

for (const line of ["yes", "(yes)", "true; yes | cat"]) {
  slosh(`\`| head -1\` ends \`${line}\` silently, after clean-up`, async (trial) => {
    const script = `(do (defer $(touch cleaned)) $(${line}) (eprn "unreached"))`;
    expect(await trial.shell('{ "$@"; echo $? > status; } | head -1', script)).toEqual(printed("y\n"));
    expect([trial.read("status"), trial.exists("cleaned")]).toEqual(["141\n", true]);
  });
}

slosh("feeding a command that has gone raises an error that can be caught", async (trial) => {
  const script = `
    (let ([pid to] $(true :<)) (fprn to "unread") (fclose to))
    (let ([pid to] $(head -1 :<)) (prn (car (get-error (while #t (fprn to "y"))))))`;
  expect(await trial.script(script)).toEqual(printed("y\n:io\n"));
});

slosh("with sockets for streams, subshells and handles keep the order and share the input", async (trial) => {
  const running = await trial.start(`
    (pr (read-line (fopen :stdin)))
    $((sh -c 'read -r line; echo $line' | cat) > /dev/stdout; umask 2>&1 > /dev/null)
    (pr (read-line (fopen :stdin)))
    (let ([pid to] $(cat :<)) (fprn to 4))`);
  running.child.stdin.end("1\n2\n3\n");
  expect(await running.ended()).toEqual(printed("1\n2\n3\n4\n"));
});

slosh("a signal stops commands, jobs and commands with handles, and runs clean-up", async (trial) => {
  const running = await trial.start(`
    (do (defer $(echo once >> cleaned))
      $(stay & (stay; touch later) & (stay &))
      $(stay :< :>)
      ($sh "(stay) | cat"))`);
  await trial.programsReady(5);
  running.child.kill("SIGTERM");
  expect(await running.ended()).toMatchObject({ signal: "SIGTERM", stderr: "" });
  expect([trial.survivors(), trial.read("cleaned"), trial.exists("later")]).toEqual([[], "once\n", false]);
});

for (const ending of ["nil", "(exit 0)"]) {
  slosh(`programs in the background outlive a script that ends with ${ending}`, async (trial) => {
    expect(await trial.script(`$(sh -c 'await go; touch went' &) ${ending}`)).toEqual(printed(""));
    trial.write("go", "");
    await trial.appears("went");
  });
}

slosh("a script stays until the last command of a job has started", async (trial) => {
  expect(await trial.script("$(sleep 0.1 && sh -c 'await go; touch went' &)")).toEqual(printed(""));
  trial.write("go", "");
  await trial.appears("went");
});

slosh(
  "lines of every kind leave no descriptor over, under `ulimit -n 64`",
  async (trial) => {
    const script = `(dotimes 70
    ($sh "(true 3> file) | cat << text; umask > file; true >&- & fg")
    (get-error $(no-such-program :< :>))
    (let ([pid to from] $(echo :< :>)) (while (read-line from) nil)))`;
    expect(await trial.shell('ulimit -n 64; exec "$@"', script)).toEqual(printed(""));
  },
  FULL_ONLY,
);

slosh("a script without `sh` does not carry the shell", async (trial) => {
  await trial.command('(prn (cd ".") (glob "*"))');
  expect(trial.read("../main.mjs")).not.toMatch(/LAST_STATUS|child_process|unalias/);
});
