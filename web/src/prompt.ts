// The prompt: Enter runs what is typed, and the arrows bring back what was typed before.

import { completionStatus } from "@codemirror/autocomplete";
import { EditorView, keymap, placeholder } from "@codemirror/view";

import { byId } from "./dom.ts";
import { editing } from "./editing.ts";
import type { Engine } from "./engine.ts";

const MOST_REMEMBERED = 200;

export function openPrompt(engine: Engine, history: string[], run: (text: string) => void): EditorView {
  let recalled = history.length;
  let unsent = "";

  function show(text: string): void {
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text }, selection: { anchor: text.length } });
  }

  function submit(): boolean {
    const text = view.state.doc.toString();
    if (text.trim() === "") return true;
    show("");
    if (history.at(-1) !== text) history.push(text);
    history.splice(0, history.length - MOST_REMEMBERED);
    recalled = history.length;
    run(text);
    return true;
  }

  function recall(direction: -1 | 1): boolean {
    const { doc, selection } = view.state;
    const isAtEdge = doc.lineAt(selection.main.head).number === (direction < 0 ? 1 : doc.lines);
    const next = recalled + direction;
    if (!isAtEdge || completionStatus(view.state) || next < 0 || next > history.length) return false;
    if (recalled === history.length) unsent = doc.toString();
    recalled = next;
    show(history[next] ?? unsent);
    return true;
  }

  function newLine(): boolean {
    view.dispatch(view.state.replaceSelection("\n  "));
    return true;
  }

  const view: EditorView = new EditorView({
    parent: byId("prompt"),
    extensions: [
      keymap.of([
        { key: "Enter", run: submit, shift: newLine },
        { key: "ArrowUp", run: () => recall(-1) },
        { key: "ArrowDown", run: () => recall(1) },
      ]),
      placeholder("(\\x. x) y, or :help"),
      editing(engine, "Prompt", (text) => engine.call("diagnose", text)),
    ],
  });
  byId("enter").addEventListener("click", submit);
  return view;
}
