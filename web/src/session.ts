// Runs statements one after another, shows their answers and the desk, and keeps the session.

import { button, byId, download, element, engineHtml } from "./dom.ts";
import { type Engine, Interrupted } from "./engine.ts";
import { Log } from "./log.ts";
import type { Progress, Statement } from "./messages.ts";
import type { Work } from "./storage.ts";

const MILLISECONDS_BEFORE_PROGRESS = 300;

/** Who asked. What the page runs by itself shows no answers, and a link starts no download by itself. */
export type Asker = "visitor" | "page" | "link";

export interface SessionEvents {
  /** The engine is about to run statements, and may need the files. */
  prepare(): Promise<void>;
  changed(): void;
  /** Lets the visitor open the file that a statement lacked. */
  pickFile(andThen: () => void): void;
}

export function showProgress({ done, total, printed }: Progress): void {
  const amount = total > 0 ? `${String(Math.floor((100 * done) / total))}%` : `${done.toLocaleString("en")} steps`;
  byId("progress").textContent = `Working: ${amount}${printed === undefined ? "" : `; it has just printed ${printed}`}`;
}

export class Session {
  readonly log = new Log((statements) => this.run(statements, "page"));
  private queue = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly engine: Engine,
    private readonly work: Work,
    private readonly events: SessionEvents,
  ) {}

  /** Does the task after those before it. The Stop button is there for as long as it takes. */
  enqueue(what: string, task: () => Promise<unknown>): void {
    this.setWaiting(+1);
    this.queue = this.queue.then(async () => {
      byId("progress").textContent = "Working…";
      const timer = setTimeout(() => (byId("busy").hidden = false), MILLISECONDS_BEFORE_PROGRESS);
      await this.reporting(what, task);
      clearTimeout(timer);
      byId("busy").hidden = true;
      this.setWaiting(-1);
    });
  }

  run(text: string, asker: Asker = "visitor", file?: string): void {
    this.enqueue(text, () => this.runNow(text, asker, file));
  }

  flip(binder: number): void {
    this.enqueue("a change of mode", async () => {
      const flipped = await this.engine.call("flip", binder);
      if (!flipped) return;
      await this.runNow(flipped.statement, "visitor");
      const note = element("p", "change", engineHtml(flipped.note));
      note.role = "status";
      byId("desk").prepend(note);
    });
  }

  async refresh(): Promise<void> {
    const { calculus, html } = await this.engine.call("desk");
    const desk = byId("desk");
    const hadFocus = desk.contains(document.activeElement);
    desk.replaceChildren(engineHtml(html));
    if (hadFocus) desk.focus({ preventScroll: true });
    byId("calculus").textContent = `${calculus}>`;
    this.log.reveal();
  }

  private setWaiting(change: number): void {
    this.waiting += change;
    byId("session").ariaBusy = String(this.waiting > 0);
  }

  /** Whether the task came to its end. If not, the log says why. */
  private async reporting(what: string, task: () => Promise<unknown>): Promise<boolean> {
    try {
      await task();
      return true;
    } catch (error) {
      const html = error instanceof Interrupted ? await this.engine.call("mishap", error.mishap).catch(() => "") : "";
      this.log.add(byId("calculus").textContent, what, html, ...(html === "" ? [element("p", "bad", String(error))] : []));
      return false;
    }
  }

  private async runNow(text: string, asker: Asker, file?: string): Promise<void> {
    await this.events.prepare();
    for (const statement of await this.engine.call("split", text)) {
      if (!(await this.reporting(statement.text, () => this.answer({ ...statement, file }, asker)))) break;
    }
    await this.refresh();
    const { script, lesson } = await this.engine.call("snapshot");
    Object.assign(this.work, { script: script ?? this.work.script, lesson });
    this.events.changed();
  }

  private async answer(statement: Statement, asker: Asker): Promise<void> {
    const answer = await this.engine.call("run", statement, this.log.columns);
    if (answer.changesSession) {
      this.engine.events.push({ kind: "statement", text: statement.text, file: statement.file });
      // Until the next snapshot takes its place.
      this.work.script += `\n${statement.text}\n`;
    }
    if (asker === "page") return;

    const offers = answer.downloads.map(({ name, text }) => button(`Download ${name}`, () => download(name, text)));
    if (asker === "visitor") offers.forEach((offer) => offer.click());
    if (answer.lacksFile) offers.push(button("Open the file…", () => this.events.pickFile(() => this.run(statement.text))));
    this.log.add(`${answer.prompt}>`, statement.text, answer.html, ...offers);
  }
}
