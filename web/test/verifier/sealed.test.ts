import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { verifyPdf } from "../../src/verifier/pdf";
import { readSignedData } from "../../src/verifier/pki/signed-data";
import { foundCompany } from "./support/company";
import { sha256 } from "./support/files";
import { FUZZ_TIMEOUT, fuzz, landmarksOf, mutated } from "./support/fuzz";
import { linkMailedTo } from "./support/guest";
import { startNotaries } from "./support/notaries";
import { appended, flipped, hasSamples, inSamples, SAMPLE_PDF, withSignature, withStream } from "./support/pdfs";
import { CA, changed, octets, Vendor } from "./support/pki";
import { type Stack, startStack } from "./support/stack";
import { binary, type Given, inTypeScript, verify } from "./support/verifiers";

vi.setConfig({ testTimeout: FUZZ_TIMEOUT, hookTimeout: 120_000 });

const vendor = new Vendor();
let notaries: Awaited<ReturnType<typeof startNotaries>>;
let stack: Stack;
let draft: Awaited<ReturnType<typeof foundCompany>>;
let given: Given;
let sealed: Buffer;

async function sealedCopyOf(original: Buffer) {
  const document = await draft(original, "SIGNATURE", true);
  await document.ask("ana");
  await document.sign("ana");
  return document.sealed();
}

const ARC = "1.2.840.113556.1.8000.2554.9163.41872.30417.18554.40219";
const [EVIDENCE_HASH, SIGNER_RECEIPT] = [`${ARC}.1`, `${ARC}.2`];
const forger = vendor.issue("Rubrica", { issuer: vendor.issue("Forger", { issuer: null, extensions: [CA] }) });

/** An attribute of the file's first seal. */
function attributeOf(file: Buffer, type: string) {
  const cms = Buffer.from(/\/Contents <(\w+)>/.exec(file.toString("latin1"))?.[1] ?? "", "hex");
  return readSignedData(cms)?.signed(type);
}

/** Adds to the file, and seals that under a CA of the forger's. */
const resealed = (file: Buffer, attributes: object) =>
  withSignature(withStream(file, Buffer.from("other terms")), (range) =>
    changed(vendor.cms(range, forger, "", ["Forger"]), (signer) =>
      vendor.signAgain(signer, forger, createHash("sha256").update(range).digest(), attributes),
    ),
  );

const signaturesOf = async (file: Buffer) => (await verifyPdf(new Uint8Array(file), {})).signatures;

beforeAll(async () => {
  notaries = await startNotaries(vendor);
  stack = await startStack(notaries.settings);
  draft = await foundCompany(stack, ["ana", "bia"]);
  given = { rpcUrl: stack.rpcUrl, keys: stack.keys };
  sealed = await sealedCopyOf(SAMPLE_PDF);
});

afterAll(async () => {
  await stack?.stop();
  notaries?.stop();
  vendor.remove();
});

describe("a sealed copy", () => {
  test("needs no other file, and its time stamp is checked", async () => {
    const authority = (await (await fetch(`${stack.url}/.well-known/rubrica-ca.sha256.txt`)).text()).trim();
    expect(await verify(sealed, given)).toMatchObject({
      verdict: "VALID",
      document: { documentHash: sha256(SAMPLE_PDF), signers: [{ signerName: "ana" }] },
      seals: [{ sawTheFile: true, coversWholeFile: true, timeStamped: true, authority }],
    });
    expect(await verify(sealed)).toMatchObject({ verdict: "UNKNOWN", file: "PASS", seal: "PASS" });
    expect(await verify(sealed, { ...given, document: "Another." })).toMatchObject({ file: "FAIL" });
    expect(await signaturesOf(sealed)).toMatchObject([
      {
        kind: "SEAL_OF_COMPLETION",
        result: "PASS",
        chain: { result: "PASS", top: { fingerprint: authority } },
        timeStamp: { result: "PASS", chain: { top: { fingerprint: vendor.fingerprint("Root") } } },
      },
    ]);
  });

  test("fails after any change or addition", async () => {
    const range = sealed.lastIndexOf("/ByteRange [") + 12;
    const padding = sealed.lastIndexOf("0000>");
    for (const at of [0, 200, SAMPLE_PDF.length + 200, range, range + 3, padding, padding + 4, sealed.length - 3]) {
      const result = await verify(flipped(sealed, at), given, `byte ${at}`);
      expect(result).toMatchObject({ verdict: "INVALID", order: "seal", seals: [{ intact: false }] });
    }
    for (const cut of [sealed.subarray(0, -10), sealed.subarray(0, padding), appended(Buffer.from("\n"), sealed)]) {
      expect(await verify(cut, given)).toMatchObject({ verdict: "INVALID", order: "seal" });
    }
    for (const longer of [appended(sealed, "\n"), withSignature(sealed, (it) => vendor.token(it))]) {
      expect(await verify(longer, given)).toMatchObject({ verdict: "INVALID", seal: "FAIL", file: "PASS" });
    }
    for (const unsealed of [SAMPLE_PDF, sealed.subarray(0, SAMPLE_PDF.length + 3000)]) {
      expect(await verify(unsealed, given)).toEqual({ verdict: "UNREADABLE" });
    }
  });

  test("stays valid under random changes only in the room of its signature, and then says the same", async () => {
    const [gap, after] = [sealed.lastIndexOf("/Contents <") + 11, sealed.lastIndexOf("0000>") + 4];
    const covered = (file: Buffer) => sha256(Buffer.concat([file.subarray(0, gap), file.subarray(after)]));
    const cms = Buffer.from(sealed.toString("latin1", gap, after).replace(/(00)+$/, ""), "hex");
    const [{ document, seals: [seal] = [] }, landmarks] = [await inTypeScript(sealed, given), landmarksOf(sealed)];
    const seals = [{ name: seal?.name, authority: seal?.authority }];
    await fuzz("sealed PDF", 20, async (dice) => {
      const inRoom = () =>
        Buffer.from(
          mutated(cms, dice)
            .toString("hex")
            .padEnd(after - gap, "0"),
        ).subarray(0, after - gap);
      const file = dice.below(3)
        ? mutated(sealed, dice, landmarks)
        : appended(sealed.subarray(0, gap), inRoom(), sealed.subarray(after));
      const result = await inTypeScript(file, given);
      if (result.verdict !== "VALID") return;
      expect(covered(file)).toBe(covered(sealed));
      expect(result).toMatchObject({ document, seals });
    });
  });

  test("cannot be added to and sealed again under another CA", async () => {
    const seals = [{ intact: true }, { intact: true, authority: vendor.fingerprint("Forger") }];
    expect(
      await verify(resealed(sealed, { [EVIDENCE_HASH]: attributeOf(sealed, EVIDENCE_HASH) }), given),
    ).toMatchObject({ seal: "FAIL", manifest: "PASS", seals });
    expect(await verify(resealed(sealed, { [EVIDENCE_HASH]: octets(Buffer.alloc(32)) }), given)).toMatchObject({
      manifest: "FAIL",
      seals,
    });
  });

  test("can be signed and sealed again, also with its old seal broken", async () => {
    const broken = flipped(sealed, sealed.lastIndexOf("0000>"));
    expect(await verify(await sealedCopyOf(broken), given)).toMatchObject({
      verdict: "VALID",
      seals: [{ intact: true }],
    });
    expect(await verify(await sealedCopyOf(sealed), given)).toMatchObject({
      verdict: "VALID",
      document: { documentHash: sha256(sealed) },
      seals: [{ intact: true, coversWholeFile: false }, { coversWholeFile: true }],
    });
  });
});

test("a certificate that stands alone needs its original, and can itself be sent for signing", async () => {
  const document = appended(Buffer.from("%PDF-1.7\n"), "Nothing that can be built on.\n%%EOF\n");
  const certificate = await sealedCopyOf(document);
  expect(await verify(certificate, given)).toMatchObject({ verdict: "UNKNOWN", file: "SKIPPED", seal: "PASS" });
  expect(await verify(certificate, { ...given, document })).toMatchObject({ verdict: "VALID" });
  expect(await verify(await sealedCopyOf(certificate), given)).toMatchObject({
    verdict: "VALID",
    document: { documentHash: sha256(certificate) },
  });
});

test("the evidence is found under every encryption, and where only the signature leads to it", async () => {
  const [plain, encrypted] = [join(stack.folder, "plain.pdf"), join(stack.folder, "encrypted.pdf")];
  // A certification that allows signatures. qpdf repairs the offsets that it moves.
  writeFileSync(
    plain,
    SAMPLE_PDF.toString("latin1").replace("/Catalog", "/Catalog/Perms<</DocMDP<</Type/Sig>>>>"),
    "latin1",
  );
  const files: Buffer[] = [];
  for (const way of [
    "",
    "40",
    "128 --use-aes=n",
    "128 --use-aes=y",
    "128 --use-aes=y --cleartext-metadata",
    "256 --force-R5",
    "256",
  ]) {
    const encrypt = way ? ["--allow-weak-crypto", "--encrypt", "", "owner", ...way.split(" "), "--"] : [];
    await promisify(execFile)("qpdf", ["--warning-exit-0", ...encrypt, plain, encrypted]);
    files.push(readFileSync(encrypted));
  }
  for (const [at, copy] of (await Promise.all(files.map(sealedCopyOf))).entries()) {
    expect(copy.toString("latin1")).not.toMatch(/EmbeddedFiles|FileAttachment/);
    expect(await verify(copy, given, `way ${at}`)).toMatchObject({ verdict: "VALID" });
  }
});

test.skipIf(!hasSamples)("each sample's sealed copy, or certificate with its original, is valid", async () => {
  const one = async (name: string) => {
    const document = readFileSync(inSamples(`pdf/${name}`));
    const copy = await sealedCopyOf(document);
    const alone = ["encrypted-with-password.pdf", "certified-docmdp.pdf"].includes(name);
    expect(await verify(copy, given, name), name).toMatchObject(alone ? { file: "SKIPPED" } : { verdict: "VALID" });
    if (alone) expect(await verify(copy, { ...given, document }, name)).toMatchObject({ verdict: "VALID" });
    const results = (await signaturesOf(copy)).map(({ result }) => result);
    expect(results, name).toEqual(Array(name === "signed-twice.pdf" ? 3 : 1).fill("PASS"));
  };
  await Promise.all(readdirSync(inSamples("pdf")).map(one));
});

test("signers' own seals stack, and no verdict claims that the file is the document", async () => {
  const document = await draft(SAMPLE_PDF);
  await document.ask("ana", { more: true });
  await document.ask("bia");
  const [original = "", ...copies] = [0, 1, 2].map((at) => join(stack.folder, `${at}.pdf`));
  writeFileSync(original, SAMPLE_PDF);
  for (const [at, name] of ["ana", "bia"].entries()) {
    const link = await linkMailedTo(stack, document.signerPath(name), `${name}@example.com`);
    const args = [
      "sign",
      link,
      "--file",
      original,
      "--seal",
      `${copies[at]}`,
      ...(at ? ["--onto", `${copies[0]}`] : []),
    ];
    const env = { ...process.env, RUBRICA_PRIVATE_KEY: sha256(`wallet of ${name}`) };
    await promisify(execFile)(binary(), args, { env });
  }
  const [first, both] = copies.map((path) => readFileSync(path)) as [Buffer, Buffer];

  expect(await verify(both, { ...given, document: SAMPLE_PDF })).toMatchObject({
    verdict: "UNKNOWN",
    file: "UNKNOWN",
    seal: "UNKNOWN",
    signatures: "PASS",
    issuer: "PASS",
    receipts: "PASS",
    statements: [{ signerName: "ana" }, { signerName: "bia" }],
    seals: [{ email: "ana@example.com", sawTheFile: false }, { coversWholeFile: true }],
  });
  const ca = await (await fetch(`${stack.url}/.well-known/rubrica-ca.pem`)).text();
  expect(await verify(both, { ...given, ca })).toMatchObject({ verdict: "UNKNOWN", seal: "PASS" });
  const receipt = { [SIGNER_RECEIPT]: attributeOf(first, SIGNER_RECEIPT) };
  expect(await verify(resealed(both, receipt), { ...given, ca })).toMatchObject({ seal: "FAIL" });
  const forgers = { ...given, ca: vendor.read("Forger.pem").toString() };
  for (const earlier of [both, sealed, flipped(first, 200)]) {
    expect(await verify(resealed(earlier, receipt), forgers)).toMatchObject({ seal: "UNKNOWN" });
  }
  expect(await verify(flipped(both, 200), given)).toMatchObject({ verdict: "INVALID", order: "seal" });
  expect(await verify(appended(both, "\n"), given)).toMatchObject({ verdict: "INVALID", seal: "FAIL" });
  const claim = { kind: "SIGNERS_SEAL", openTimestamps: { bitcoinHeight: null, calendars: [notaries.url] } };
  expect(await signaturesOf(both)).toMatchObject([claim, claim]);

  expect(await verify(await document.anchoredEvidence(), { ...given, document: SAMPLE_PDF })).toMatchObject({
    verdict: "VALID",
    document: { signers: [{ finalHash: sha256(first) }, { finalHash: sha256(both) }] },
  });
});

test("a reader's receipt in a seal, which only a forger makes, never vouches for the file", async () => {
  const round = await draft(SAMPLE_PDF, "ACKNOWLEDGEMENT");
  await round.expect("ana");
  await round.acknowledge("ana");
  const receipt = await round.receipt("ana");
  const inSeal = (format: string) =>
    resealed(SAMPLE_PDF, { [SIGNER_RECEIPT]: octets(Buffer.from(JSON.stringify({ ...receipt, format }))) });
  expect(await verify(inSeal(receipt.format), given)).toMatchObject({
    verdict: "UNKNOWN",
    file: "UNKNOWN",
    seal: "UNKNOWN",
    statements: [{ proof: "ACKNOWLEDGEMENT" }],
  });
  const ca = await (await fetch(`${stack.url}/.well-known/rubrica-ca.pem`)).text();
  expect(await verify(inSeal(receipt.format), { ...given, ca })).toMatchObject({ seal: "FAIL" });
  for (const format of ["rubrica-signer-receipt/1", "rubrica-reader-receipt/2"]) {
    expect(await verify(inSeal(format), given, format)).toMatchObject({ verdict: "INVALID", statements: [null] });
  }
});
