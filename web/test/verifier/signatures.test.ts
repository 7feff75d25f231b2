import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { afterAll, describe, expect, test, vi } from "vitest";
import { UnreadableError } from "../../src/verifier";
import { verifyPdf } from "../../src/verifier/pdf";
import { claimOf } from "../../src/verifier/pki/open-timestamps";
import { appended, flipped, hasSamples, inSamples, SAMPLE_PDF, withSignature, withStream } from "./support/pdfs";
import { CA, changed, P256, Vendor } from "./support/pki";

vi.setConfig({ testTimeout: 60_000 });

const vendor = new Vendor();
afterAll(vendor.remove);

const signaturesOf = async (file: Buffer) => (await verifyPdf(new Uint8Array(file), {})).signatures;
const signed = (sign: (range: Buffer) => Buffer, file: Buffer = SAMPLE_PDF) => withSignature(file, sign);
const curve = (name: string) => `ec -pkeyopt ec_paramgen_curve:${name}`;
const ana = vendor.issue("Ana", { extensions: ["basicConstraints=CA:FALSE", "subjectAltName=email:ana@example.com"] });
const byAna = (range: Buffer) => vendor.cms(range, ana);
const root = { name: "Root", fingerprint: vendor.fingerprint("Root"), isRoot: true };
const PSS = "-keyopt rsa_padding_mode:pss";

describe("another vendor's signature", () => {
  test.each([
    ["rsa:2048", "", "PASS"],
    ["rsa:2048", "-md sha512 -cades", "PASS"],
    ["rsa:2048", "-noattr", "PASS"],
    ["rsa:2048", `-md sha384 ${PSS}`, "PASS"],
    ["rsa-pss", `${PSS} -keyopt rsa_pss_saltlen:32`, "PASS"],
    [P256, "-cades -keyid", "PASS"],
    [P256, "-md sha512", "PASS"],
    [curve("P-384"), "-md sha384", "PASS"],
    [curve("P-521"), "-md sha512", "PASS"],
    [curve("brainpoolP256r1"), "", "PASS"],
    ["ed25519", "", "PASS"],
    ["ed448", "", "PASS"],
    ["rsa:1024", "", "UNKNOWN"],
    ["rsa:2048", "-md sha1", "UNKNOWN"],
    ["rsa:2048", `${PSS} -keyopt rsa_mgf1_md:sha512`, "UNKNOWN"],
    [curve("secp224r1"), "", "UNKNOWN"],
  ])("by %s %s is %s, and fails after a change", async (key, options, result) => {
    const name = vendor.issue("Bia", { key });
    const sign = (range: Buffer) =>
      key === "ed25519" || key === "ed448" ? vendor.edwardsCms(range, name, key) : vendor.cms(range, name, options);
    const file = signed(sign);
    const [holder, bytesAfter] = [{ name, organisation: "Vendor" }, result === "PASS" ? 0 : null];
    expect(await signaturesOf(file)).toMatchObject([
      { result, kind: "SIGNATURE", holder, bytesAfter, chain: { result: "PASS", top: root, inDate: true } },
    ]);
    expect(await signaturesOf(flipped(file, 200))).toMatchObject([{ result: "FAIL", holder, bytesAfter: null }]);
    const forged = signed((range) => ((cms) => flipped(cms, cms.length - 9))(sign(range)));
    expect((await signaturesOf(forged))[0]?.result).toMatch(result === "PASS" ? /FAIL/ : /FAIL|UNKNOWN/);
  });

  test("says what it covers, and that it was moved or leaves something out", async () => {
    const once = signed(byAna);
    const twice = signed(byAna, once);
    expect(await signaturesOf(appended(twice, "\n%%EOF"))).toMatchObject([
      { result: "PASS", bytesAfter: twice.length - once.length + 6, holder: { email: "ana@example.com" } },
      { result: "PASS", bytesAfter: 6 },
    ]);
    expect(await signaturesOf(appended(Buffer.from("\n"), once))).toMatchObject([
      { result: "FAIL", holder: { name: "Ana" } },
    ]);
    const smuggled = Buffer.from(once);
    smuggled.write("> /Page (new) /X <", once.length - 100);
    expect(await signaturesOf(smuggled)).toMatchObject([{ result: "FAIL" }]);
    expect(await signaturesOf(flipped(once, once.length - 100))).toMatchObject([{ result: "UNKNOWN" }]);
    expect(await signaturesOf(signed(() => Buffer.from("not a CMS")))).toMatchObject([{ result: "UNKNOWN" }]);
    expect(await signaturesOf(signed(() => Buffer.of()))).toEqual([]);
    expect(await signaturesOf(withStream(SAMPLE_PDF, once)), "in an attachment").toEqual([]);
  });

  test("has its chain followed as far as the file has it", async () => {
    const chainOf = async (name: string, given: string[], file: Buffer = SAMPLE_PDF) =>
      (await signaturesOf(signed((range) => vendor.cms(range, name, "", given), file)))[0]?.chain;
    const middle = vendor.issue("Middle", { key: "rsa:2048", extensions: [CA] });
    const caio = vendor.issue("Caio", { issuer: middle });
    expect(await chainOf(caio, [middle, "Root"])).toMatchObject({ result: "PASS", top: root });
    expect(await chainOf(caio, [middle])).toMatchObject({ result: "UNKNOWN", top: { name: middle, isRoot: false } });
    const stored = withStream(SAMPLE_PDF, vendor.der("Root"));
    expect(await chainOf(caio, [middle], stored)).toMatchObject({ result: "PASS", top: root });

    expect(await chainOf(vendor.issue("Eva", { issuer: ana }), [ana, "Root"])).toMatchObject({ result: "FAIL" });
    const impostor = vendor.issue("Impostor", { issuer: null, subject: "Root", extensions: [CA] });
    const rui = vendor.issue("Rui", { issuer: impostor, extensions: ["authorityKeyIdentifier=none"] });
    expect(await chainOf(rui, ["Root"])).toMatchObject({ result: "FAIL", top: { name: "Rui" } });

    const file = signed(byAna);
    vi.useFakeTimers({ toFake: ["Date"], now: new Date("2200-01-01") });
    const late = await signaturesOf(file).finally(vi.useRealTimers);
    expect(late).toMatchObject([{ result: "PASS", chain: { inDate: false } }]);
  });

  test("has its time stamp's signature and imprint checked", async () => {
    const stampOf = async (alter?: (token: Buffer) => Buffer) =>
      (await signaturesOf(signed((range) => vendor.stamped(byAna(range), alter))))[0]?.timeStamp;
    const good = { result: "PASS", authority: "Clock", at: expect.stringMatching(/^20.*Z$/), chain: { top: root } };
    expect(await stampOf()).toMatchObject(good);
    const backdated = (token: Buffer) => flipped(token, token.toString("latin1").search(/20\d{12}/) + 3);
    const byAnyone = (token: Buffer) => {
      let content = Buffer.of();
      changed(token, (_, { encapContentInfo }) => {
        content = Buffer.from(encapContentInfo.eContent?.getValue() ?? new ArrayBuffer(0));
      });
      return vendor.cms(content, ana, "-nodetach -econtent_type 1.2.840.113549.1.9.16.1.4");
    };
    for (const [alter, detail] of [
      [() => vendor.token(Buffer.from("another")), "for other bytes"],
      [backdated, "was changed"],
      [(token: Buffer) => flipped(token, token.length - 9), "signature is false"],
      [byAnyone, "not one for time stamps"],
    ] as const) {
      expect(await stampOf(alter)).toMatchObject({ result: "FAIL", at: null, detail: expect.stringContaining(detail) });
    }

    const file = signed((range) => vendor.token(range));
    const kind = "DOCUMENT_TIME_STAMP";
    expect(await signaturesOf(file)).toMatchObject([{ kind, result: "PASS", bytesAfter: 0, timeStamp: good }]);
    expect(await signaturesOf(flipped(file, 200))).toMatchObject([{ kind, result: "FAIL", timeStamp: { at: null } }]);
  });
});

test("a cut-off file, or one made to keep the verifier busy, is refused; a loop is never followed", async () => {
  const cms = byAna(SAMPLE_PDF).toString("hex");
  const one = (at: number, length: number) => {
    const numbers = [0, at + 58, at + 60 + cms.length, length].map((it) => `${it}`.padStart(8));
    return `/ByteRange [${numbers.join(" ")}]/Contents <${cms}>endobj`;
  };
  const overlapping = Array.from({ length: 100 }, (_, at) => one(at * one(0, 0).length, 2 ** 22)).join("");
  for (const [file, why] of [
    [signed(byAna).subarray(0, -9000), "end of the PDF is missing"],
    [appended(SAMPLE_PDF, "/ByteRange [0 1 2 3] endobj".repeat(3000), "%%EOF"), "too many signatures"],
    [appended(Buffer.from(overlapping), Buffer.alloc(2 ** 22), "%%EOF"), "overlap"],
  ] as const) {
    const refusal = await signaturesOf(file).catch((error) => error);
    expect(refusal).toBeInstanceOf(UnreadableError);
    expect(refusal.message).toContain(why);
  }
  const at = SAMPLE_PDF.length;
  const looping = `xref\ntrailer<</Prev ${at}/Encrypt 7 0 R>>\n7 0 obj 7 0 R endobj 8 0 obj${"[".repeat(100_000)}`;
  expect(await signaturesOf(appended(SAMPLE_PDF, looping, `\nstartxref\n${at}\n%%EOF`))).toEqual([]);
});

describe.skipIf(!hasSamples)("the samples", () => {
  test("have the signatures that pdfsig finds", async () => {
    const intact = (bytesAfter: number) => ({ result: "PASS", holder: { name: "Lord Testerino" }, bytesAfter });
    const expected: Record<string, object[]> = {
      "signed-twice.pdf": [intact(50_827 - 26_384), intact(0)],
      "certified-docmdp.pdf": [intact(0)],
    };
    for (const name of readdirSync(inSamples("pdf"))) {
      expect(await signaturesOf(readFileSync(inSamples(`pdf/${name}`))), name).toMatchObject(expected[name] ?? []);
    }
  });

  test.each([
    ["hello-world.txt", 358_391, 0],
    ["two-calendars.txt", null, 2],
    ["known-and-unknown-notary.txt", null, 1],
  ])("the proof of %s claims block %s, and %i calendars", (name, bitcoinHeight, calendars) => {
    const proof = readFileSync(inSamples(`ots/${name}.ots`));
    const digest = createHash("sha256")
      .update(readFileSync(inSamples(`ots/${name}`)))
      .digest();
    expect(claimOf(proof, digest)).toEqual({ bitcoinHeight, calendars: Array(calendars).fill(expect.any(String)) });
    expect([claimOf(proof, flipped(digest, 0)), claimOf(proof.subarray(0, -1), digest)]).toEqual([
      undefined,
      undefined,
    ]);
  });
});
