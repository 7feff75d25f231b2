import { expect, test } from "vitest";
import { anchored, cancelled, created, DOCUMENT, fullySigned, requested, updated } from "./support/events";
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
