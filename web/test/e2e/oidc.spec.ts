import type { Page } from "@playwright/test";
import { runStackWithIssuer } from "./support/issuer";
import { stackUrl } from "./support/stack";
import { button, expect, expectAccessible, heading, test } from "./support/test";
import { PDF } from "./support/world";

const WORK_ACCOUNT = "Use your work account";
const HOUR = 3_600_000;

let stop: () => Promise<void>;

test.beforeAll(async () => {
  const [shared, own] = [stackUrl(), await runStackWithIssuer()];
  process.env.RUBRICA_TEST_URL = own.url;
  stop = async () => {
    process.env.RUBRICA_TEST_URL = shared;
    await own.stop();
  };
});

test.afterAll(() => stop());

// A deployment whose only sign-in is the issuer.
test.beforeEach(({ context }) =>
  context.route("/config.json", (route) => route.fulfill({ json: { apiUrl: stackUrl() } })),
);

async function logIn(page: Page, login: string) {
  await button(page, WORK_ACCOUNT).click();
  await page.getByLabel("Login").fill(login);
  await button(page, "Continue").click();
}

test("a reader signs in at the issuer, comes back to the document, and signs out", async ({ page, company }) => {
  const joao = await company.member("João Conceição", { email: "joao@work.example", role: "EMPLOYEE" });
  const { link } = await company.circulate([joao]);
  await page.goto(link);
  await expect(button(page, WORK_ACCOUNT)).toBeVisible();
  await expectAccessible(page);
  await button(page, WORK_ACCOUNT).click();
  await button(page, "Refuse").click();
  await expect(page.getByText("cancelled or refused (access_denied)")).toBeVisible();
  await page.getByRole("link", { name: "Start again" }).click();

  await logIn(page, "joao");
  await button(page, "I have read this document").click();
  await expect(heading(page, "You have acknowledged this document")).toBeVisible();
  await expect(page).toHaveURL(link);
  await page.goto("/");
  await expect(page.getByText("oidc:joao")).toBeVisible();

  await page.goto("/oidc/callback?code=made-up&state=made-up");
  await expect(heading(page, "You are not signed in")).toBeVisible();
  await page.goto("/");
  await button(page, "Sign out").click();
  await expect(button(page, WORK_ACCOUNT)).toBeVisible();
  await page.reload();
  // The issuer still knows João, and has to ask all the same.
  await button(page, WORK_ACCOUNT).click();
  await expect(page.getByLabel("Login")).toBeVisible();
});

test("a sign-in that ends loses nothing that was typed", async ({ page, context, company }) => {
  await company.member("Lia Legal", { email: "lia@work.example", role: "LEGAL" });
  await page.goto(`${company.url}/new`);
  await logIn(page, "lia");
  await page.getByLabel("Document file").setInputFiles(PDF);
  await page.getByLabel("Title").fill("Typed before lunch");
  await context.clock.setSystemTime(Date.now() + 2 * HOUR);
  await button(page, "Save without sending").click();

  const [tab] = await Promise.all([
    context.waitForEvent("page"),
    page.getByRole("link", { name: "Sign in again in a new tab" }).click(),
  ]);
  await button(tab, WORK_ACCOUNT).click();
  await expect(heading(tab, "New document")).toBeVisible();
  await tab.close();
  await button(page, "Save without sending").click();
  await expect(heading(page, "Typed before lunch")).toBeVisible();
  await expect(page.getByText("Your sign-in has ended")).toHaveCount(0);
});

test("with a refresh token, the sign-in is renewed unseen", async ({ page, context, company }) => {
  await company.member("Rita Renova", { email: "renewing@work.example" });
  await page.goto("/");
  await logIn(page, "renewing");
  await expect(heading(page, "Hello, Rita Renova")).toBeVisible();
  await context.clock.setSystemTime(Date.now() + 2 * HOUR);
  const renewal = page.waitForRequest((request) => request.postData()?.includes("grant_type=refresh_token") ?? false);
  await page.reload();
  await renewal;
  await expect(heading(page, "Hello, Rita Renova")).toBeVisible();
});
