// For `cargo bench`: runs statements in a fresh page, and prints the last one's answer and its milliseconds.
// The time is from Enter until the answer is in the page.

import { ask, launch, settled, visit, withPage } from "./browser.ts";

const [setting = "", statement = ""] = process.argv.slice(2);
const browser = await launch();
await withPage(browser, {}, async (page) => {
  await visit(page);
  await ask(page, setting);
  await page.getByRole("textbox", { name: "Prompt" }).fill(statement);
  // A visitor takes at least so long to press Enter, and the check for errors is over by then.
  await page.waitForTimeout(1_000);
  const milliseconds = await page.evaluate(
    () =>
      new Promise<number>((resolve) => {
        const start = performance.now();
        new MutationObserver(() => resolve(performance.now() - start)).observe(document.querySelector("#log") as Node, { childList: true });
        document.querySelector<HTMLElement>("#enter")?.click();
      }),
  );
  await settled(page);
  console.log((await page.locator("#log pre:not(.typed)").last().innerText()).trim().split(/\s/)[0], milliseconds);
});
await browser.close();
