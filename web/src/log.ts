// The statements of this visit, each with its answer.

import { animateComparison } from "./compare.ts";
import { byId, element, engineHtml } from "./dom.ts";
import { animateGraph } from "./graph.ts";

const MOST_ENTRIES = 300;
const LONGEST_ECHO = 2_000;
/** The width of a character of DejaVu Sans Mono, as a share of its size. */
const CHARACTER_WIDTH = 0.603;

export class Log {
  private readonly frame = byId("log");

  constructor(private readonly goTo: (statements: string) => void) {}

  /** How many characters fit on a line. */
  get columns(): number {
    const size = parseFloat(getComputedStyle(this.frame).fontSize);
    return Math.max(30, Math.floor((this.frame.offsetWidth - 18) / (size * CHARACTER_WIDTH)));
  }

  /** `html` is the engine's. */
  add(prompt: string, typed: string, html: string, ...more: Node[]): void {
    const shown = typed.length > LONGEST_ECHO ? `${typed.slice(0, LONGEST_ECHO)}…` : typed;
    const echo = element("pre", "typed", element("span", "quiet", `${prompt} `), element("kbd", "", shown));
    const entry = this.append(echo, engineHtml(html), ...more);
    entry.querySelectorAll<HTMLTableElement>("table.compare").forEach(animateComparison);
    entry.querySelectorAll<HTMLElement>("figure.map").forEach((figure) => animateGraph(figure, this.goTo));
    this.reveal();
  }

  say(sentence: string): void {
    this.append(element("p", "quiet", sentence));
  }

  /** A long answer is read from its start. */
  reveal(): void {
    const last = this.frame.lastElementChild;
    if (last instanceof HTMLElement) this.frame.scrollTop = last.offsetTop;
  }

  private append(...parts: Node[]): HTMLElement {
    const entry = element("article", "", ...parts);
    this.frame.append(entry);
    if (this.frame.childElementCount > MOST_ENTRIES) this.frame.firstElementChild?.remove();
    return entry;
  }
}
