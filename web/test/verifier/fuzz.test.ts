import { readdirSync, readFileSync } from "node:fs";
import { fromBER } from "asn1js";
import { Attribute } from "pkijs";
import { encodeAbiParameters, parseAbiParameters, toHex } from "viem";
import { afterAll, expect, test, vi } from "vitest";
import { verifyEvidence } from "../../src/verifier";
import { type ChainNode, unlessNodeFails } from "../../src/verifier/node";
import { verifyPdf } from "../../src/verifier/pdf";
import { claimOf } from "../../src/verifier/pki/open-timestamps";
import { readStandings } from "../../src/verifier/standing";
import { Authenticator } from "./support/devices";
import { about, anchored, created, fullySigned, resent, signed, walletOf } from "./support/events";
import { hashOf, inRepository, sha256 } from "./support/files";
import { Forger } from "./support/forger";
import { FUZZ_TIMEOUT, fuzz, landmarksOf, mutated, withOddValue } from "./support/fuzz";
import { hasSamples, inSamples, SAMPLE_PDF, withSignature, withStream } from "./support/pdfs";
import { changed, Vendor } from "./support/pki";
import { confirmed, createdWithPhases, intended, walletReported } from "./support/two-phase-events";
import { verify } from "./support/verifiers";
import {
  acknowledged,
  asking,
  BY_MAIL,
  expected,
  roundClosed,
  roundCreated,
  signedByMail,
} from "./support/walletless-events";

vi.setConfig({ testTimeout: FUZZ_TIMEOUT });

const vendor = new Vendor();
afterAll(vendor.remove);

const samples = (folder: string, ending: string) =>
  (hasSamples ? readdirSync(inSamples(folder)) : [])
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(inSamples(`${folder}/${name}`)));

test("a changed evidence file has a failed check, or is refused", async () => {
  const original = readFileSync(inRepository("tests/fixtures/format-1/evidence.json"));
  const file = JSON.parse(original.toString());
  await fuzz("evidence", 60, async (dice) => {
    const evidence = dice.below(2) ? mutated(original, dice) : Buffer.from(JSON.stringify(withOddValue(file, dice)));
    const { verdict } = await verifyEvidence({ evidence });
    if (verdict !== "INVALID") expect(hashOf(JSON.parse(evidence.toString()))).toBe(hashOf(file));
  });
});

test("both verifiers say the same of odd events and proofs that the issuer's key signed", async () => {
  const issuer = new Forger("issuer");
  const asked = [created(), asking({ ana: { order: 1 }, lia: BY_MAIL })];
  const devices = [undefined, new Authenticator("ES256"), new Authenticator("RS256")];
  const [intent, stopped] = [await intended("ana"), about("INTENT_STOPPED", "ana")];
  const twoPhases = [intent, stopped, walletReported("ana"), resent("ana"), intent, await confirmed("ana")];
  const stories = [
    ...devices.map((device) => [...asked, signedByMail("lia", asked, { device })]),
    [...asked, await signed("ana")],
    [createdWithPhases(), asking({ ana: {} }), ...twoPhases, fullySigned(1), anchored()],
    [roundCreated(), expected("ana"), acknowledged("ana"), roundClosed(1)],
  ];
  await fuzz("proofs", 20, async (dice, label) => {
    const events = dice.pick(stories);
    const at = dice.pick([dice.below(events.length), events.length - 1]);
    const file = issuer.issue(events.with(at, { ...events[at], data: withOddValue(events[at].data, dice) }));
    const receipt = { format: "rubrica-signer-receipt/1", events: file.events, keys: file.keys };
    await verify(events.length === 3 && dice.below(3) === 0 ? receipt : file, { keys: issuer.keys }, label);
  });
});

test("a contract that a forger names can only be read, or not answer", async () => {
  const form = "(uint256, (string, string, uint64)[], uint256, (uint256, uint256, string, uint64)[])[]";
  const honest = encodeAbiParameters(parseAbiParameters(form), [
    [[1n, [["x.com", "7", 9n]], 1n, [[2n, 3n, "No", 9n]]]],
  ]);
  const [bytes, { address }] = [Buffer.from(honest.slice(2), "hex"), walletOf("ana")];
  const wordEnds = Array.from({ length: bytes.length / 32 }, (_, word) => 32 * word + 24);
  await fuzz("contracts", 200, async (dice) => {
    const node = { call: async () => toHex(mutated(bytes, dice, wordEnds)) } as unknown as ChainNode;
    const read = await unlessNodeFails(() =>
      readStandings(node, { stolenWallets: null, profiles: address }, [address]),
    );
    expect(read instanceof Map ? [...read.keys()] : read.result).toBeOneOf([[address], "UNKNOWN"]);
  });
});

const [byCurve, byRsa] = [vendor.issue("Ana"), vendor.issue("Bia", { key: "rsa:2048" })];

test("a changed signature, time stamp or proof is read without a crash, and passes for no other bytes", async () => {
  const other = Buffer.from("other bytes");
  const stamped = vendor.stamped(vendor.cms(other, byCurve, "-cades"));
  const signatures = [stamped, vendor.cms(other, byRsa, "-keyopt rsa_padding_mode:pss"), vendor.token(other)];
  const proofs = samples("ots", ".ots");
  await fuzz("signatures", 30, async (dice) => {
    const file = withSignature(SAMPLE_PDF, () => mutated(dice.pick(signatures), dice).subarray(0, 4096), 4096);
    expect((await verifyPdf(new Uint8Array(file), {})).signatures.map(({ result }) => result)).not.toContain("PASS");
    for (const proof of proofs) claimOf(mutated(proof, dice), proof.subarray(33, 65));
  });
});

test("no signature passes over a changed part of a PDF", async () => {
  const sign = (file: Buffer) => withSignature(file, (range) => vendor.cms(range, byRsa), 2048);
  const files = [sign(sign(withStream(SAMPLE_PDF, vendor.der("Root")))), ...samples("pdf", ".pdf").map(sign)];
  const originals = files.map((bytes) => ({ bytes, landmarks: landmarksOf(bytes) }));
  await fuzz("PDF", 30, async (dice) => {
    const { bytes, landmarks } = dice.pick(originals);
    const file = mutated(bytes, dice, landmarks);
    for (const { bytesAfter } of (await verifyPdf(new Uint8Array(file), {})).signatures) {
      if (bytesAfter === null) continue;
      const end = file.length - bytesAfter;
      const stated = [...bytes.toString("latin1", 0, end).matchAll(/\/ByteRange\s*\[\s*0+\s+(\d+)\s+(\d+)/g)].at(-1);
      const covered = (it: Buffer) =>
        sha256(Buffer.concat([it.subarray(0, Number(stated?.[1])), it.subarray(Number(stated?.[2]), end)]));
      expect(covered(file)).toBe(covered(bytes));
    }
  });
});

test("a signed attribute of any form fails its signature, and throws nothing", async () => {
  const [constructedText, empty] = [[fromBER(Buffer.from("2c030c0141", "hex")).result], []];
  for (const type of ["16.2.47", "16.2.12", "3", "4"].map((arc) => `1.2.840.113549.1.9.${arc}`)) {
    for (const values of [constructedText, empty]) {
      const file = withSignature(SAMPLE_PDF, (range) =>
        changed(vendor.cms(range, byCurve), ({ signedAttrs }) => {
          signedAttrs?.attributes.unshift(new Attribute({ type, values }));
        }),
      );
      expect((await verifyPdf(new Uint8Array(file), {})).signatures[0]?.result, type).toMatch(/FAIL|UNKNOWN/);
    }
  }
});
