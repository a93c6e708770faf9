// The columns of `:compare`, stepped together.

import { button, element } from "./dom.ts";

export function animateComparison(table: HTMLTableElement): void {
  const rows = [...table.querySelectorAll("tbody tr")];
  let now = 0;

  function moveBy(rowsOn: number): void {
    now = Math.max(0, Math.min(rows.length - 1, now + rowsOn));
    for (const [index, row] of rows.entries()) {
      row.className = index === now ? "now" : index > now ? "later" : "";
      row.ariaCurrent = index === now ? "step" : null;
    }
    place.textContent = `Line ${String(now + 1)} of ${String(rows.length)}`;
  }

  const place = element("span", "quiet");
  table.after(element("p", "tools", button("Back", () => moveBy(-1)), button("Step both", () => moveBy(1)), place));
  moveBy(0);
}
