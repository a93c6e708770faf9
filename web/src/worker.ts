// Runs the engine away from the page, so that the page never freezes.

import { Engine, Mishap, initSync } from "../pkg/mutilde.js";
import type { Event, Methods, Request, Response } from "./messages.ts";
import { startReporting } from "./reports.ts";

let engine: Engine;

const parsed = <T>(json: string) => JSON.parse(json) as T;

function replay(event: Event): void {
  if (event.kind === "statement") engine.replay(event.text, event.file);
  else if (event.kind === "file") engine.put_file(event.name, event.text);
  else engine.assign(event.name, event.text);
}

const methods: Methods = {
  split: (text) => parsed(engine.split(text)),
  run: ({ text, file, line }, columns) => parsed(engine.run(text, file, line, columns)),
  replay: (events) => {
    events.forEach(replay);
    return null;
  },
  mishap: (mishap) => parsed(engine.mishap(Mishap[mishap])),
  snapshot: () => parsed(engine.snapshot()),
  decode: (bytes) => parsed(engine.decode(bytes)),
  desk: () => parsed(engine.desk()),
  flip: (binder) => parsed(engine.flip(binder)),
  complete: (before) => parsed(engine.complete(before)),
  highlight: (text) => parsed(engine.highlight(text)),
  diagnose: (text, file) => parsed(engine.diagnose(text, file)),
  assign: (name, text) => parsed(engine.assign(name, text)),
  mark: (name, text) => parsed(engine.mark(name, text)),
};

// Firefox has an error of its own for a full stack.
const isOverflow = (error: unknown) => error instanceof Error && ["RangeError", "InternalError"].includes(error.name);

onmessage = ({ data }: MessageEvent<Request>) => {
  if ("module" in data) {
    initSync({ module: data.module });
    engine = new Engine();
    return;
  }
  startReporting();
  try {
    const method = methods[data.method].bind(methods) as (...parameters: unknown[]) => unknown;
    postMessage({ result: method(...data.parameters) } satisfies Response);
  } catch (error) {
    postMessage({ mishap: isOverflow(error) ? "StackOverflow" : "Trap" } satisfies Response);
  }
};
