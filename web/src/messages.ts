// What the page and its worker say to each other. The engine's side of these shapes is in src/web/.

import type { Diagnostic } from "@codemirror/lint";

export interface Statement {
  text: string;
  line: number;
  file?: string;
}

export interface Download {
  name: string;
  text: string;
}

export interface Answer {
  prompt: string;
  html: string;
  changesSession: boolean;
  lacksFile: boolean;
  downloads: Download[];
}

export interface Stretch {
  from: number;
  to: number;
  class: string;
}

export type Mishap = "Stopped" | "StackOverflow" | "Trap";

/** Something that changed the session. Done again in order, these give the same session. */
export type Event =
  | { kind: "statement"; text: string; file?: string }
  | { kind: "file"; name: string; text: string }
  | { kind: "assignment"; name: string; text: string };

export interface Methods {
  split(text: string): Statement[];
  run(statement: Statement, columns: number): Answer;
  replay(events: Event[]): null;
  mishap(mishap: Mishap): string;
  snapshot(): { script: string | null; lesson: number | null };
  decode(bytes: Uint8Array): { text: string } | { error: string };
  desk(): { calculus: string; html: string };
  flip(binder: number): { statement: string; note: string } | null;
  complete(before: string): { from: number; options: { label: string; apply: string }[] };
  highlight(text: string): Stretch[];
  diagnose(text: string, file?: string): Diagnostic[];
  assign(name: string, text: string): { title: string; starter: string } | { error: string };
  mark(name: string, text: string): { html: string; problems: Diagnostic[] } | null;
}

export type Request = { module: WebAssembly.Module } | { method: keyof Methods; parameters: unknown[] };

export interface Progress {
  done: number;
  total: number;
  /** The last line that the program has printed. */
  printed?: string;
}

/** Each call gets a result or a mishap, in the order of the calls. */
export type Response = { result: unknown } | { mishap: Mishap } | { progress: Progress };
