import { p256 } from "@noble/curves/nist.js";
import { describe, expect, test } from "vitest";
import { Authenticator, BrowserKey, FLAGS } from "./support/devices";
import { about, created, DOCUMENT, fullySigned, proven, resent, signed, updated } from "./support/events";
import { idOf, type Json, sha256 } from "./support/files";
import { Forger } from "./support/forger";
import { eachValueChanged, sample, type Variant } from "./support/mutations";
import { verify } from "./support/verifiers";
import {
  asking,
  BY_MAIL,
  groupOpened,
  invited,
  resentByMail,
  type Signing,
  signedByMail,
  withData,
} from "./support/walletless-events";

const issuer = new Forger("issuer");
const given = { keys: issuer.keys, document: DOCUMENT };
const verifyEvents = (events: Json[], label?: string) => verify(issuer.issue(events), given, label);

const [es256, rs256] = [new Authenticator("ES256"), new Authenticator("RS256")];
const [ana, bia] = [await signed("ana"), await signed("bia")];
const asked = [created(), asking({ ana: {}, lia: BY_MAIL })];
const lia = (signing?: Signing, seen = asked) => signedByMail("lia", seen, signing);
const moved = [...asked, resentByMail("lia", "lia@example.org")];
const ordered = [created(), asking({ ana: { order: 1 }, bia: { order: 3 }, lia: BY_MAIL })];
const onlyBia = [created(), asking({ bia: { order: 3 } })];

test.each<[string, Json[], object?]>([
  ["two methods", [...asked, lia(), ana, fullySigned(2)], { proof: "EMAIL_CODE", walletAddress: null }],
  ["a signature by others since the head that was seen", [...asked, ana, lia()]],
  ["a resend to the same address", [...asked, resentByMail("lia")], { addressReplaced: false }],
  ["a resend to another address", [...moved, lia({}, moved)], { addressReplaced: true }],
  ["a resend after that", [...moved, resentByMail("lia")], { addressReplaced: true }],
  ["groups in their order", [...ordered, groupOpened(1), ana, groupOpened(3), invited("bia"), bia]],
  ["a signer of no group, at any time", [...ordered, lia({}, ordered)], { order: null }],
  ["a group whose forerunner was removed", [...ordered, about("SIGNER_REMOVED", "ana"), groupOpened(3), bia]],
  ["a newcomer to the open group", [...onlyBia, groupOpened(3), bia, asking({ ana: { order: 3 } }), ana]],
  ["an earlier group, before any has opened", [...onlyBia, asking({ ana: { order: 1 } }), ana, bia]],
  [
    "the role of a plain signer",
    [created(), asking({ ana: { role: "SIGNER" } }), await signed("ana", { signerRole: "SIGNER" })],
  ],
])("the rules allow %s", async (_, events, last = {}) => {
  const result = await verifyEvents(events);
  expect(result).toMatchObject({ verdict: "UNKNOWN", history: "PASS", manifest: "PASS" });
  expect(result.document?.signers.at(-1)).toMatchObject(last);
});

test.each<Variant>([
  ["another document's id", [...asked, lia({ payload: { documentId: idOf("other") } })]],
  ["another hash", [...asked, lia({ payload: { documentHash: sha256("other") } })]],
  ["the hash before an update", [...asked, updated("other"), lia()]],
  ["another party's payload", [...asked, lia({ payload: { signerId: idOf("ana") } })]],
  ["another role", [...asked, lia({ payload: { role: "DIRECTOR" } })]],
  ["a head from before the request", [...asked, lia({}, [created()])]],
  ["a head from before a resend", [...moved, lia()]],
  ["a head of another history", [...asked, lia({}, [created(), asking({ lia: BY_MAIL })])]],
  ["a head that is yet to come", [...asked, lia({}, [...asked, ana]), ana]],
  ["a head of 0", [...asked, lia({ payload: { auditHead: { seq: 0, hash: "0".repeat(64) } } })]],
  [
    "a code in place of a wallet",
    [
      ...asked,
      withData(signedByMail("ana", asked, { payload: { role: "SHAREHOLDER" } }), { walletBinding: "IDP_VERIFIED" }),
    ],
  ],
  [
    "a wallet in place of a code",
    [...asked, withData(await signed("lia", { signerRole: "WITNESS" }), { walletBinding: "NONE" })],
  ],
  [
    "an acknowledgement in place of a signature",
    [...asked, proven("ana", { type: "ACKNOWLEDGEMENT", seq: 3, nonce: "" })],
  ],
  ["a code with a wallet's binding", [...asked, withData(lia(), { walletBinding: "IDP_VERIFIED" })]],
  ["a wallet with no binding", [...asked, withData(ana, { walletBinding: "NONE" })]],
  ["a resend that gives a wallet", [...asked, resent("lia")]],
  ["a resend that takes a wallet away", [...asked, resentByMail("ana")]],
  ["a signature out of turn", [...ordered, bia]],
  ["a signature past a decline", [...ordered, about("SIGNATURE_DECLINED", "ana"), bia]],
  ["a group opened out of turn", [...ordered, groupOpened(3)]],
  ["an earlier group, added after a signature", [...onlyBia, bia, asking({ ana: { order: 1 } })]],
  ["an earlier group, added after an opening", [...onlyBia, groupOpened(3), asking({ ana: { order: 1 } })]],
  ["an invitation of a stranger", [...ordered, invited("caio")]],
  ["an invitation of one who signed", [...ordered, ana, invited("ana")]],
])("a well-signed file fails for %s", async (_, events) => {
  expect(await verifyEvents(events)).toMatchObject({ receipts: "PASS", history: "FAIL", document: null });
});

test.each<Variant>([
  ["a signer by mail with a user id", [created(), asking({ lia: { ...BY_MAIL, userId: idOf("lia") } })]],
  ["a signer by mail whose wallet is left out", [created(), asking({ lia: { ...BY_MAIL, walletAddress: undefined } })]],
  ["a wallet of null", [created(), asking({ ana: { walletAddress: null } })]],
  ["a wallet of zeros", [created(), asking({ ana: { walletAddress: `0x${"0".repeat(40)}` } })]],
  ["a request by sign-in", [created(), asking({ ana: { method: "SIGN_IN" } })]],
  ["a group past 32 bits", [created(), asking({ ana: { order: 2 ** 32 } })]],
  ["a payload with a member more", [...asked, lia({ payload: { amount: 1 } })]],
  [
    "an identity of both kinds",
    [...asked, lia({ payload: { identity: { type: "PASSKEY", rpId: "a", codeId: idOf("a") } } })],
  ],
  ["a signature with padding", [...asked, lia({ proof: ({ signature }) => ({ signature: `${signature}==` }) })]],
  ["a key of another type", [...asked, lia({ proof: () => ({ publicKey: issuer.jwk }) })]],
])("the form is not known of %s", async (_, events) => {
  expect(await verifyEvents(events)).toMatchObject({ history: "UNKNOWN" });
});

function otherS(signature: string, format: "compact" | "der") {
  const { r, s } = p256.Signature.fromBytes(Buffer.from(signature, "base64url"), format);
  return Buffer.from(new p256.Signature(r, p256.Point.Fn.ORDER - s).toBytes(format)).toString("base64url");
}

const inPasskey = (change: (passkey: Json) => object) => (proof: Json) => ({
  passkey: { ...proof.passkey, ...change(proof.passkey) },
});
const inAssertion = (change: (assertion: Json) => object) =>
  inPasskey(({ assertion }) => ({ assertion: { ...assertion, ...change(assertion) } }));
const zeroFirst = (encoded: string) => Buffer.from([0, ...Buffer.from(encoded, "base64url")]).toString("base64url");

describe("a proof", () => {
  const outcomeOf = async (signing: Signing) => (await verifyEvents([...asked, lia(signing)])).signatures;
  const stranger = new BrowserKey();

  test.each<Variant<Signing>>([
    ["a code", {}],
    ["a code, with the other s", { proof: ({ signature }) => ({ signature: otherS(signature, "compact") }) }],
    ["an ES256 passkey", { device: es256 }],
    [
      "a passkey, with the other s",
      { device: es256, proof: inAssertion(({ signature }) => ({ signature: otherS(signature, "der") })) },
    ],
    ["an RS256 passkey", { device: rs256 }],
    ["a passkey that is backed up", { device: es256, ceremony: { flags: 0x1d } }],
  ])("passes by %s", async (_, signing) => expect(await outcomeOf(signing)).toBe("PASS"));

  test.each<Variant<Signing>>([
    ["another format", { payload: { format: "rubrica-signature/2" } }],
    ["another key's signature", { proof: ({ payload }) => ({ signature: stranger.sign(payload) }) }],
    [
      "a key that the payload does not name",
      { proof: ({ payload }) => ({ publicKey: stranger.jwk, signature: stranger.sign(payload) }) },
    ],
    ["a signature in DER", { proof: ({ payload }, key) => ({ signature: key.sign(payload, "der") }) }],
    ["no signature", { proof: () => ({ signature: "" }) }],
    [
      "a consent that was changed",
      { proof: ({ payload }) => ({ payload: { ...payload, consent: { ...payload.consent, text: "" } } }) },
    ],
    ["a code that is called a passkey", { proof: () => ({ type: "PASSKEY" }) }],
    ["a passkey that is called a code", { device: es256, proof: () => ({ type: "EMAIL_CODE" }) }],
    [
      "a code and a passkey",
      {
        device: es256,
        payload: { identity: lia().data.proof.payload.identity },
        proof: () => ({ type: "EMAIL_CODE" }),
      },
    ],
    ["a passkey that is left out", { device: es256, proof: () => ({ passkey: null }) }],
    ["a user who was not verified", { device: es256, ceremony: { flags: FLAGS.present } }],
    ["a user who was not present", { device: es256, ceremony: { flags: FLAGS.verified } }],
    ["another site's passkey", { device: es256, ceremony: { rpId: "other.example" } }],
    ["another challenge", { device: es256, ceremony: { client: { challenge: "A".repeat(43) } } }],
    ["an enrolment", { device: es256, ceremony: { client: { type: "webauthn.create" } } }],
    ["client data that is not JSON", { device: es256, proof: inAssertion(() => ({ clientDataJSON: "AAAA" })) }],
    ["another ES256 passkey", { device: es256, proof: inPasskey(() => ({ publicKey: stranger.jwk })) }],
    [
      "a point off the curve",
      { device: es256, proof: inPasskey(({ publicKey }) => ({ publicKey: { ...publicKey, y: publicKey.x } })) },
    ],
    ["a false RS256 signature", { device: rs256, proof: inAssertion(() => ({ signature: `${"B".repeat(340)}AA` })) }],
    ["an RSA key of 1024 bits", { device: new Authenticator("RS256", 1024) }],
    [
      "a modulus with a leading zero",
      {
        device: rs256,
        proof: inPasskey(({ publicKey }) => ({ publicKey: { ...publicKey, n: zeroFirst(publicKey.n) } })),
      },
    ],
  ])("fails for %s", async (_, signing) => expect(await outcomeOf(signing)).toBe("FAIL"));
});

describe("a receipt", () => {
  const receiptOf = (events: Json[]) => ({ format: "rubrica-signer-receipt/1", events, keys: [issuer.jwk] });
  const issued = (events: Json[]) => receiptOf(issuer.issue(events).events);
  const whole = issued([...asked, lia({ device: es256 })]);
  const [first, request, signature] = whole.events;

  test.each<Variant>([
    ["by itself", whole],
    ["in the answer to a signature", { data: { receipt: whole } }],
    ["in the answer of its own route", { data: whole }],
  ])("is valid %s", async (_, file) => {
    expect(await verify(file, given)).toMatchObject({ verdict: "VALID", receipt: { signerName: "lia" } });
  });

  test.each<[string, object, object]>([
    ["no events", receiptOf([]), { signatures: "FAIL", receipts: "UNKNOWN" }],
    ["no request", receiptOf([first, signature]), { signatures: "FAIL" }],
    ["its events out of order", receiptOf([request, first, signature]), { signatures: "FAIL" }],
    ["a request twice", receiptOf([first, request, request, signature]), { signatures: "FAIL" }],
    [
      "another document's creation",
      issued([{ ...created(), documentId: idOf("other") }, request, signature]),
      { signatures: "FAIL" },
    ],
    ["another's request", issued([created(), asking({ ana: {} }), signature]), { signatures: "FAIL" }],
    ["another's resend", issued([...asked, resent("ana"), signature]), { signatures: "FAIL" }],
    ["another role", issued([...asked, lia({ payload: { role: "DIRECTOR" } })]), { signatures: "FAIL" }],
    ["a changed name", JSON.parse(JSON.stringify(whole).replaceAll('"lia"', '"eva"')), { signatures: "FAIL" }],
    [
      "another event's receipt",
      receiptOf([first, request, { ...signature, receipt: first.receipt }]),
      { receipts: "FAIL" },
    ],
  ])("says nothing with %s", async (_, file, expected) => {
    expect(await verify(file, given)).toMatchObject({ verdict: "INVALID", receipt: null, ...expected });
  });

  test("holds only under its issuer's keys, for its document, and with every event's receipt", async () => {
    const { keys } = new Forger("other");
    expect(await verify(whole, { ...given, keys })).toMatchObject({ issuer: "FAIL", receipt: null });
    expect(await verify(whole, { ...given, document: "Another." })).toMatchObject({ file: "FAIL" });
    expect(await verify(whole)).toMatchObject({ verdict: "UNKNOWN", issuer: "UNKNOWN", file: "SKIPPED" });
    const early = receiptOf([first, request, { ...signature, receipt: undefined }]);
    expect(await verify(early, given)).toMatchObject({ verdict: "UNKNOWN", signatures: "PASS" });
  });

  test.each<Variant>([
    ["version", { ...signature, v: 2 }],
    ["type", { ...signature, type: "DOCUMENT_NOTARISED" }],
    ["form", withData(signature, { credential: "CERTIFICATE" })],
    ["proof", withData(signature, { proof: { type: "CERTIFICATE" } })],
  ])("is undecided with a %s that is not known", async (_, last) => {
    const expected = { verdict: "UNKNOWN", signatures: "UNKNOWN", receipt: null };
    expect(await verify(issued([...asked, last]), given)).toMatchObject(expected);
  });

  test("takes a name from the request only for a wallet", async () => {
    expect((await verify(issued([...asked, ana]), given)).receipt?.signerName).toBe("ana");
    const nameless = issued([...asked, { ...lia(), personal: {} }]);
    expect((await verify(nameless, given)).receipt).toMatchObject({ signerName: null, email: null });
  });

  test("is of the wallet of its last resend", async () => {
    const file = issued([...asked, resent("ana", "new"), await signed("ana", { wallet: "new" })]);
    expect((await verify(file, given)).verdict).toBe("VALID");
    expect((await verify(receiptOf(file.events.toSpliced(2, 1)), given)).signatures).toBe("FAIL");
  });
});

test.each<Variant<((value: Json) => Json) | undefined>>([
  ["changed", undefined],
  ["left out", () => undefined],
  ["null", () => null],
])("the verifiers agree on a well-signed file with a value %s", { timeout: 120_000 }, async (_, change) => {
  const before = [...ordered, resentByMail("lia", "lia@example.org")];
  const after = [groupOpened(1), invited("ana"), lia({ device: es256 }, before)];
  const variants = eachValueChanged([...before, ...after], change).filter(([path]) => /^\/[1-9]\/data/.test(path));
  for (const [path, events] of sample(variants, 16)) await verifyEvents(JSON.parse(JSON.stringify(events)), path);
});
