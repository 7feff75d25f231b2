import { ed25519 } from "@noble/curves/ed25519.js";
import { bytesToNumberLE, numberToBytesLE } from "@noble/curves/utils.js";
import { sha512 } from "@noble/hashes/sha2.js";
import { expect, onTestFinished, test, vi } from "vitest";
import { MAX_BYTES, verifyEvidence } from "../../src/verifier";
import { anchored, created, DOCUMENT, fullySigned, requested, signed } from "./support/events";
import { type EvidenceFile, idOf, type Json, sha256 } from "./support/files";
import { eventHash, Forger } from "./support/forger";
import type { Variant } from "./support/mutations";
import { type Result, verify } from "./support/verifiers";

const [issuer, other] = [new Forger("issuer"), new Forger("other")];
const events = [created(), requested(["ana"]), await signed("ana"), fullySigned(1), anchored()];
const file = issuer.issue(events);
const given = { keys: issuer.keys, document: DOCUMENT };
const sound = { auditChain: "PASS", signatures: "PASS", receipts: "PASS", manifest: "PASS", issuer: "PASS" } as const;

const text = JSON.stringify(file, null, "\t");
const utf8 = (source: string) => Buffer.from(source);
const utf16 = (source: string) => Buffer.from(source, "utf16le");
const escaped = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
const reversed = (_: string, value: Json) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
const withMember = (json: string) => utf8(text.replace("{", `{"extra":${json},`));
const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);

test.each<Variant>([
  ["re-indented", utf8(text)],
  ["with CRLF", utf8(`\r\n${text.replaceAll("\n", "\r\n")}\r\n`)],
  ["with a byte-order mark", utf8(`\ufeff${text}`)],
  ["as UTF-16LE", utf16(text)],
  ["as UTF-16LE with a mark", utf16(`\ufeff${text}`)],
  ["as UTF-16BE", utf16(text).swap16()],
  ["as UTF-16BE with a mark", utf16(`\ufeff${text}`).swap16()],
  ["with escapes", utf8(text.replace(/[\u0080-\uffff/]/g, escaped))],
  ["with its members in another order", utf8(JSON.stringify(file, reversed))],
  ["with its numbers in another notation", utf8(text.replace(/(": \d+)(,?\n)/g, "$1.0e0$2"))],
])("a file still verifies %s", async (_, bytes) => {
  expect(await verify(bytes, given)).toMatchObject(sound);
});

test.each<Variant>([
  ["nothing", utf8("")],
  ["a PDF", utf8("%PDF-1.7")],
  ["null", utf8("null")],
  ["a key set", issuer.keys],
  ["another format", { ...file, format: "rubrica-evidence/2" }],
  ["a file without a manifest", { ...file, manifest: undefined }],
  ["half a file", utf8(text.slice(0, text.length / 2))],
  ["two files", utf8(text + text)],
  ["Latin-1", Buffer.from(text.replace(" 李 😀", ""), "latin1")],
  ["UTF-16 with an odd byte", Buffer.concat([utf16(text), utf8(" ")])],
  ["half a surrogate pair", withMember('"\\ud800"')],
  ["a number out of range", withMember("1e999")],
  ["a key twice", utf8(text.replace("{", '{"events":[],'))],
  ["a key twice, deep down", utf8(text.replace('"value":', '"value":"Another title","value":'))],
  ["a key twice, once escaped", withMember('{"a":1,"\\u0061":1}')],
  ["a depth of 129", withMember(nested(128))],
  ["a depth of a million", utf8(nested(1_000_000))],
])("%s is unreadable", async (_, bytes) => {
  expect(await verify(bytes, given)).toEqual({ verdict: "UNREADABLE" });
});

test("a sound file of over 128 MiB is unreadable", { timeout: 30_000 }, async () => {
  const padded = Buffer.alloc(MAX_BYTES + 1, " ").fill(text, 0, Buffer.byteLength(text));
  expect(await verify(padded, given)).toEqual({ verdict: "UNREADABLE" });
});

test.each<Variant>([
  ["a depth of 127", nested(126)],
  ["one key in two objects", '{"a":{"a":1},"b":[{"a":1},{"a":1}]}'],
  ["JSON's own signs in a string", `"\\\\\\":${"[".repeat(200)}\\\\"`],
  ["a key that objects inherit", '{"__proto__":{"a":1},"toJSON":1}'],
  ["numbers that are hard to print", "[1e21,1e-7,-0,333333333.33333329,9007199254740993,5e-324]"],
  ["keys that sort by UTF-16", '{"\\ufb33":1,"😀":2,"10":3,"9":4}'],
])("an added member is read, and held to the manifest: %s", async (_, json) => {
  expect(await verify(withMember(json), given)).toMatchObject({ auditChain: "PASS", manifest: "FAIL" });
  const sealed = JSON.stringify(issuer.seal({ ...file, extra: JSON.parse(json) }));
  expect(await verify(utf8(sealed), given)).toMatchObject(sound);
});

/** Changes the last event, and keeps its hash and receipt right. */
const lastEvent = (changes: object) => (copy: EvidenceFile) => {
  const event = Object.assign(copy.events.at(-1), changes);
  event.hash = eventHash(event);
  event.receipt = issuer.receipt(event.hash);
};
const title = "document.title";
const spareBitSet = (encoded: string) => encoded.replace(/.$/, (char) => String.fromCharCode(char.charCodeAt(0) + 1));

test.each<[string, (copy: EvidenceFile) => unknown, Partial<Result>]>([
  ["a gap", lastEvent({ seq: 6 }), { auditChain: "FAIL" }],
  ["a broken link", lastEvent({ prevHash: file.events[0].hash }), { auditChain: "FAIL" }],
  ["another document's event", lastEvent({ documentId: idOf("other") }), { auditChain: "FAIL" }],
  ["a wrong hash", ({ events }) => Object.assign(events[1], { actor: `user:${idOf("x")}` }), { auditChain: "FAIL" }],
  ["a changed value", ({ events }) => Object.assign(events[0].personal[title], { value: "x" }), { auditChain: "FAIL" }],
  ["a value with no commitment", lastEvent({ personal: file.events[0].personal }), { auditChain: "FAIL" }],
  ["no events", ({ events }) => events.splice(0), { auditChain: "FAIL" }],
  ["a withheld value", ({ events }) => delete events[0].personal[title], sound],
  ["no personal member", ({ events }) => delete events[4].personal, sound],
  ["a missing receipt", ({ events }) => delete events[1].receipt, { receipts: "UNKNOWN" }],
  ["a null receipt", lastEventReceipt(() => null), { receipts: "UNKNOWN" }],
  ["another event's receipt", lastEventReceipt(() => file.events[0].receipt), { receipts: "FAIL", document: null }],
  ["a receipt by an unlisted key", lastEventReceipt(({ hash }) => other.receipt(hash)), { receipts: "FAIL" }],
  [
    "a receipt in another spelling",
    lastEventReceipt(({ receipt }) => ({ ...receipt, signature: spareBitSet(receipt.signature) })),
    { receipts: "FAIL" },
  ],
  ["a stranger's key that signed nothing", ({ keys }) => keys.push(other.jwk), sound],
  [
    "a stranger's key under the same kid",
    ({ keys }) => keys.unshift({ ...other.jwk, kid: issuer.jwk.kid }),
    { verdict: "INVALID" },
  ],
  [
    "a summary with another name",
    ({ summary }) => Object.assign(summary.signatures[0], { name: "x" }),
    { manifest: "FAIL" },
  ],
  ["no summary", (copy) => delete copy.summary, { manifest: "FAIL" }],
  ["a summary without the anchor", ({ summary }) => Object.assign(summary, { anchor: null }), { manifest: "FAIL" }],
  ["a summary with more in it", ({ summary }) => Object.assign(summary, { note: "x" }), { manifest: "PASS" }],
])("under a good manifest, %s", async (_, change, expected) => {
  const copy = structuredClone(file);
  change(copy);
  expect(await verify(issuer.seal(copy), given)).toMatchObject(expected);
});

function lastEventReceipt(receiptOf: (event: Json) => Json) {
  return ({ events }: EvidenceFile) => Object.assign(events.at(-1), { receipt: receiptOf(events.at(-1)) });
}

test.each<[object, Partial<Result>]>([
  [{ head: file.events[0].hash }, { auditChain: "FAIL" }],
  [{ eventCount: 4 }, { auditChain: "FAIL" }],
  [{ withheld: [`1:${title}`] }, { manifest: "FAIL" }],
  [{ contentHash: file.manifest.head }, { manifest: "FAIL" }],
  [{ kid: other.jwk.kid }, { manifest: "FAIL" }],
  [{ note: "signed with the rest" }, sound],
])("a signed manifest that claims %j", async (claims, expected) => {
  expect(await verify(issuer.seal(file, claims), given)).toMatchObject(expected);
});

test("after a rotation, the old key and the new must both be pinned", async () => {
  const keys = [issuer.jwk, other.jwk];
  const rotated = other.seal({ ...file, keys });
  expect(await verify(rotated, { keys: { keys } })).toMatchObject(sound);
  for (const { keys } of [issuer, other]) expect((await verify(rotated, { keys })).issuer).toBe("FAIL");
});

test("a key does not become the issuer's by taking its kid", async () => {
  const impostor = new Forger("impostor");
  impostor.jwk.kid = issuer.jwk.kid;
  expect(await verify(impostor.issue(events), given)).toMatchObject({ issuer: "FAIL", document: null });
});

test("a key of small order signs nothing", async () => {
  const identity = Buffer.alloc(32).fill(1, 0, 1);
  const key = { ...other.jwk, x: identity.toString("base64url") };
  const receipt = { kid: key.kid, signature: Buffer.concat([identity, Buffer.alloc(32)]).toString("base64url") };
  const weak = { ...file, keys: [issuer.jwk, key], events: file.events.map((event) => ({ ...event, receipt })) };
  expect((await verify(issuer.seal(weak))).receipts).toBe("FAIL");
});

test.each([true, false])("Ed25519 is strict where WebCrypto has it (%s)", async (hasIt) => {
  if (!hasIt) {
    const lacking = vi.spyOn(crypto.subtle, "importKey").mockRejectedValue(new DOMException("", "NotSupportedError"));
    onTestFinished(() => lacking.mockRestore());
  }
  const { hash, receipt } = file.events[0];
  const withSignature = async (r: Uint8Array, s: bigint) => {
    const signature = Buffer.concat([r, numberToBytesLE(s, 32)]).toString("base64url");
    const events = file.events.with(0, { ...file.events[0], receipt: { ...receipt, signature } });
    return (await verify(issuer.seal({ ...file, events }))).receipts;
  };
  const { Fn, ZERO } = ed25519.Point;
  const bytes = Buffer.from(receipt.signature, "base64url");
  const [r, s] = [bytes.subarray(0, 32), bytesToNumberLE(bytes.subarray(32))];
  expect(await withSignature(r, s)).toBe("PASS");
  expect(await withSignature(r, s + 1n)).toBe("FAIL");
  expect(await withSignature(r, s + Fn.ORDER)).toBe("FAIL");

  // With a nonce of zero the equation holds, and R has small order.
  const { scalar, pointBytes } = ed25519.utils.getExtendedPublicKey(Buffer.from(sha256("issuer").slice(2), "hex"));
  const k = bytesToNumberLE(sha512(Buffer.concat([ZERO.toBytes(), pointBytes, utf8(`rubrica-receipt/1:${hash}`)])));
  expect(await withSignature(ZERO.toBytes(), Fn.create(k * scalar))).toBe("FAIL");
});

test.each<[string, object, Partial<Result>]>([
  ["UTF-16", utf16(`\ufeff${JSON.stringify(issuer.keys)}`), sound],
  ["more members", { keys: [{ ...issuer.jwk, use: "sig" }], note: 1 }, sound],
  ["another kid", { keys: [{ ...issuer.jwk, kid: "ours" }] }, sound],
  ["a lone key", issuer.jwk, { verdict: "UNREADABLE" }],
])("a key set with %s", async (_, keys, expected) => {
  expect(await verify(file, { keys })).toMatchObject(expected);
});

test.each(["keys", "registry", "documentHash"])(
  "the error says when it is the %s that is unreadable",
  async (input) => {
    const value = input === "keys" ? utf8("nonsense") : "nonsense";
    await expect(verifyEvidence({ evidence: utf8(text), [input]: value })).rejects.toMatchObject({ input });
  },
);

test("the document's hash may be in either case, and without 0x", async () => {
  const { checks } = await verifyEvidence({
    evidence: utf8(text),
    documentHash: sha256(DOCUMENT).slice(2).toUpperCase(),
  });
  expect(checks.find(({ name }) => name === "file")?.result).toBe("PASS");
});
