// The one browser driver: headless Chromium, in which any error or request fails the test.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { type Browser, type BrowserContextOptions, type Page, chromium } from "playwright-core";

export const PAGE = pathToFileURL(resolve(import.meta.dirname, "../dist/mutilde.html")).href;
export const NATIVE = resolve(process.env.MUTILDE ?? resolve(import.meta.dirname, "../../target/debug/mutilde"));

export function launch(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export async function withPage(browser: Browser, options: BrowserContextOptions, use: (page: Page) => Promise<void>): Promise<void> {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
  const troubles: string[] = [];
  context.on("weberror", (error) => troubles.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  context.on("request", (request) => /^(file|blob|data):/.test(request.url()) || troubles.push(request.url()));
  try {
    await use(await context.newPage());
    assert.deepEqual(troubles, []);
  } finally {
    await context.close();
  }
}

/** Waits until the page has answered all that it was asked. */
export async function settled(page: Page): Promise<void> {
  await page.locator("#session[aria-busy=false]").waitFor({ timeout: 60_000 });
}

export async function visit(page: Page, hash = ""): Promise<void> {
  await page.goto("about:blank");
  await page.goto(PAGE + hash);
  await settled(page);
}

export async function type(page: Page, text: string): Promise<void> {
  await page.getByRole("textbox", { name: "Prompt" }).fill(text);
  await page.keyboard.press("Enter");
}

export const lastAnswer = (page: Page) => page.locator("#log article").last();

/** Types statements at the prompt, and gives the answer to the last, without its echo. */
export async function ask(page: Page, text: string): Promise<string> {
  await type(page, text);
  await settled(page);
  return (await lastAnswer(page).locator("> :not(.typed)").allInnerTexts()).join("\n").trim();
}
