import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import type { Page } from "@playwright/test";
import type { Schema } from "../../../src/client";
import { stackUrl } from "./stack";
import { button, expect } from "./test";
import { announced, bytesOf, type Company, linkFor, PDF, type Person } from "./world";

export const newAddress = () => `${randomUUID().slice(0, 8)}@guest.example`;

/** Asks Wanda to sign by mail, with any `others` beside her. */
export async function askByMail(company: Company, email = newAddress(), others: Schema<"NewSigner">[] = [], nth = 0) {
  const { documents, signers } = company.api;
  const document = await documents.create(company.path, { title: "Lease", locale: "en", ...announced(PDF) });
  await documents.upload(document, bytesOf(PDF));
  const path = { ...company.path, documentId: document.id };
  const wanted = [{ method: "EMAIL", name: "Wanda Lima", email, role: "WITNESS", order: 1 } as const, ...others];
  await signers.request(path, wanted);
  return { path, email, wanted, link: await linkFor({ email } as Person, nth) };
}

/** The codes that were mailed to `email`, the oldest first. A code has left by the time its call is answered. */
export async function codesFor(email: string, url = stackUrl()): Promise<string[]> {
  const mails: { subject: string; text: string }[] = (await (await fetch(`${url}/dev/mail?to=${email}`)).json()).data;
  return mails.filter(({ subject }) => /code/.test(subject)).flatMap(({ text }) => text.match(/\b\d{6}\b/) ?? []);
}

export const consent = (page: Page) => page.getByRole("checkbox", { name: /^I have read the document/ });
export const codeField = (page: Page) => page.getByLabel("Six-digit code");

export async function askForCode(page: Page, email: string, url?: string): Promise<string> {
  await button(page, "Send me a code").click();
  await expect(codeField(page)).toBeFocused();
  return (await codesFor(email, url)).at(-1) as string;
}

export async function signWithCode(page: Page, code: string) {
  await consent(page).check();
  await codeField(page).fill(code);
  await button(page, "Sign the document").click();
}

/** Presses a download button, and gives the result of each check that `rubrica verify` makes of the file. */
export async function verifyDownload(page: Page, label: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
  const args = ["verify", "--json", await download.path()];
  const { stdout } = spawnSync(process.env.RUBRICA_BIN as string, args, { encoding: "utf8" });
  const checks: { name: string; result: string }[] = JSON.parse(stdout).checks;
  return Object.fromEntries(checks.map(({ name, result }) => [name, result]));
}
