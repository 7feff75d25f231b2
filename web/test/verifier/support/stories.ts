import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { privateKeyToAddress } from "viem/accounts";
import { startWallets } from "./chain";
import { client, foundCompany } from "./company";
import { DOCUMENT, walletOf } from "./events";
import { type EvidenceFile, sha256 } from "./files";
import type { Stack } from "./stack";
import { binary } from "./verifiers";
import { playWalletless } from "./walletless-stories";

type Draft = Awaited<ReturnType<typeof foundCompany>>;

/** Evidence as the service issues it, every file of the same `DOCUMENT`. */
export async function playStories(stack: Stack) {
  const draft = await foundCompany(stack, ["ana", "bia", "caio", "davi", "fia"]);
  const walletless = await playWalletless(stack, draft);
  const files = {
    ...walletless.files,
    demo: await demo(stack),
    ...(await eventful(draft)),
    ...(await unfinished(draft)),
    ...(await bySafes(stack, draft)),
  };
  const { twoPhase, receipt } = await inTwoPhases(stack, draft);
  return { files: { ...files, twoPhase }, receipts: { ...walletless.receipts, twoPhase: receipt } };
}

async function demo({ url, folder }: Stack): Promise<EvidenceFile> {
  const [document, evidence] = [join(folder, "document.txt"), join(folder, "evidence.json")];
  await writeFile(document, DOCUMENT);
  await promisify(execFile)(binary(), ["demo", "--url", url, "--evidence", evidence, document]);
  return JSON.parse(await readFile(evidence, "utf8"));
}

async function eventful(draft: Draft) {
  const document = await draft("An earlier draft.");
  await document.edit({ title: "Final", documentHash: sha256(DOCUMENT) });
  await document.ask("ana", { more: true });
  await document.ask("caio", { more: true });
  await document.ask("bia");
  await document.remove("caio");
  await document.decline("bia");
  await document.resend("bia", walletOf("new").address);
  await document.sign("bia", walletOf("new").signTypedData);
  await document.sign("ana");
  const eventful = await document.anchoredEvidence();
  const signersCopy = await document.evidence("ana");
  await document.erase("bia");
  return { eventful, signersCopy, erased: await document.evidence() };
}

async function unfinished(draft: Draft) {
  const document = await draft();
  for (const name of ["ana", "bia", "caio"]) await document.ask(name);
  await document.sign("ana");
  await document.decline("bia");
  const unfinished = await document.evidence();
  await document.cancel();
  return { unfinished, cancelled: await document.evidence() };
}

/** It moves the service's clock. */
async function inTwoPhases(stack: Stack, draft: Draft) {
  const document = await draft(DOCUMENT, "SIGNATURE", false, true);
  const wait = (advanceSeconds: number) => client(stack)("POST", "/dev/clock", { advanceSeconds });
  await document.ask("fia");
  await document.sign("fia", undefined, "intent");
  await document.stopIntent("fia");
  await wait(2);
  await document.sign("fia", undefined, "intent");
  await wait(240);
  await document.sign("fia");
  return { twoPhase: await document.anchoredEvidence(), receipt: await document.receipt("fia") };
}

async function bySafes({ rpcUrl, chainId }: Stack, draft: Draft) {
  const wallets = startWallets();
  const owner = sha256("owner");
  const keys = [owner];
  async function signedBySafe(deploy: boolean) {
    const safe = await wallets.run("deploySafe", { rpcUrl, ownerKeys: keys, threshold: 1, deploy });
    const document = await draft();
    await document.ask("davi", { walletAddress: safe.address });
    const wallet = deploy ? { address: safe.address } : safe;
    await document.sign("davi", (typedData) => wallets.run("signSafe", { ...wallet, chainId, keys, typedData }));
    return { address: safe.address, file: await document.anchoredEvidence() };
  }
  try {
    const [undeployed, handedOver] = [await signedBySafe(false), await signedBySafe(true)];
    const owners = { oldOwner: privateKeyToAddress(owner), newOwner: walletOf("heir").address };
    await wallets.run("swapSafeOwner", { rpcUrl, address: handedOver.address, keys, ...owners });
    return { undeployedSafe: undeployed.file, safeWithNewOwner: handedOver.file };
  } finally {
    wallets.stop();
  }
}
