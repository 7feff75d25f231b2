import { describe, expect, test } from "vitest";
import { anchored, cancelled, created, DOCUMENT, fullySigned, requested, signed, updated } from "./support/events";
import { idOf, type Json, sha256 } from "./support/files";
import { Forger } from "./support/forger";
import { eachValueChanged, sample, type Variant } from "./support/mutations";
import { verify } from "./support/verifiers";
import {
  aboutReader,
  acknowledged,
  expected,
  groupOpened,
  largeRound,
  roundClosed,
  roundCreated,
  withData,
} from "./support/walletless-events";

const issuer = new Forger("issuer");
const given = { keys: issuer.keys, document: DOCUMENT };
const verifyEvents = (events: Json[], label?: string) => verify(issuer.issue(events), given, label);

const [ana, bia, removed] = [acknowledged("ana"), acknowledged("bia"), aboutReader("SIGNER_REMOVED", "bia")];
const open = [roundCreated(), expected("ana", "bia")];
const closed = [...open, ana, roundClosed(1)];

test.each<[string, Json[], string[]]>([
  ["a closing with readers missing", [...closed, anchored()], ["ana SIGNED", "bia PENDING"]],
  ["a reader who was not expected", [roundCreated(), ana, roundClosed(1)], ["ana SIGNED"]],
  ["a removal after another's acknowledgement", [...open, ana, removed], ["ana SIGNED"]],
  ["a removed reader who is expected again", [...open, removed, expected("bia")], ["ana PENDING", "bia PENDING"]],
  ["a removed reader who acknowledges", [...open, removed, bia], ["ana PENDING", "bia SIGNED"]],
  ["a reader with a new name", [...open, acknowledged("ana", "Ana Lima")], ["Ana Lima SIGNED", "bia PENDING"]],
  [
    "expecting one who has read",
    [roundCreated(), acknowledged("ana", "Ana Lima"), expected("ana")],
    ["Ana Lima SIGNED"],
  ],
  ["an erasure after the closing", [...closed, aboutReader("SIGNER_ERASED", "ana")], ["null SIGNED", "bia PENDING"]],
])("the rules allow %s", async (_, events, readers) => {
  const { document, ...result } = await verifyEvents(events);
  expect(result).toMatchObject({ verdict: "UNKNOWN", history: "PASS", manifest: "PASS" });
  expect(document?.signers.map(({ signerName, status }) => `${signerName} ${status}`)).toEqual(readers);
});

test.each<Variant>([
  ["a second acknowledgement", [...open, ana, ana]],
  ["a second one under another id", [...open, ana, withData(ana, { signerId: idOf("twin") })]],
  ["one in another's place", [...open, withData(ana, { userId: idOf("bia") })]],
  [
    "a reader expected under another id",
    [roundCreated(), withData(expected(), { readers: [{ id: idOf("a"), userId: idOf("a") }] })],
  ],
  ["an acknowledgement of another text", [...open, withData(ana, { documentHash: sha256("other") })]],
  ["an update after an acknowledgement", [...open, ana, updated()]],
  ["the removal of one who acknowledged", [...open, bia, removed]],
  ["an acknowledgement after the closing", [...closed, bia]],
  ["an acknowledgement after a cancellation", [...open, cancelled(), ana]],
  ["an empty closing", [...open, roundClosed(0)]],
  ["a wrong count", [...open, ana, roundClosed(2)]],
  ["a closing of another text", [...open, ana, roundClosed(1, "other")]],
  ["an anchor before the closing", [...open, ana, anchored()]],
  ["a request in a round", [roundCreated(), requested(["ana"])]],
  ["a group in a round", [roundCreated(), groupOpened(1)]],
  ["a round that is fully signed", [roundCreated(), ana, fullySigned(1)]],
  ["readers of a contract", [created(), expected("ana")]],
  ["an acknowledgement of a contract", [created(), ana]],
])("a well-signed file fails for %s", async (_, events) => {
  expect(await verifyEvents(events)).toMatchObject({ receipts: "PASS", history: "FAIL", document: null });
});

test("an acknowledgement is as good as its receipt", async () => {
  const file = issuer.issue([...open, ana, bia]);
  const withReceipt = (receipt: Json) =>
    verify(issuer.seal({ ...file, events: file.events.with(2, { ...file.events[2], receipt }) }), given);
  expect(await withReceipt(null)).toMatchObject({
    signatures: "UNKNOWN",
    document: { signers: [{ result: "UNKNOWN" }, { result: "PASS" }] },
  });
  expect(await withReceipt(file.events[3].receipt)).toMatchObject({ signatures: "FAIL", document: null });
});

test.each([{ acknowledgements: 2 }, { acknowledgements: undefined }, { signatures: [{}] }])(
  "a summary fails with %o",
  async (changes) => {
    const file = issuer.issue(closed);
    expect((await verify(issuer.seal({ ...file, summary: { ...file.summary, ...changes } }))).manifest).toBe("FAIL");
  },
);

test("the verifiers agree on a well-signed round with a value changed or left out", { timeout: 60_000 }, async () => {
  const variants = [...eachValueChanged(closed), ...eachValueChanged(closed, () => undefined)];
  const inData = variants.filter(([path]) => /^\/\d\/data/.test(path));
  for (const [path, events] of sample(inData, 16)) await verifyEvents(JSON.parse(JSON.stringify(events)), path);
});

test("a false receipt is found late in a long round", { timeout: 60_000 }, async () => {
  const file = issuer.issue(largeRound(600));
  expect(await verify(file, given)).toMatchObject({ signatures: "PASS", completion: "PASS", manifest: "PASS" });
  file.events[590].receipt = file.events[0].receipt;
  expect(await verify(issuer.seal(file), given)).toMatchObject({ signatures: "FAIL", receipts: "FAIL" });
});

const signature = await signed("ana");

describe("a reader's receipt", () => {
  const receiptOf = (events: Json[], format = "rubrica-reader-receipt/1") => ({ format, events, keys: [issuer.jwk] });
  const issued = (events: Json[]) => receiptOf(issuer.issue(events).events);
  const [first, asked, own, another] = issuer.issue([...open, ana, bia]).events;
  const whole = receiptOf([first, own]);
  const ofSigner = issued([created(), requested(["ana"]), signature]);

  test.each<Variant>([
    ["by itself", whole],
    ["in the answer of its route", { data: whole }],
  ])("is valid %s", async (_, file) => {
    const receipt = { proof: "ACKNOWLEDGEMENT", signerName: "ana", signedAt: own.at };
    expect(await verify(file, given)).toMatchObject({ verdict: "VALID", receipt });
  });

  test("is of the text that was acknowledged, and not of the first draft", async () => {
    const file = issued([withData(roundCreated(), { documentHash: sha256("draft") }), ana]);
    expect(await verify(file, given)).toMatchObject({ verdict: "VALID" });
    expect(await verify(file, { ...given, document: "draft" })).toMatchObject({ file: "FAIL" });
  });

  test.each<Variant>([
    ["no events", receiptOf([])],
    ["no creation", receiptOf([own])],
    ["its events out of order", receiptOf([own, first])],
    ["an event in between", receiptOf([first, asked, own])],
    ["a second acknowledgement", receiptOf([first, own, another])],
    ["a request in place of the acknowledgement", receiptOf([first, asked])],
    ["a changed time", receiptOf([first, { ...own, at: "2026-01-19T14:30:00.000Z" }])],
    ["a changed name", JSON.parse(JSON.stringify(whole).replaceAll('"ana"', '"eva"'))],
    ["another's name", receiptOf([first, { ...own, personal: another.personal }])],
    ["another's receipt", receiptOf([first, { ...own, receipt: another.receipt }])],
    ["a contract's creation", issued([created(), ana])],
    ["another round's creation", issued([{ ...roundCreated(), documentId: idOf("other") }, ana])],
    ["another reader id", issued([roundCreated(), withData(ana, { signerId: idOf("twin") })])],
    ["another member's id", issued([roundCreated(), withData(ana, { userId: idOf("bia") })])],
    ["a signer's format", receiptOf(whole.events, "rubrica-signer-receipt/1")],
    ["a signer's events", ofSigner],
  ])("says nothing with %s", async (_, file) => {
    expect(await verify(file, given)).toMatchObject({ verdict: "INVALID", signatures: "FAIL", receipt: null });
  });

  test("holds only under its issuer's keys, and with both events' receipts", async () => {
    const { keys } = new Forger("other");
    expect(await verify(whole, { ...given, keys })).toMatchObject({ issuer: "FAIL", receipt: null });
    expect(await verify(whole)).toMatchObject({ verdict: "UNKNOWN", issuer: "UNKNOWN", file: "SKIPPED" });
    for (const [events, expected] of [
      [[first, { ...own, receipt: undefined }], { verdict: "UNKNOWN", signatures: "UNKNOWN" }],
      [[{ ...first, receipt: undefined }, own], { verdict: "UNKNOWN", signatures: "PASS" }],
      [[{ ...first, receipt: own.receipt }, own], { verdict: "INVALID", signatures: "PASS", receipt: null }],
    ] as const) {
      expect(await verify(receiptOf([...events]), given)).toMatchObject(expected);
    }
  });

  test.each<[string, Json[]]>([
    ["version", [roundCreated(), { ...ana, v: 2 }]],
    ["kind of document", [withData(created(), { kind: "POLL" }), ana]],
    ["third event", [roundCreated(), ana, { ...ana, type: "DOCUMENT_NOTARISED" }]],
  ])("is undecided, in either format and order, with a %s that is not known", async (_, events) => {
    const file = issued(events);
    const others = [receiptOf(file.events, "rubrica-signer-receipt/1"), receiptOf(file.events.toReversed())];
    for (const variant of [file, ...others]) {
      expect(await verify(variant, given)).toMatchObject({ verdict: "UNKNOWN", signatures: "UNKNOWN", receipt: null });
    }
  });

  test("is unreadable in a format that is not known", async () => {
    expect(await verify(receiptOf(whole.events, "rubrica-reader-receipt/2"))).toEqual({ verdict: "UNREADABLE" });
  });

  test("is read alike when well signed with a value changed or left out", { timeout: 60_000 }, async () => {
    const events = [roundCreated(), ana];
    const variants = [...eachValueChanged(events), ...eachValueChanged(events, () => undefined)];
    for (const [path, changed] of variants.filter(([path]) => /^\/\d\/(data|at|documentId)/.test(path))) {
      await verify(issued(JSON.parse(JSON.stringify(changed))), given, path);
    }
  });
});
