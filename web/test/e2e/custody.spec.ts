import type { Page } from "@playwright/test";
import { createTestClient, type Hex, http, parseEther } from "viem";
import { runStack, stackUrl } from "./support/stack";
import {
  button,
  confirm,
  expect,
  expectAccessible,
  heading,
  PHONE,
  practiceButton,
  signIn,
  test,
} from "./support/test";
import { newAccount, TestWallet } from "./support/wallet";
import { dev, linkFor } from "./support/world";

const JUDGE = "judge@custody.example";

// These move the chain's clock, so they have a stack of their own.
let leave: () => Promise<void>;
test.beforeAll(async () => {
  const [shared, own] = [stackUrl(), await runStack({ RUBRICA_SLASHERS: `did:privy:${JUDGE}` })];
  process.env.RUBRICA_TEST_URL = own.url;
  leave = () => {
    process.env.RUBRICA_TEST_URL = shared;
    return own.stop();
  };
});
test.afterAll(() => leave());

const anvil = async () => createTestClient({ mode: "anvil", transport: http((await dev("info")).rpcUrl) });
const fund = async (address: Hex) => (await anvil()).setBalance({ address, value: parseEther("1") });

async function pass(page: Page, seconds = 240) {
  await expect(page.getByRole("timer")).toHaveText(/You can go on in [0-4]:\d\d/);
  const node = await anvil();
  await node.increaseTime({ seconds });
  await node.mine({ blocks: 1 });
  await page.reload();
}

async function begin(page: Page, owner: string, payer: string, payerAddress?: string) {
  await page.getByLabel("Stolen wallet", { exact: true }).fill(owner);
  await page.getByRole("radio", { name: new RegExp(`^${payer}`) }).check();
  if (payerAddress) await page.getByLabel("Address of the wallet that pays").fill(payerAddress);
  await page.getByLabel("I understand that this cannot be undone").check();
  await button(page, "Begin the report").click();
}

const reported = (page: Page) => expect(page.getByText("This wallet was reported stolen on")).toBeVisible();

test("the service pays for a report, which bars the wallet until an admin resends to another", async ({
  page,
  company,
}) => {
  const wallet = new TestWallet();
  const { link, url, signer } = await company.askJoao({ walletAddress: wallet.account.address });
  await wallet.install(page);
  await page.setViewportSize(PHONE);
  await page.goto("/");
  await page.getByRole("link", { name: "Report a stolen wallet" }).click();
  await expect(page.getByText("A report is public and permanent")).toBeVisible();
  await button(page, "Fill in from Test Wallet").click();
  await expect(page.getByLabel("Stolen wallet", { exact: true })).toHaveValue(wallet.account.address.toLowerCase());
  await expectAccessible(page);
  await begin(page, wallet.account.address, "This service");
  await button(page, "Sign with Test Wallet").click();
  await pass(page);
  await button(page, "Continue").click();
  await button(page, "Sign with Test Wallet").click();
  await reported(page);
  expect(wallet.calls).not.toContain("eth_sendTransaction");

  await expect
    .poll(async () => (await dev("clock", { advanceSeconds: 1 })) && (await signer()).walletStolen)
    .toBe(true);
  await page.goto(link);
  await expect(page.getByRole("alert")).toContainText("Ask Ipê Tecnologia to resend the request to another wallet");
  await expect(button(page, "Sign with Test Wallet")).toHaveCount(0);

  await signIn(page, company.adminEmail, url);
  await expect(page.getByText("This wallet was reported stolen, and cannot sign")).toBeVisible();
  await expect(page.getByText("Wallet reported stolen", { exact: true })).toBeVisible();
  await expectAccessible(page);
  await confirm(page, "Resend: João Conceição", "Resend", { Wallet: newAccount().address });
  await expect(page.getByText("This wallet was reported stolen, and cannot sign")).toBeHidden();

  // A report that reaches the service only after the signature is a race, so the answer is altered instead.
  await page.route(/\/signers$/, async (route) => {
    const json = await (await route.fetch()).json();
    Object.assign(json.data.signers[0], { status: "SIGNED", walletStolen: true });
    await route.fulfill({ json });
  });
  await page.reload();
  await expect(page.getByRole("alert")).toContainText(/Do not rely on this signature.*Send the document anew/);
  await expect(button(page, "Resend: João Conceição")).toHaveCount(0);
  await expect(page.getByRole("link", { name: "New version" })).toBeVisible();
});

test("a wallet's own attempt lapses, and a second wallet then pays for it", async ({ page }) => {
  const wallet = new TestWallet();
  const [owner, second] = [wallet.account, newAccount()];
  const [sign, pay] = [button(page, "Sign with Test Wallet"), button(page, "Pay with Test Wallet")];
  await wallet.install(page);
  await page.goto("/stolen");
  await begin(page, owner.address, "The stolen wallet");
  await sign.click();
  await pay.click();
  await expect(page.getByRole("alert")).toContainText("too little ether");
  await Promise.all([fund(owner.address), fund(second.address)]);
  await pay.click();
  await pass(page, 40 * 60);
  await expect(page.getByText("The time to finish ran out")).toBeVisible();

  await button(page, "Start over with another wallet or payer").click();
  await begin(page, owner.address, "Another wallet of mine", second.address);
  await sign.click();
  await pay.click();
  await expect(page.getByRole("alert")).toContainText(`needs the account ${second.address.slice(0, 6)}`);
  wallet.account = second;
  await page.reload();
  await pay.click();
  await pass(page);
  await pay.click();
  await expect(sign).toBeVisible();
  wallet.account = owner;
  await sign.click();
  await expect(pay).toBeVisible();
  wallet.account = second;
  await pay.click();
  await reported(page);
});

test("another person pays, handed each message by a link", async ({ page, context }) => {
  const [owners, friends, friend] = [new TestWallet(), new TestWallet(), await context.newPage()];
  await Promise.all([owners.install(page), friends.install(friend), fund(friends.account.address)]);
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  async function signedLink() {
    await page.bringToFront();
    await button(page, "Sign with Test Wallet").click();
    await expect(page.getByText("Open this link, or scan this code")).toBeVisible();
    await button(page, "Copy the link").click();
    await expect(button(page, "Copied")).toBeVisible();
    return page.evaluate(() => navigator.clipboard.readText());
  }
  const pay = button(friend, "Pay with Test Wallet");
  await page.goto("/stolen");
  await begin(page, owners.account.address, "Another person", friends.account.address);
  const first = await signedLink();
  await expect(page.getByRole("img", { name: "QR code of the link" })).toBeVisible();
  await expectAccessible(page);

  await friend.goto(first.slice(0, 80));
  await expect(heading(friend, "This link is incomplete")).toBeVisible();
  await friend.goto(first.replace(/deadline=\d/, "deadline=9"));
  await pay.click();
  await expect(friend.getByRole("alert")).toContainText("would refuse this, so nothing was sent");
  expect(friends.calls).not.toContain("eth_sendTransaction");

  await friend.goto(first);
  await expect(friend.getByText(owners.account.address)).toBeVisible();
  await expect(friend.getByText("You are about to hand in the owner’s announcement")).toBeVisible();
  await expectAccessible(friend);
  await pay.click();
  await pass(friend);
  await pay.click();
  await expect(friend.getByText("Now the owner signs once more")).toBeVisible();
  await friend.goto(await signedLink());
  await pay.click();
  await Promise.all([reported(friend), reported(page)]);
});

async function publish(page: Page, opener: string, fill: Record<string, string> = {}) {
  await button(page, opener).click();
  for (const [label, value] of Object.entries(fill)) await page.getByLabel(label).fill(value);
  await expect(page.getByText("This is public and permanent")).toBeVisible();
  await page.getByLabel("I understand that anyone can see this").check();
  await button(page, "Publish").click();
}

test("a profile takes an X account, a smart wallet and a dispute, which the company then sees", async ({
  page,
  company,
}) => {
  const { joao, url } = await company.askJoao();
  const dispute = { "Disputed wallet": joao.walletAddress, "What happened": "Não pagou <b>" };
  await page.setViewportSize(PHONE);
  await page.goto(await linkFor(joao));
  await practiceButton(page).click();
  await expect(heading(page, "You have signed")).toBeVisible();

  await signIn(page, joao.email, "/profile");
  await publish(page, "Create my profile");
  await publish(page, "Link my X account");
  await expect(page.getByText("Your X account is linked")).toBeVisible();
  await publish(page, "Add my smart wallet");
  await expect(page.getByText("Your smart wallet is part of your profile")).toBeVisible();
  await publish(page, "Record a dispute", dispute);
  await expect(page.getByRole("alert")).toContainText("You do not have the right");
  await expect(page.getByLabel("What happened")).toHaveValue("Não pagou <b>");
  await expectAccessible(page);

  await button(page, "Sign out").click();
  await signIn(page, JUDGE, "/profile");
  await publish(page, "Create my profile");
  await publish(page, "Record a dispute", dispute);
  await expect(page.getByText("The dispute is on record")).toBeVisible();

  await button(page, "Sign out").click();
  await page.getByRole("link", { name: "Look up a wallet" }).click();
  await page.getByLabel("Wallet address").fill(joao.walletAddress);
  await button(page, "Look up").click();
  await expect(page.getByText("1 public dispute")).toBeVisible();

  await signIn(page, company.adminEmail, url);
  const row = page.getByRole("listitem").filter({ hasText: joao.email });
  await expect(row).toContainText(/Account \d+ at x.com/);
  await expect(row).toContainText("Não pagou <b>");
});

test("what a deployment has turned off is not offered", async ({ page, company }) => {
  const off = { stolenWallets: null, profiles: null, webhooks: false };
  await page.route("**/api/v1/features", (route) => route.fulfill({ json: { success: true, data: off } }));
  await signIn(page, company.adminEmail, company.url);
  await expect(page.getByRole("link", { name: "API keys" })).toBeVisible();
  await expect(page.getByRole("link", { name: /Webhooks|wallet|profile/ })).toHaveCount(0);
  await page.goto("/stolen");
  await expect(heading(page, "This site does not offer this")).toBeVisible();
});
