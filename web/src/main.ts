// Starts the page, and wires its parts together.

import { watchRedexes } from "../../assets/stepper.js";
import { byId } from "./dom.ts";
import { Engine, compile } from "./engine.ts";
import { EXAMPLES, FIRST_SCREEN } from "./examples.ts";
import { Files } from "./files.ts";
import { openPrompt } from "./prompt.ts";
import { Session, showProgress } from "./session.ts";
import { type Work, emptyWork, loadWork, storeWork } from "./storage.ts";

declare const EXAMPLE_ASSIGNMENT: string;

const LINK_START = "#run=";
const ASSIGNMENT_ITEM = "A homework that checks itself";

/** The script of a shared link. A damaged escape is left as it stands, for the engine to point at. */
function linkedScript(): string | undefined {
  if (!location.hash.startsWith(LINK_START)) return undefined;
  return location.hash.slice(LINK_START.length).replace(/(%[0-9a-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

function share(engine: Engine): void {
  const script = engine.events.flatMap((event) => (event.kind === "statement" ? [event.text] : [])).join("\n");
  const link = byId<HTMLInputElement>("link");
  link.value = `${location.href.replace(/#.*/s, "")}${LINK_START}${encodeURIComponent(script.toWellFormed())}`;
  byId("shared").hidden = false;
  link.select();
}

function wireDesk(session: Session): void {
  const desk = byId("desk");
  watchRedexes(desk, (step) => session.run(`:step ${step.dataset.to ?? ""}`));
  desk.addEventListener("click", ({ target }) => {
    const { run, flip } = (target instanceof Element ? target.closest("button")?.dataset : undefined) ?? {};
    if (run !== undefined) session.run(run);
    if (flip !== undefined) session.flip(Number(flip));
  });
}

function wireExamples(session: Session, files: Files): void {
  const menu = byId<HTMLSelectElement>("examples");
  menu.append(...[...Object.keys(EXAMPLES), ASSIGNMENT_ITEM].map((name) => new Option(name)));
  // Not at once: the arrow keys go on from the chosen example.
  menu.addEventListener("blur", () => (menu.value = ""));
menu.addEventListener("change", () => {
    const script = EXAMPLES[menu.value];
    if (script !== undefined) session.run(script);
    else if (menu.value === ASSIGNMENT_ITEM) session.enqueue(ASSIGNMENT_ITEM, () => files.add("homework.toml", EXAMPLE_ASSIGNMENT));
  });
  menu.addEventListener("blur", () => (menu.value = ""));
}

/** Brings back the last visit. A copy of its script is kept first, as running a lesson changes `work`. */
function resume(work: Work, engine: Engine, session: Session): void {
  const { script, lesson } = work;
  session.enqueue("your earlier work", async () => {
    if (lesson !== null) {
      const text = `:tutorial ${String(lesson)}`;
      const answer = await engine.call("run", { text, line: 1 }, session.log.columns);
      engine.events.push({ kind: "statement", text });
      session.log.add(`${answer.prompt}>`, text, answer.html);
    } else {
      session.log.say("Your session is as you left it. :defs lists its definitions.");
    }
    await engine.record({ kind: "statement", text: script });
    await session.refresh();
  });
}

async function start(): Promise<void> {
  const engine = new Engine(await compile(byId("engine").textContent), showProgress);
  const linked = linkedScript();
  const stored = linked === undefined ? loadWork() : undefined;
  const work = stored ?? emptyWork();
  const changed = () => void (byId("unkept").hidden = linked !== undefined || storeWork(work));

  const picker = byId<HTMLInputElement>("picker");
  let afterPicking: (() => void) | undefined;
  function pickFile(andThen?: () => void): void {
    afterPicking = andThen;
    picker.click();
  }

  const session: Session = new Session(engine, work, { prepare: () => files.send(), changed, pickFile });
  const files = new Files(engine, work, {
    changed,
    run: (name, text) => (/\.lc$/i.test(name) ? session.run(`:load "${name}"`) : session.run(text, "visitor", name)),
    complain: (name, html) => session.log.add("open", name, html),
  });
  const prompt = openPrompt(engine, work.history, (text) => session.run(text));

  picker.addEventListener("change", () => {
    for (const file of [...(picker.files ?? [])]) session.enqueue(file.name, () => files.open(file));
    picker.value = "";
    afterPicking?.();
  });
  byId("open").addEventListener("click", () => pickFile());
  byId("stop").addEventListener("click", () => {
    engine.stop();
    prompt.focus();
  });
  byId("share").addEventListener("click", () => share(engine));
  byId("help").addEventListener("click", () => session.run(":help"));
  byId("tutorial").addEventListener("click", () => {
    session.run(":tutorial");
    prompt.focus();
  });
  byId("leave").addEventListener("click", () => (location.hash = ""));
  addEventListener("hashchange", () => location.reload());
  wireDesk(session);
  wireExamples(session, files);

  if (linked !== undefined) {
    byId("visiting").hidden = false;
    session.enqueue("the link", () => files.add("link.mu", linked));
    session.run(linked, "link");
    return;
  }
  session.enqueue("your files", () => files.restore());
  if (stored?.script) {
    resume(work, engine, session);
  } else {
    session.log.say("Click the highlighted part above, or type an expression below. Write \\x. t for λx.t.");
    session.run(FIRST_SCREEN, "page");
  }
}

start().catch((error: unknown) => {
  byId("desk").textContent = `mutilde cannot start in this browser: ${String(error)}`;
});
