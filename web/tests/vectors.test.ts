// Every vector through the wasm engine, which must answer as the native one does.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";

import { Engine, initSync } from "../pkg/mutilde.js";
import { NATIVE } from "./browser.ts";

interface Vector {
  calculus?: string;
  from?: string;
  to?: string;
  expr?: string;
  input?: string;
  statements?: string[];
}

// The two have different limits to start with, and an error names the limit that it met.
const LIMITS = [":set steps 200000", ":set size 1000000"];

function statementsOf({ calculus, from, to, expr, input, statements }: Vector): string[] {
  const start = [`:calculus ${calculus ?? from ?? "modes+"}`, ...LIMITS];
  if (statements) return [...start, ...statements];
  if (input !== undefined) return [...start, input, ":set mode v", input];
  const commands = to ? [`:translate ${to}`, ":redexes"] : [":redexes", ":type", ":nf"];
  return [...start, ...commands.map((command) => `${command} ${expr ?? ""}`), ...(to ? [`:simulate ${to}`] : [])];
}

const answers = (lines: string[]) => lines.map((line) => JSON.parse(line) as unknown);

initSync({ module: readFileSync("pkg/mutilde_bg.wasm") });

for (const file of readdirSync("../tests/vectors").filter((name) => name.endsWith(".jsonl"))) {
  test(file, () => {
    for (const line of readFileSync(`../tests/vectors/${file}`, "utf8").trim().split("\n")) {
      const statements = statementsOf(JSON.parse(line) as Vector);
      const native = spawnSync(NATIVE, ["--json", ...statements.flatMap((statement) => ["-e", statement])], { encoding: "utf8", maxBuffer: 1e9 });
      const engine = new Engine();
      assert.deepEqual(answers(statements.flatMap((statement) => engine.json(statement))), answers(native.stdout.trim().split("\n")), line);
      engine.free();
    }
  });
}
