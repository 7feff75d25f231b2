import { describe, expect, test } from "vitest";
import {
  about,
  anchored,
  cancelled,
  created,
  DOCUMENT,
  event,
  fullySigned,
  proven,
  requested,
  resent,
  signed,
  updated,
  uploadConfirmed,
} from "./support/events";
import { idOf, type Json, sha256 } from "./support/files";
import { Forger } from "./support/forger";
import { eachValueChanged, sample, type Variant } from "./support/mutations";
import { walletReported } from "./support/two-phase-events";
import { verify } from "./support/verifiers";

const issuer = new Forger("issuer");
const verifyEvents = (events: Json[], label?: string) =>
  verify(issuer.issue(events), { keys: issuer.keys, document: DOCUMENT }, label);

const [ana, bia] = [await signed("ana"), await signed("bia")];
const asked = [created(), requested(["ana", "bia"])];
const complete = [...asked, ana, bia, fullySigned(2)];
const [declined, removed, erased, expired] = [
  about("SIGNATURE_DECLINED", "ana"),
  about("SIGNER_REMOVED", "ana"),
  about("SIGNER_ERASED", "ana"),
  about("SIGNATURE_EXPIRED", "ana"),
];
const reminded = event("SIGNERS_REMINDED", { signerIds: [idOf("ana")] });
const everyType = [
  created(),
  uploadConfirmed(),
  updated(),
  requested(["ana", "caio"], true),
  requested(["bia"]),
  about("SIGNER_REMOVED", "caio"),
  reminded,
  expired,
  declined,
  resent("ana"),
  ana,
  bia,
  fullySigned(2),
  anchored(),
  anchored({}, "REANCHORED"),
  about("SIGNER_ERASED", "caio"),
];

test.each<Variant>([
  ["a draft", [created()]],
  ["every type of event", everyType],
  ["a decline", [...asked, bia, declined]],
  ["a second decline", [...asked, declined, declined]],
  ["a removal after a decline", [...asked, declined, removed, bia, fullySigned(1)]],
  ["a request after a signature", [created(), requested(["ana"], true), ana, requested(["bia"]), bia, fullySigned(2)]],
  ["a request of nobody", [created(), requested(["ana"], true), ana, requested([]), fullySigned(1)]],
  ["a resend to another wallet", [...asked, resent("ana", "new"), await signed("ana", { wallet: "new" })]],
  ["a resend back to the first wallet", [...asked, resent("ana", "new"), resent("ana"), ana]],
  ["a resend without a name", [...asked, { ...resent("ana"), personal: {} }]],
  ["an update without a title", [created(), { ...updated(), personal: {} }]],
  ["an erasure that left the name", [...asked, erased]],
  ["an erasure of a removed signer", [...asked, removed, erased]],
  ["an erasure after a cancellation", [...asked, cancelled(), erased]],
  ["a wallet's report after its signature", [...asked, ana, walletReported("ana"), bia, fullySigned(2)]],
  ["a wallet's report between the root and its anchor", [...complete, walletReported("ana"), anchored()]],
  ["a wallet's report after the anchor", [...complete, anchored(), walletReported("ana")]],
  ["a signature after an expiry", [...asked, expired, ana]],
  ["an expiry after a decline", [...asked, declined, expired]],
  ["an expiry after a signature", [...asked, ana, expired]],
  ["an expiry and a reminder of a stranger", [created(), expired, reminded]],
  ["an upload of another hash", [created(), uploadConfirmed("other")]],
  ["a second anchor", [...complete, anchored(), anchored({ blockNumber: 2 })]],
  ["a reanchoring with no anchor", [...complete, anchored({}, "REANCHORED")]],
  ["times that run backwards", [...asked, { ...ana, at: "2020-01-01T00:00:00.000Z" }]],
  ["members that are not known", [...asked, { ...ana, more: 1e21, data: { ...ana.data, more: [0.1] } }]],
])("the rules allow %s", async (_, events) => {
  expect(await verifyEvents(events)).toMatchObject({ history: "PASS", manifest: "PASS", issuer: "PASS" });
});

test.each<Variant>([
  ["1: no creation", [requested(["ana"])]],
  ["1: a second creation", [created(), created()]],
  ["2: a request after completion", [...complete, requested(["caio"])]],
  ["2: a cancellation after completion", [...complete, cancelled()]],
  ["2: a second completion", [...complete, fullySigned(2)]],
  ["2: a reminder after completion", [...complete, reminded]],
  ["2: a signature after a cancellation", [...asked, cancelled(), ana]],
  ["2: a wallet's report after a signature and a cancellation", [...asked, ana, cancelled(), walletReported("ana")]],
  ["3: an update after a signature", [...asked, ana, updated()]],
  ["3: a removal after a signature", [...asked, bia, removed]],
  ["4: an id twice in one request", [created(), requested(["ana", "ana"])]],
  ["4: an id in two requests", [...asked, requested(["ana"])]],
  ["4: a removed id asked again", [...asked, removed, requested(["ana"])]],
  ...[ana, declined, resent("ana"), removed].flatMap((act): Variant[] => [
    [`4: ${act.type} of a stranger`, [created(), act]],
    [`4: ${act.type} of one who signed`, [...asked, ana, act]],
    [`4: ${act.type} of one who was removed`, [...asked, removed, act]],
  ]),
  ["4: an erasure of a stranger", [created(), erased]],
  ["4: a signature after a decline", [...asked, declined, ana]],
  ["4: a signature after a decline and an expiry", [...asked, declined, expired, ana]],
  ["5: another document's id", [...asked, await signed("ana", { documentId: idOf("other") })]],
  ["5: another hash", [...asked, await signed("ana", { documentHash: sha256("other") })]],
  ["5: the hash before an update", [...asked, updated("other"), ana]],
  ["5: another role", [...asked, await signed("ana", { signerRole: "WITNESS" })]],
  ["6: no signers", [created(), fullySigned(0)]],
  ["6: a signature missing", [...asked, ana, fullySigned(1)]],
  ["6: a decline outstanding", [...asked, bia, declined, fullySigned(1)]],
  ["6: more to be asked", [created(), requested(["ana"], true), ana, fullySigned(1)]],
  ["6: a wrong count", [...asked, ana, bia, fullySigned(3)]],
  ["6: a wrong hash", [...asked, ana, bia, fullySigned(2, "other")]],
  ["7: another root", [...complete, anchored({ evidenceRoot: "1".repeat(64) })]],
  ["7: another root when reanchored", [...complete, anchored({ evidenceRoot: "1".repeat(64) }, "REANCHORED")]],
  ["7: an anchor before completion", [...asked, anchored()]],
  ["7: an anchor after a cancellation", [...asked, cancelled(), anchored()]],
])("a well-signed file fails by rule %s", async (_, events) => {
  const expected = { verdict: "INVALID", auditChain: "PASS", receipts: "PASS", history: "FAIL", document: null };
  expect(await verifyEvents(events)).toMatchObject(expected);
});

test.each<Variant>([
  ["an event type", [...asked, event("NOTARISED", {})]],
  ["an event type, first", [event("NOTARISED", {})]],
  ["an event type, after completion", [...complete, event("NOTARISED", {})]],
  ["an event type, before a broken rule", [...asked, event("NOTARISED", {}), fullySigned(0)]],
  ["an event type that objects inherit", [...asked, { ...ana, type: "constructor" }]],
  ["a version", [...asked, { ...ana, v: 2 }]],
  ["a form", [...asked, event("SIGNED", {})]],
  ["a form, after completion", [...complete, event("SIGNATURE_DECLINED", {})]],
])("what is not known leaves the history undecided: %s", async (_, events) => {
  expect(await verifyEvents(events)).toMatchObject({ verdict: "UNKNOWN", history: "UNKNOWN", document: null });
});

describe("a proof", () => {
  const withProof = (changes: object) => proven("ana", { ...ana.data.proof, ...changes });
  const novel = proven("ana", { type: "CERTIFICATE", assertion: "abc" });
  const contract = withProof({ type: "ERC1271", block: { number: 1, hash: sha256("block") } });
  const falseBia = signed("bia", { wallet: "other" });

  test.each<[string, Json[], string]>([
    ["of an unknown type", [novel, bia, fullySigned(2)], "UNKNOWN"],
    ["of an unknown type, beside a false one", [novel, falseBia], "FAIL"],
    ["by a contract, without a node", [contract, bia], "UNKNOWN"],
    ["by another wallet", [falseBia], "FAIL"],
    ["by the wallet before a resend", [resent("ana", "new"), ana], "FAIL"],
    ["under another domain", [signed("ana", { domain: { ...created().data.domain, chainId: 1 } })], "FAIL"],
    ["with a byte too many", [withProof({ signature: `${ana.data.proof.signature}00` })], "FAIL"],
  ])("%s", async (_, events, signatures) => {
    expect(await verifyEvents(await Promise.all([...asked, ...events]))).toMatchObject({ history: "PASS", signatures });
  });
});

test.each<Variant<((value: Json) => Json) | undefined>>([
  ["changed", undefined],
  ["left out", () => undefined],
  ["null", () => null],
  ["empty", () => ""],
])("the verifiers agree on a well-signed file with a value %s", { timeout: 120_000 }, async (_, change) => {
  const variants = eachValueChanged(everyType, change).filter(([path]) => !/\/(commitments|personal|hash)$/.test(path));
  for (const [path, events] of sample(variants, 16)) await verifyEvents(JSON.parse(JSON.stringify(events)), path);
});
