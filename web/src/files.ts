// The open files, the editor that shows one of them, and the assignment that one of them may answer.

import type { Diagnostic } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";

import { byId, download, engineHtml } from "./dom.ts";
import { editing } from "./editing.ts";
import type { Engine } from "./engine.ts";
import type { Work } from "./storage.ts";

const FIRST_FILE = `-- A file holds statements, as
-- typed at the prompt. Tab
-- completes, and makes \\mu a μ.

let twice = \\f. \\x. f (f x)
twice twice succ 0
`;

export interface FileEvents {
  changed(): void;
  run(name: string, text: string): void;
  /** Shows HTML from the engine. */
  complain(name: string, html: string): void;
}

export class Files {
  private readonly texts: Map<string, string>;
  /** What the engine has been given of each file. */
  private readonly sent = new Map<string, string>();
  private readonly view = new EditorView({ parent: byId("editor") });
  private readonly list = byId<HTMLSelectElement>("files");

  constructor(
    private readonly engine: Engine,
    private readonly work: Work,
    private readonly events: FileEvents,
  ) {
    this.texts = new Map(work.files.length > 0 ? work.files : [["scratch.mu", FIRST_FILE]]);
    this.list.addEventListener("change", () => this.show(this.list.value));
    byId("run-file").addEventListener("click", () => this.run());
    byId("download").addEventListener("click", () => download(work.shownFile, this.view.state.doc.toString()));
  }

  /** Opens the assignment of the last visit again, and shows the file of that visit. */
  async restore(): Promise<void> {
    const [assignment] = this.work.assignment ?? [];
    if (assignment) await this.engine.record({ kind: "assignment", name: assignment, text: this.texts.get(assignment) ?? "" });
    this.show(this.texts.has(this.work.shownFile) ? this.work.shownFile : ([...this.texts.keys()][0] ?? ""));
  }

  /** Gives the engine each file that has changed, for `:load`. */
  async send(): Promise<void> {
    for (const [name, text] of this.texts) {
      if (this.sent.get(name) !== text) await this.engine.record({ kind: "file", name, text });
      this.sent.set(name, text);
    }
  }

  async open(file: File): Promise<void> {
    const decoded = await this.engine.call("decode", new Uint8Array(await file.arrayBuffer()));
    if ("error" in decoded) this.events.complain(file.name, decoded.error);
    else await this.add(file.name, decoded.text);
  }

  /** Another text of the same name is kept, under a new one. */
  async add(name: string, text: string): Promise<void> {
    const earlier = this.texts.get(name);
    if (earlier !== undefined && earlier !== text) {
      let kept = `old-${name}`;
      while (this.texts.has(kept)) kept = `old-${kept}`;
      this.texts.set(kept, earlier);
    }
    this.texts.set(name, text);
    if (/\.toml$/i.test(name)) await this.assign(name, text);
    else this.show(name);
  }

  /** Answers that were begun before stay as they are. */
  private async assign(name: string, text: string): Promise<void> {
    const opened = await this.engine.call("assign", name, text);
    if ("error" in opened) {
      this.events.complain(name, opened.error);
      return this.show(name);
    }
    this.engine.events.push({ kind: "assignment", name, text });
    const answers = name.replace(/\.toml$/i, ".mu");
    if (!this.texts.has(answers)) this.texts.set(answers, opened.starter);
    this.work.assignment = [name, answers];
    this.show(answers);
  }

  private run(): boolean {
    const [name, text] = [this.work.shownFile, this.view.state.doc.toString()];
    if (/\.toml$/i.test(name)) void this.assign(name, text);
    else this.events.run(name, text);
    return true;
  }

  private async check(name: string, text: string): Promise<Diagnostic[]> {
    // A student may open a submission of any name, so any that has answers is marked.
    const [, answers] = this.work.assignment ?? [];
    const isSubmission = answers !== undefined && (name === answers || /^:answer /m.test(text));
    const marks = isSubmission ? await this.engine.call("mark", name, text) : null;
    if (name === this.work.shownFile) byId("marks").replaceChildren(engineHtml(marks?.html ?? ""));
    return marks?.problems ?? this.engine.call("diagnose", text, name);
  }

  private show(name: string): void {
    this.work.shownFile = name;
    this.list.replaceChildren(...[...this.texts.keys()].map((known) => new Option(known, known, false, known === name)));
    const keepChanges = EditorView.updateListener.of((update) => {
      if (!update.docChanged) return;
      this.texts.set(name, update.state.doc.toString());
      this.keep();
    });
    const extensions = [
      keymap.of([{ key: "Mod-Enter", run: () => this.run() }]),
      lineNumbers(),
      keepChanges,
      editing(this.engine, `The file ${name}`, (text) => this.check(name, text)),
    ];
    this.view.setState(EditorState.create({ doc: this.texts.get(name) ?? "", extensions }));
    this.keep();
  }

  private keep(): void {
    this.work.files = [...this.texts];
    this.events.changed();
  }
}
