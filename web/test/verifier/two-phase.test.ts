import { expect, test } from "vitest";
import { about, cancelled, created, DOCUMENT, proven, resent, signed, updated } from "./support/events";
import { idOf, type Json, sha256 } from "./support/files";
import { Forger } from "./support/forger";
import { confirmed, createdWithPhases, intended, later, walletReported } from "./support/two-phase-events";
import { verify } from "./support/verifiers";
import { asking, BY_MAIL, roundCreated, signedByMail, withData } from "./support/walletless-events";

const issuer = new Forger("issuer");
const request = asking({ ana: {}, bia: {}, lia: { ...BY_MAIL, role: "SHAREHOLDER" }, eva: BY_MAIL });
const asked = [createdWithPhases(), request];
const [intent, confirmation, plain] = [await intended("ana"), await confirmed("ana"), await signed("ana")];
const [stopped, declined] = [about("INTENT_STOPPED", "ana"), about("SIGNATURE_DECLINED", "ana")];
const withProof = (changes: object) => withData(confirmation, { proof: { ...confirmation.data.proof, ...changes } });
const [block, another] = [{ number: 1, hash: sha256("block") }, sha256("another")];
const verifyEvents = (events: Json[], label: string) => verify(issuer.issue(events), {}, label);

const STORIES: [expected: object, stories: Record<string, Json[]>][] = [
  [
    { history: "PASS", signatures: "PASS" },
    {
      "as the window opens": [intent, confirmation],
      "just before it closes": [intent, { ...confirmation, at: later(959.999) }],
      "after a stop and a new start": [await intended("ana", { wallet: "bia" }), stopped, intent, confirmation],
      "by a new wallet, after a report": [
        walletReported("ana"),
        resent("ana", "new"),
        await intended("ana", { wallet: "new" }),
        await confirmed("ana", { wallet: "new" }),
      ],
      "by mail, in one step": [signedByMail("eva", asked)],
    },
  ],
  [
    { history: "FAIL" },
    {
      "a plain signature": [intent, plain],
      "no intent": [confirmation],
      "another signer's intent": [await intended("bia"), confirmation],
      "too early": [intent, { ...confirmation, at: later(59.999) }],
      "too late": [intent, { ...confirmation, at: later(960) }],
      "a short wait": [withData(intent, { opensAt: later(59.999) })],
      "another challenge": [intent, await confirmed("ana", { challenge: another })],
      "a stopped intent": [intent, stopped, confirmation],
      "an intent from before a resend": [intent, resent("ana"), confirmation],
      "an intent for an earlier draft": [intent, updated("another"), await confirmed("ana", { documentHash: another })],
      "an intent for another hash": [await intended("ana", { documentHash: another })],
      "an intent for another document": [await intended("ana", { documentId: idOf("another") })],
      "an intent in another role": [await intended("ana", { signerRole: "WITNESS" })],
      "an intent after a decline": [declined, intent],
      "an intent by mail": [await intended("lia")],
      "a stop after the signature": [intent, confirmation, stopped],
      "a report after a cancellation": [cancelled(), walletReported("ana")],
    },
  ],
  [
    { history: "PASS", signatures: "FAIL" },
    {
      "another wallet's intent": [await intended("ana", { wallet: "bia" }), confirmation],
      "another wallet's confirmation": [intent, await confirmed("ana", { wallet: "bia" })],
      "the intent as the confirmation": [intent, withProof({ signature: intent.data.signature })],
      "a plain signature as the confirmation": [intent, withProof({ signature: plain.data.proof.signature })],
      "a plain signature as the intent": [withData(intent, { signature: plain.data.proof.signature }), confirmation],
      "a false intent, and a contract": [await intended("ana", { wallet: "bia" }), withProof({ block })],
    },
  ],
  [
    { history: "PASS", signatures: "UNKNOWN" },
    {
      "a contract's intent, and no node": [withData(intent, { block }), confirmation],
      "a proof of a later release": [await intended("ana", { wallet: "bia" }), proven("ana", { type: "LATER" })],
    },
  ],
  [
    { history: "UNKNOWN" },
    {
      "an intent without its block": [withData(intent, { block: undefined })],
      "a confirmation without its block": [intent, withProof({ block: undefined })],
    },
  ],
];

test.each(STORIES)("two phases give %o", async (expected, stories) => {
  for (const [label, events] of Object.entries(stories)) {
    expect.soft(await verifyEvents([...asked, ...events], label), label).toMatchObject(expected);
  }
});

test("only a document that asks for two phases has them", async () => {
  for (const [label, events, history] of [
    ["an intent", [created(), request, intent], "FAIL"],
    ["a confirmation", [created(), request, confirmation], "FAIL"],
    ["in a round", [withData(roundCreated(), { twoPhase: true }), stopped], "FAIL"],
    ["false", [withData(created(), { twoPhase: false }), request, plain], "PASS"],
    ["null", [withData(created(), { twoPhase: null })], "UNKNOWN"],
  ] as const) {
    expect(await verifyEvents([...events], label), label).toMatchObject({ history });
  }
});

test("a receipt of two phases fails unless the confirmation covers its challenge", async () => {
  for (const [last, verdict] of [
    [confirmation, "VALID"],
    [withProof({ challenge: another }), "INVALID"],
  ]) {
    const { events, keys } = issuer.issue([...asked, intent, last]);
    const receipt = { format: "rubrica-signer-receipt/1", events: events.toSpliced(2, 1), keys };
    expect(await verify(receipt, { keys: issuer.keys, document: DOCUMENT })).toMatchObject({ verdict });
  }
});
