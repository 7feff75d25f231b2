import { button, expect, expectAccessible, heading, PHONE, practiceButton, signIn, test } from "./support/test";
import { TestWallet } from "./support/wallet";
import { dev, linkFor, PDF } from "./support/world";

const advance = (advanceSeconds: number) => dev("clock", { advanceSeconds });

test("a document sent in two phases is begun, stopped from the mail, begun again and confirmed", async ({
  page,
  context,
  company,
}) => {
  const joao = await company.member("João Conceição");
  await signIn(page, company.adminEmail, `${company.url}/new`);
  await page.getByLabel("Document file").setInputFiles(PDF);
  await page.getByLabel("Wallets sign twice").check();
  await page.getByRole("checkbox", { name: "João Conceição" }).check();
  await button(page, "Send to 1 signer").click();

  const signer = await context.newPage();
  await signer.setViewportSize(PHONE);
  await signer.goto(await linkFor(joao));
  await expect(signer.getByText("Step 1 of 2")).toBeVisible();
  await practiceButton(signer).click();
  await expect(signer.getByRole("timer")).toHaveText(/You can confirm in [0-4]:\d\d/);
  await signer.reload();
  await expect(signer.getByRole("timer")).toHaveText(/You can confirm in [0-4]:\d\d/);
  await expect(button(signer, /^(Confirm|Sign) with/)).toHaveCount(0);
  await expectAccessible(signer);
  await page.reload();
  await expect(page.getByText("Has begun to sign, and can confirm until")).toBeVisible();

  await signer.goto("about:blank");
  await signer.goto(await linkFor(joao, 1));
  await button(signer, "Stop").click();
  await expect(signer.getByText("The signing was stopped")).toBeVisible();

  // An intent must be of a later second than the one before.
  await advance(1);
  await practiceButton(signer).click();
  await expect(signer.getByRole("timer")).toBeVisible();
  await advance(240);
  await signer.reload();
  await button(signer, "Confirm with the practice wallet").click();
  await expect(heading(signer, "Signed by everyone")).toBeVisible();

  await page.reload();
  await expect(page.getByText("Wallet signature in two steps")).toBeVisible();
  await expect(page.getByText("First of two steps signed")).toHaveCount(2);
  await expect(page.getByText("Signing stopped by the signer")).toBeVisible();
});

test("once the window has lapsed, Confirm does not ask the wallet for a new intent", async ({ page, company }) => {
  const wallet = new TestWallet();
  const { link, signer } = await company.askJoao({ walletAddress: wallet.account.address }, { twoPhase: true });
  await wallet.install(page);
  await page.goto(link);
  await button(page, "Sign with Test Wallet").click();
  await expect(page.getByRole("timer")).toBeVisible();
  await advance(240);
  await page.reload();

  // It lapses between the click and the answer.
  await page.route("**/typed-data", (route) => advance(15 * 60).then(() => route.continue()), { times: 1 });
  await button(page, "Confirm with Test Wallet").click();
  await expect(page.getByText("The time to confirm has ended")).toBeVisible();
  await expect(button(page, "Sign with Test Wallet")).toBeEnabled();
  expect(wallet.calls.filter((method) => method === "eth_signTypedData_v4")).toHaveLength(1);
  expect(await signer()).toMatchObject({ status: "PENDING", intent: null });
});
