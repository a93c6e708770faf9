// The visitor's own work, kept across reloads. Fields may be added to it; none is ever renamed.

const KEY = "mutilde-work-1";

export interface Work {
  /** The session as `:save` writes it, and then any statements that it could not save. */
  script: string;
  lesson: number | null;
  files: [name: string, text: string][];
  shownFile: string;
  /** The names of the open assignment and of the file that answers it. */
  assignment: [assignment: string, answers: string] | null;
  history: string[];
}

export const emptyWork = (): Work => ({ script: "", lesson: null, files: [], shownFile: "", assignment: null, history: [] });

const isText = (value: unknown): value is string => typeof value === "string";
const isPair = (value: unknown): value is [string, string] => Array.isArray(value) && isText(value[0]) && isText(value[1]);
const listOf = <T>(value: unknown, is: (item: unknown) => item is T) => (Array.isArray(value) ? value.filter(is) : []);

/** What is stored, as far as it can be read. */
export function loadWork(): Work | undefined {
  try {
    const stored = JSON.parse(localStorage.getItem(KEY) ?? "") as Partial<Record<keyof Work, unknown>>;
    return {
      script: isText(stored.script) ? stored.script : "",
      lesson: typeof stored.lesson === "number" ? stored.lesson : null,
      files: listOf(stored.files, isPair),
      shownFile: isText(stored.shownFile) ? stored.shownFile : "",
      assignment: isPair(stored.assignment) ? stored.assignment : null,
      history: listOf(stored.history, isText),
    };
  } catch {
    return undefined;
  }
}

/** Whether the browser took it. */
export function storeWork(work: Work): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(work));
    return true;
  } catch {
    return false;
  }
}
