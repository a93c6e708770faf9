// Takes the README's screenshot.

import { launch, settled, visit, withPage } from "./browser.ts";

const browser = await launch();
await withPage(browser, {}, async (page) => {
  await visit(page);
  await page.getByLabel("Examples").focus();
await page.getByLabel("Examples").selectOption("A program with two answers");
  await settled(page);
  await page.getByRole("textbox", { name: "Prompt" }).focus();
await page.screenshot({ path: "../docs/pictures/page.png" });
});
await browser.close();
