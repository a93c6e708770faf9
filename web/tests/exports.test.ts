// The pages that `:export` writes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import type { BrowserContextOptions, Page } from "playwright-core";

import { NATIVE, launch, withPage } from "./browser.ts";

const SCRIPT = String.raw`
:calculus lmm
:work <mu a. <\x. x | y :: b> | mu~ x. <z | b>>
:export graph fork.html
:calculus cbn
:work (\x_1. f x_1 x_1) ((\é. é) z)  -- <script>document.title = "run"</script>
:export graph large.html
:export compare compare.html
:export session session.html
:calculus modes+
:prove ((A -> B) -> A) -> A
:export derivation peirce.html
:prove A \/ ~A
:export derivation middle.html
:prove ~(A /\ B) -> ~A \/ ~B
:export derivation morgan.html
`;

const folder = mkdtempSync(join(tmpdir(), "mutilde-"));
execFileSync(NATIVE, { input: SCRIPT, cwd: folder });
const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

function exported(name: string, file: string, steps: (page: Page) => Promise<void>, options: BrowserContextOptions = {}): void {
  test(`${file}: ${name}`, () =>
    withPage(browser, options, async (page) => {
      await page.goto(pathToFileURL(join(folder, file)).href);
      await steps(page);
    }));
}

/** The desk shows this normal form, and the map marks its box. */
async function assertAt(page: Page, expression: string): Promise<void> {
  assert.equal(await page.locator(".state:visible .expression").innerText(), expression);
  assert.ok((await page.locator("#map .current").textContent())?.includes(expression));
}

exported("clicking reaches both normal forms", "fork.html", async (page) => {
  await page.locator(".state:visible .chip[data-rule='σ']").click();
  await assertAt(page, "⟨z | b⟩");
  await page.locator("#back").click();
  for (const rule of "πβσ") await page.locator(`.state:visible .chip[data-rule='${rule}']`).click();
  await assertAt(page, "⟨y | b⟩");
  assert.equal(await page.locator(".edge.taken").count(), 3);
});

exported("the keyboard is enough", "fork.html", async (page) => {
  for (const key of ["2", "1", "ArrowLeft", "1", "1"]) await page.keyboard.press(key);
  await assertAt(page, "⟨y | b⟩");
  for (const key of ["Home", "Tab", "Enter"]) await page.keyboard.press(key);
  await assertAt(page, "⟨z | b⟩");
});

for (const file of ["fork.html", "large.html", "compare.html", "session.html"]) {
  const fits = async (page: Page) => assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  exported("a narrow screen does not scroll sideways", file, fits, { viewport: { width: 360, height: 800 } });
}

for (const file of ["peirce.html", "middle.html", "morgan.html"]) {
  exported("it is a tree that fits 1280 pixels", file, async (page) => {
    assert.ok((await page.locator(".proof").count()) > 3);
    assert.equal(await page.locator(".scroll").evaluate((frame) => frame.scrollWidth - frame.clientWidth), 0);
  });
}

const isDark = async (page: Page) => assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 23, 30)");
exported("it follows a dark scheme", "fork.html", isDark, { colorScheme: "dark" });

exported("labels fit their boxes, and do not overlap", "large.html", async (page) => {
  const shapes = await page
    .locator(".node, .label")
    .evaluateAll((groups) => groups.map((group) => [...group.querySelectorAll("rect, text")].map((part) => part.getBoundingClientRect().toJSON() as DOMRect)));
  assert.ok(shapes.length >= 30);
  for (const [index, [box, ...parts]] of shapes.entries()) {
    assert.ok(box && parts.every((part) => box.left <= part.left && part.right <= box.right));
    for (const [other] of shapes.slice(0, index)) {
      assert.ok(other && (box.left >= other.right || other.left >= box.right || box.top >= other.bottom || other.top >= box.bottom));
    }
  }
});

exported("comments stay text", "session.html", async (page) => {
  assert.match(await page.locator("main").innerText(), /<script>document.title = "run"<\/script>/);
  assert.notEqual(await page.title(), "run");
});
