import { readFile } from "node:fs/promises";
import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import { stackUrl } from "./stack";
import { Company } from "./world";

export { expect };

const LINK_TOKEN = "rbl_";

export const test = base.extend<{ company: Company; guard: undefined }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  baseURL: ({}, use) => use(stackUrl()),
  // biome-ignore lint/correctness/noEmptyPattern: as above
  company: async ({}, use) => use(await Company.found()),

  /** What must hold on every page of every test. */
  guard: [
    async ({ context }, use) => {
      const faults: string[] = [];
      await context.exposeFunction("reportViolation", (what: string) => faults.push(`CSP: ${what}`));
      await context.addInitScript(`addEventListener("securitypolicyviolation", (event) =>
        reportViolation(event.violatedDirective + " " + event.blockedURI))`);
      context.on("weberror", (error) => faults.push(`uncaught: ${error.error().message}`));
      context.on("console", (message) => {
        if (/Content Security Policy|rbl_/.test(message.text())) faults.push(`console: ${message.text()}`);
      });
      context.on("request", (request) => {
        const [sent = ""] = request.url().split("#");
        if (sent.includes(LINK_TOKEN)) faults.push(`token in ${sent}`);
        if (request.headers().referer) faults.push(`referrer sent to ${sent}`);
        if (!/^(blob:)?http:\/\/(127\.0\.0\.1|localhost):/.test(sent)) faults.push(`left the machine for ${sent}`);
      });
      await use(undefined);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

export const PHONE = { width: 375, height: 740 };

/** Axe finds nothing serious, and nothing sticks out sideways. */
export async function expectAccessible(page: Page) {
  // A mail's frame runs no script, so axe cannot enter it.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}

export const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
export const heading = (page: Page, name: string) => page.getByRole("heading", { name, exact: true });
export const practiceButton = (page: Page) => button(page, "Sign with the practice wallet");

export async function signIn(page: Page, email: string, path = "/") {
  await page.goto(path);
  await page.getByLabel("Email address").fill(email);
  await button(page, "Sign in").click();
}

/** The file that pressing a button saves. */
export async function download(page: Page, label: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
  return { name: file.suggestedFilename(), mimeType: "", buffer: await readFile(await file.path()) };
}

/** Presses a button, and then the one that confirms it in the dialog. */
export async function confirm(page: Page, opener: string, submit: string, fill: Record<string, string> = {}) {
  await button(page, opener).click();
  const dialog = page.getByRole("dialog");
  for (const [label, value] of Object.entries(fill)) await dialog.getByLabel(label, { exact: true }).fill(value);
  await dialog.getByRole("button", { name: submit, exact: true }).click();
  await expect(dialog).toBeHidden();
}
