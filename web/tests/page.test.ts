// Each feature of the page, as a visitor meets it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import type { BrowserContextOptions, Page } from "playwright-core";

import { EXAMPLES } from "../src/examples.ts";
import { ask, lastAnswer, launch, settled, type, visit, withPage } from "./browser.ts";

const browser = await launch();
after(() => browser.close());

const ENDLESS = ":calculus modes+\n:set steps off\nlet rec spin n^v = spin (n + 1)";

function scenario(name: string, steps: (page: Page) => Promise<void>, options: BrowserContextOptions = {}): void {
  test(name, () =>
    withPage(browser, options, async (page) => {
      await visit(page);
      await steps(page);
    }),
  );
}

async function click(page: Page, selector: string): Promise<void> {
  await page.locator(selector).first().click();
  await settled(page);
}

async function openFile(page: Page, name: string, buffer: Buffer): Promise<void> {
  await page.locator("#picker").setInputFiles({ name, mimeType: "text/plain", buffer });
  await settled(page);
}

const program = (page: Page) => page.locator("#desk .expression").first().innerText();
const editor = (page: Page) => page.locator("#editor .cm-content");

scenario("a redex shows its result when pointed at, and a click takes it", async (page) => {
  await page.locator("#desk .redex").first().hover({ position: { x: 8, y: 10 } });
  assert.match(await page.locator(".choice.pointed").innerText(), /β.*→/s);
  await page.mouse.down();
  await page.mouse.up();
  await settled(page);
  assert.match(await program(page), /^let x = \(λy\.y\) z in f x x$/);
  await click(page, "button:text-is('Undo')");
  assert.match(await program(page), /^\(λx\.f x x\)/);
  await click(page, "button:text-is('Redo')");
  assert.match(await program(page), /^let x/);
});

scenario("a critical pair offers both ways, and a click on it chooses neither", async (page) => {
  await ask(page, ":calculus lmm\n:work <mu a. <y | b> | mu~ x. <z | b>>");
  await click(page, "#desk .redex");
  assert.equal(await page.locator("#desk .choice").count(), 2);
  await click(page, ".chip[data-rule='π']");
  assert.equal(await program(page), "[b] y");
  await ask(page, ":calculus modes\n:work <mu a. <y | b> | mu~ x. <z | b>>");
  await click(page, ".choice.other");
  assert.equal(await page.locator("#desk .chip").first().getAttribute("data-rule"), "π");
});

scenario("a mode mark flips, and says what changes", async (page) => {
  await ask(page, String.raw`:calculus modes+${"\n"}:work (\x. x + x) (print 21)`);
  await click(page, "button.mode");
  assert.match(await page.locator(".change").innerText(), /by value\. Now it prints 21 and gives 42.*By name, it prints 21, 21/);
  assert.equal(await ask(page, ":run"), "-- prints 21\n  42");
});

scenario("the prompt completes, colours, underlines and remembers", async (page) => {
  const prompt = page.getByRole("textbox", { name: "Prompt" });
  for (const [typed, completed] of [["\\mu", "μ"], [":dil", ":dilemma"], ["λx. isz", "λx. iszero"]] as const) {
    await prompt.fill(typed);
    await page.keyboard.press("Tab");
    await prompt.getByText(completed).waitFor();
  }
  await prompt.locator(".defined", { hasText: "iszero" }).waitFor();
  await prompt.fill("λ𝑥. plus ) 1");
  assert.equal(await prompt.locator(".cm-lintRange-error").innerText(), ")");
  assert.equal(await ask(page, "plus 20 22"), "42");
  await page.keyboard.press("ArrowUp");
  assert.equal(await prompt.innerText(), "plus 20 22");
});

scenario("files are opened, loaded, run and downloaded", async (page) => {
  assert.match(await ask(page, ":load mine.mu"), /no such file.*Open the file/s);
  await openFile(page, "mine.mu", Buffer.from("\uFEFFlet seven = 7\r\nsucc seven\r\n", "utf16le"));
  await ask(page, ":load mine.mu");
  assert.equal(await ask(page, "seven"), "7");
  await editor(page).fill("mult seven 2");
  await click(page, "#run-file");
  assert.match(await lastAnswer(page).innerText(), /14\s*$/);
  for (const [statement, content] of [[":save work.mu", /let seven = 7/], [":export expr e.tex", /documentclass/]] as const) {
    const [download] = await Promise.all([page.waitForEvent("download"), ask(page, statement)]);
    assert.match(readFileSync(await download.path(), "utf8"), content);
  }
  await openFile(page, "hw.lc", Buffer.from("eval e : (\\x -> x) y =b> y"));
  await click(page, "#run-file");
  assert.match(await lastAnswer(page).innerText(), /e: Correct/);
});

scenario("a comparison steps both columns, and a simulation has source and image side by side", async (page) => {
  await ask(page, String.raw`:compare (\x. y) Omega`);
  await click(page, "button:text-is('Step both')");
  await click(page, "button:text-is('Step both')");
  assert.deepEqual((await page.locator("tr.now td").allInnerTexts()).slice(0, 2), [">", "y"]);
  await ask(page, String.raw`:work <\v. v | w :: a>${"\n"}:simulate vc`);
  const [source, image] = await Promise.all((await lastAnswer(page).locator(".beside > section").all()).map((side) => side.boundingBox()));
  assert.ok(source && image && source.y === image.y && source.x + source.width <= image.x);
});

scenario("a graph pans and zooms, and a click on a node goes there", async (page) => {
  await ask(page, String.raw`:calculus lmm${"\n"}:graph <mu a. <\x. x | y :: b> | mu~ v. <z | b>>`);
  const picture = page.locator(".map svg");
  const views = [await picture.getAttribute("viewBox")];
  await page.getByRole("button", { name: "Zoom in" }).click();
  views.push(await picture.getAttribute("viewBox"));
  await picture.dragTo(picture, { sourcePosition: { x: 10, y: 10 }, targetPosition: { x: 60, y: 40 } });
  views.push(await picture.getAttribute("viewBox"));
  assert.equal(new Set(views).size, 3);
  await page.getByRole("button", { name: "Fit" }).click();
  await click(page, ".node.normal:has-text('⟨y | b⟩')");
  assert.equal(await program(page), "[b] y");
});

scenario("excluded middle is proved by clicking its formulas", async (page) => {
  await ask(page, String.raw`:goal A \/ ~A`);
  for (const formula of ["a : A ∨ ¬A", "b′ : ¬A", "x : A"]) await click(page, `button.formula:has-text('${formula}')`);
  assert.match(await page.locator("#desk").innerText(), /Inl\(μb.*Inr/s);
  await click(page, "button:text-is('Finish the proof')");
  assert.match(await lastAnswer(page).innerText(), /Proved: A ∨ ¬A/);
});

scenario("the tutorial and each example run, and the tutorial survives a reload", async (page) => {
  for (const name of Object.keys(EXAMPLES)) {
    await page.getByLabel("Examples").selectOption(name);
    await settled(page);
  }
  assert.equal(await page.locator("#log .diagnostic").count(), 0);
  await click(page, "#tutorial");
  assert.match(await ask(page, String.raw`(\x. 5) (print 1)`), /Correct!.*Lesson 2/s);
  await visit(page);
  assert.match(await ask(page, String.raw`(\x. y) Omega`), /Correct!.*Lesson 3/s);
});

scenario("an assignment checks its answers as they are typed", async (page) => {
  await openFile(page, "hw.toml", readFileSync("../assignments/homework.toml"));
  await page.getByText("Homework 1: 0 of 10").waitFor();
  await editor(page).fill(String.raw`let q3 = \x. \y. x`);
  await page.locator("#marks").getByText("should give").waitFor();
  await editor(page).fill(String.raw`let q3 = \x. \y. y`);
  await page.getByText("Homework 1: 4 of 10").waitFor();
  await visit(page);
  await page.getByText("Homework 1: 4 of 10").waitFor();
});

scenario("a link runs, stays text, and leaves the visitor's work alone", async (page) => {
  await ask(page, "let mine = 3");
  await editor(page).fill("-- my notes");
  await page.getByRole("button", { name: "Share" }).click();
  const link = await page.locator("#link").inputValue();

  const markup = "<img src=x onerror=alert(1)></pre><script>alert(1)</script>";
  await visit(page, `#run=${encodeURIComponent(`let mine = 9\n${markup}\n\n:load "${markup}"\nsucc mine`)}`);
  assert.match(await lastAnswer(page).innerText(), /10\s*$/);
  assert.equal(await page.locator("main img[onerror], main script").count(), 0);
  await ask(page, "let mine = 8");
  await visit(page, "#run=%E0%A4%A");

  await visit(page);
  assert.deepEqual([await ask(page, "mine"), await editor(page).innerText()], ["3", "-- my notes"]);
  await visit(page, new URL(link).hash);
  assert.equal(await ask(page, "succ mine"), "4");
});

test("it works where storage is refused", () =>
  withPage(browser, {}, async (page) => {
    await page.addInitScript("Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('no', 'SecurityError'); } })");
    await visit(page);
    assert.equal(await ask(page, "plus 1 2"), "3");
    assert.ok(await page.locator("#unkept").isVisible());
  }));

scenario("Stop ends a statement that shows progress, and the session is as it was", async (page) => {
  await ask(page, `${ENDLESS}\n:step (\\x. x) 5`);
  const before = await program(page);
  await type(page, "spin 0");
  await page.locator("#progress").getByText("steps").waitFor();
  await click(page, "#stop");
  assert.match(await lastAnswer(page).innerText(), /limit::interrupted/);
  assert.equal(await program(page), before);
  assert.match(await ask(page, ":defs spin"), /let rec spin/);
});

scenario("deep and huge input meet a limit, and lose nothing", async (page) => {
  await ask(page, "let kept = 5");
  const deep = (levels: number) => `${"(".repeat(levels)}kept${")".repeat(levels)}`;
  assert.equal(await ask(page, deep(190)), "5");
  assert.match(await ask(page, deep(5_000)), /limit::nesting/);
  assert.match(await ask(page, "9 9 9"), /limit::size/);
  assert.match(await ask(page, `:set nesting off\n${deep(40_000)}`), /limit::nesting.*browser's stack/s);
  assert.equal(await ask(page, "succ kept"), "6");
});

scenario("the keyboard is enough, and every control has a name", async (page) => {
  const focusOn = async (selector: string) => {
    for (let presses = 0; (await page.locator(`${selector}:focus`).count()) === 0; presses++) {
      assert.ok(presses < 40, `Tab never reaches ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await focusOn(".chip");
  await page.keyboard.press("Enter");
  await settled(page);
  assert.match(await program(page), /^let x/);
  await focusOn("#prompt .cm-content");
  await focusOn("#run-file");
  await ask(page, ":graph");
  assert.doesNotMatch(await page.locator("body").ariaSnapshot(), /- (button|textbox|combobox)(:|$| \[)/m);
});

for (const colorScheme of ["light", "dark"] as const) {
  for (const width of [380, 1280]) {
    scenario(
      `at ${String(width)} pixels in ${colorScheme}, nothing spills over and the text stands out`,
      async (page) => {
        for (const name of Object.keys(EXAMPLES)) {
          await page.getByLabel("Examples").selectOption(name);
          await settled(page);
          assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, name);
        }
        const colours = await page.evaluate(() => [getComputedStyle(document.body).backgroundColor, getComputedStyle(document.body).color]);
        const [ground = 0, ink = 0] = colours.map((colour) => Number(/\d+/.exec(colour)?.[0]));
        assert.ok((colorScheme === "light" ? ground - ink : ink - ground) > 150);
        const fonts = await page.evaluate(() => [...document.fonts].filter((font) => font.status === "loaded").map((font) => font.family));
        assert.deepEqual(new Set(fonts), new Set(["DejaVu Sans", "DejaVu Sans Mono", "Tilde"]));
      },
      { colorScheme, viewport: { width, height: 800 } },
    );
  }
}
