// What the prompt and the editor share: colours, completion and underlined errors, all from the engine.

import { type CompletionContext, acceptCompletion, autocompletion, startCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, linter } from "@codemirror/lint";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, keymap } from "@codemirror/view";

import type { Engine } from "./engine.ts";

const MILLISECONDS_BEFORE_CHECKING = 300;

const recolour = StateEffect.define<DecorationSet>();

const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (known, change) => change.effects.find((effect) => effect.is(recolour))?.value ?? known.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** Help with typing is no loss if the engine was stopped meanwhile. */
const orNothing = <T>(result: Promise<T>) => result.catch(() => undefined);

function colouring(engine: Engine): Extension {
  async function colour(view: EditorView): Promise<void> {
    const { doc } = view.state;
    const stretches = await orNothing(engine.call("highlight", doc.toString()));
    if (!stretches || view.state.doc !== doc) return;
    const marks = stretches.map((stretch) => Decoration.mark({ class: stretch.class }).range(stretch.from, stretch.to));
    view.dispatch({ effects: recolour.of(Decoration.set(marks, true)) });
  }
  const plugin = ViewPlugin.define((view) => {
    void colour(view);
    return { update: (update) => void (update.docChanged && colour(view)) };
  });
  return [colours, plugin];
}

function completing(engine: Engine): Extension {
  async function candidates(view: Pick<EditorView, "state">, cursor: number) {
    const line = view.state.doc.lineAt(cursor);
    const found = await orNothing(engine.call("complete", line.text.slice(0, cursor - line.from)));
    return found && { ...found, from: line.from + found.from, filter: false };
  }

  async function complete(view: EditorView): Promise<void> {
    const { doc, selection } = view.state;
    const found = await candidates(view, selection.main.head);
    if (!found || view.state.doc !== doc) return;
    const [only, other] = found.options;
    if (!only || other) return void startCompletion(view);
    const changes = { from: found.from, to: selection.main.head, insert: only.apply };
    view.dispatch({ changes, selection: { anchor: found.from + only.apply.length } });
  }

  // Tab completes after a letter, and elsewhere leaves the field as it does in any form.
  function onTab(view: EditorView): boolean {
    const cursor = view.state.selection.main.head;
    if (acceptCompletion(view)) return true;
    if (!/[\w:~}]/.test(view.state.sliceDoc(Math.max(0, cursor - 1), cursor))) return false;
    void complete(view);
    return true;
  }

  const source = async (context: CompletionContext) => (await candidates(context, context.pos)) ?? null;
  return [autocompletion({ override: [source], activateOnTyping: false, icons: false }), keymap.of([{ key: "Tab", run: onTab }])];
}

export function editing(engine: Engine, label: string, check: (text: string) => Promise<Diagnostic[]>): Extension {
  const problems = async (view: EditorView) => (await orNothing(check(view.state.doc.toString()))) ?? [];
  return [
    history(),
    colouring(engine),
    completing(engine),
    linter(problems, { delay: MILLISECONDS_BEFORE_CHECKING }),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}
