import { randomUUID } from "node:crypto";
import type { Page } from "@playwright/test";
import { button, confirm, expect, expectAccessible, heading, signIn, test } from "./support/test";
import { type Company, PDF } from "./support/world";

const STAFF = 1100;

const staff = Array.from({ length: STAFF }, (_, at) => ({
  id: randomUUID(),
  userId: randomUUID(),
  name: `Funcionário ${String(at).padStart(4, "0")}`,
  email: `staff${at}@example.com`,
  role: "EMPLOYEE",
  verifiedWallets: [],
  status: "PENDING",
  expected: true,
}));

/** Answers a list's route with the whole staff, which the emulator would take minutes to hold and to mail. */
async function listStaff(page: Page, route: string) {
  const starts: number[] = [];
  await page.route(new RegExp(`/api/.*/${route}\\?`), (call) => {
    const query = new URL(call.request().url()).searchParams;
    const from = Number(query.get("cursor"));
    const to = from + Number(query.get("limit"));
    starts.push(from);
    return call.fulfill({ json: { data: staff.slice(from, to), meta: { nextCursor: to < STAFF ? `${to}` : null } } });
  });
  return starts;
}

const refocus = (page: Page) => page.evaluate(() => dispatchEvent(new Event("focus")));

async function draft(page: Page, company: Company) {
  await signIn(page, company.adminEmail, `${company.url}/new`);
  await page.getByLabel("Document file").setInputFiles(PDF);
}

test("a long list of members is read once, whatever is changed in it", async ({ page, company }) => {
  const starts = await listStaff(page, "members");
  await signIn(page, company.adminEmail, `${company.url}/members`);
  await button(page, "Edit: Funcionário 0003").click();
  await page.getByLabel("Name", { exact: true }).fill("Abel Novo");
  await button(page, "Save").click();
  await expect(page.getByRole("listitem").first()).toContainText("Abel Novo");
  await expect(page.getByText("Funcionário 0003")).toHaveCount(0);
  await refocus(page);
  await confirm(page, "Remove: Abel Novo", "Remove");
  await expect(page.getByText("Abel Novo")).toHaveCount(0);
  expect(starts).toHaveLength(STAFF / 100);
});

test("more signers than a document takes are refused before anyone is mailed", async ({ page, company }) => {
  await listStaff(page, "signatories");
  await draft(page, company);
  await button(page, "Choose all").click();
  await expect(page.getByText("A document takes up to 1,000 signers.")).toBeVisible();
  await expect(button(page, /^Send to/)).toBeDisabled();
});

test("a round that was cut off says how far it came, and goes on", async ({ page, company }) => {
  await listStaff(page, "signatories");
  const [asked, rounds] = [new Set<string>(), new Set<string>()];
  let calls = 0;
  await page.route("**/readers", (call) => {
    if (++calls === 2) return call.fulfill({ status: 504 });
    rounds.add(call.request().url());
    for (const userId of call.request().postDataJSON().userIds) asked.add(userId);
    return call.fulfill({ json: { data: {} } });
  });
  await draft(page, company);
  await page.getByRole("radio", { name: "Acknowledgements" }).check();
  await page.getByRole("checkbox", { name: "Everyone (1,100)" }).check();
  await expect(button(page, "Reload the list")).toBeVisible();
  await button(page, "Send to 1,100 readers").click();
  await expect(page.getByText("500 of 1,100 asked. Send again to ask the rest.")).toBeVisible();
  await button(page, "Send to 1,100 readers").click();
  await expect(heading(page, "Readers")).toBeVisible();
  expect([asked.size, rounds.size]).toEqual([STAFF, 1]);
});

test("a round's list grows by one request, and finds a reader on any page", async ({ page, company }) => {
  const { path } = await company.circulate([await company.member("João Conceição")]);
  const starts = await listStaff(page, "acknowledgements");
  await page.route(`**/api/**/documents/${path.documentId}/signers`, async (call) => {
    const { data } = await (await call.fetch()).json();
    const round = { ...data.round, expected: STAFF };
    await call.fulfill({ json: { data: { ...data, round } } });
  });
  await signIn(page, company.adminEmail, `${company.url}/documents/${path.documentId}`);
  const rows = page.getByRole("list", { name: "Readers" }).getByRole("listitem");
  await expect(rows).toHaveCount(50);
  await page.waitForLoadState("networkidle");
  starts.length = 0;
  for (const count of [100, 150, 200]) {
    await button(page, "Show more").click();
    await expect(rows).toHaveCount(count);
  }
  expect(starts).toEqual([50, 100, 150]);

  await page.getByLabel("Find a reader").fill("funcionario 1099");
  await expect(rows).toHaveText([/Funcionário 1099/]);
  await expectAccessible(page);
});
