import { spawn } from "node:child_process";
import { once } from "node:events";

for (let i = 0; i < 500; i++) await once(spawn("/bin/true", { stdio: "inherit" }), "exit");
console.log("done");
