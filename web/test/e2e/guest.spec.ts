import {
  askByMail,
  askForCode,
  codeField,
  codesFor,
  consent,
  newAddress,
  signWithCode,
  verifyDownload,
} from "./support/guest";
import { button, expect, expectAccessible, heading, PHONE, practiceButton, signIn, test } from "./support/test";
import { announced, bytesOf, dev, linkFor, OTHER_PDF, type Person } from "./support/world";

const begin = "Continue to sign";

test("a code signs after a wrong try and a reload, and a wallet follows in its turn", async ({ page, company }) => {
  const joao = await company.member("João Conceição");
  const { userId, walletAddress } = joao;
  const { link, path, email, wanted } = await askByMail(company, newAddress(), [
    { userId, walletAddress, role: "SHAREHOLDER", order: 2 },
  ]);
  await company.api.signers.request(path, wanted);
  const { signers } = await company.api.signers.status(path);
  expect(signers).toHaveLength(2);

  await signIn(page, joao.email, `/sign/${path.companyId}/${path.documentId}/${signers.find((it) => it.queued)?.id}`);
  await expect(heading(page, "Others sign before you")).toBeVisible();

  await page.setViewportSize(PHONE);
  await page.goto(link);
  await expect(button(page, begin)).toBeInViewport();
  await expect(page.getByText("Witness · Email code or passkey")).toBeVisible();
  await expect(page.getByText("(you)")).toHaveCount(1);
  await button(page, begin).click();
  await expect(consent(page)).toBeInViewport();
  expect(await codesFor(email)).toEqual([]);

  const code = await askForCode(page, email);
  await expect(button(page, /^New code in \d+ s$/)).toBeDisabled();
  await signWithCode(page, code === "000000" ? "111111" : "000000");
  await expect(page.getByRole("alert")).toContainText("You have 4 tries left");
  await expectAccessible(page);

  await page.reload();
  await expect(consent(page)).toBeEnabled();
  await codeField(page).fill(` ${code.slice(0, 3)}-${code.slice(3)} `);
  await button(page, "Sign the document").click();
  await expect(consent(page)).toBeFocused();
  await consent(page).check();
  await button(page, "Sign the document").click();
  await expect(heading(page, "You have signed")).toBeVisible();
  expect(await codesFor(email)).toEqual([code]);
  expect(await verifyDownload(page, "Download my receipt")).toMatchObject({ signatures: "PASS" });

  await page.goto(await linkFor(joao));
  await practiceButton(page).click();
  await expect(page.getByText("Email code: Wanda Lima.")).toBeVisible();
  await expect(page.getByText("Wallet: João Conceição.")).toBeVisible();
  expect(await verifyDownload(page, "Download my receipt")).toMatchObject({ signatures: "PASS" });
});

test("a laptop with a wrong clock and no IndexedDB takes over from a phone, but only when asked", async ({
  page: phone,
  browser,
  company,
}) => {
  const { link, email } = await askByMail(company);
  await phone.goto(link);
  await button(phone, begin).click();
  const first = await askForCode(phone, email);

  const laptop = await browser.newPage();
  await laptop.addInitScript("indexedDB.open = () => { throw new DOMException('Refused', 'SecurityError'); }");
  await laptop.clock.setSystemTime(Date.now() - 86_400_000);
  await laptop.goto(link);
  await expect(button(laptop, begin)).toBeEnabled();
  await phone.reload();
  await expect(codeField(phone)).toBeVisible();

  await button(laptop, begin).click();
  await expect(consent(laptop)).toBeVisible();
  await signWithCode(phone, first);
  await expect(phone.getByRole("alert")).toContainText("You continued on another device");
  await phone.reload();
  await expect(button(phone, begin)).toBeEnabled();

  // Beyond the cooldown, and further than a signed call's time may be off.
  await dev("clock", { advanceSeconds: 360 });
  await signWithCode(laptop, await askForCode(laptop, email));
  await expect(heading(laptop, "Signed by everyone")).toBeVisible();
  await laptop.close();
});

test("neither another consent text nor another file is signed unseen, and five wrong tries end a code", async ({
  page,
  company,
}) => {
  const { link, path, email } = await askByMail(company);
  let signatures = 0;
  page.on("request", (request) => request.url().endsWith("/sign-payload") && signatures++);
  await page.goto(link);
  await button(page, begin).click();
  const code = await askForCode(page, email);
  for (const told of ["4 tries", "3 tries", "2 tries", "1 try", "Too many wrong tries"]) {
    await signWithCode(page, code === "000000" ? "111111" : "000000");
    await expect(page.getByRole("alert")).toContainText(told);
  }
  await expect(codeField(page)).toHaveCount(0);

  await dev("clock", { advanceSeconds: 31 });
  await page.reload();
  const second = await askForCode(page, email);
  const payload = /payload\?identity=EMAIL_CODE/;
  await page.route(
    payload,
    async (route) => {
      const response = await route.fetch();
      const json = await response.json();
      json.data.consent.text += " I also give away my house.";
      await route.fulfill({ response, json });
    },
    { times: 1 },
  );
  await signWithCode(page, second);
  await expect(page.getByRole("alert")).toContainText("The wording has changed");

  await page.route(
    payload,
    async (route) => {
      const { documents } = company.api;
      await documents.upload(await documents.edit(path, announced(OTHER_PDF)), bytesOf(OTHER_PDF));
      await route.continue();
    },
    { times: 1 },
  );
  await button(page, "Sign the document").click();
  await expect(page.getByRole("alert")).toContainText("The document has just been changed");
  await expect(consent(page)).not.toBeChecked();
  expect(signatures).toBe(0);
});

test("a passkey made after one signature signs the next document, but only with user verification", async ({
  page,
  context,
  company,
}) => {
  const cdp = await context.newCDPSession(page);
  await cdp.send("WebAuthn.enable");
  const { authenticatorId } = await cdp.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  const { link, email } = await askByMail(company);
  await page.goto(link);
  await button(page, begin).click();
  await signWithCode(page, await askForCode(page, email));
  await expect(heading(page, "Signed by everyone")).toBeVisible();
  await button(page, "Create a passkey").click();
  await expect(page.getByText("Your passkey is ready")).toBeVisible();
  await expectAccessible(page);

  // The first document's request and its completion each came with a link.
  await linkFor({ email } as Person, 1);
  await page.goto((await askByMail(company, email, [], 2)).link);
  await button(page, begin).click();
  await consent(page).check();
  const sign = button(page, "Sign with a passkey");

  await cdp.send("WebAuthn.setResponseOverrideBits", { authenticatorId, isBadUV: true });
  await sign.click();
  await expect(page.getByRole("alert")).toContainText("The passkey was not accepted");
  await cdp.send("WebAuthn.setResponseOverrideBits", { authenticatorId });
  await cdp.send("WebAuthn.setUserVerified", { authenticatorId, isUserVerified: false });
  await sign.click();
  await expect(page.getByRole("alert")).toContainText("No passkey was used");
  await expect(button(page, "Send me a code")).toBeEnabled();

  await cdp.send("WebAuthn.setUserVerified", { authenticatorId, isUserVerified: true });
  await sign.click();
  await expect(page.getByText("Passkey: Wanda Lima.")).toBeVisible();
  expect(await verifyDownload(page, "Download the evidence")).toMatchObject({ signatures: "PASS" });
  expect(await codesFor(email)).toHaveLength(1);
});
