import { expect, test } from "vitest";
import type { BrowserKey } from "./support/devices";
import {
  cancelled,
  created,
  DOCUMENT,
  DOCUMENT_ID,
  DOMAIN,
  event,
  fullySigned,
  signed,
  walletOf,
} from "./support/events";
import { idOf, type Json, sha256 } from "./support/files";
import { Forger, rehashed } from "./support/forger";
import { verify } from "./support/verifiers";
import {
  acknowledged,
  asking,
  BY_MAIL,
  reader,
  roundCreated,
  signedByMail,
  withData,
} from "./support/walletless-events";

const issuer = new Forger("issuer");
const asked = [created(), asking({ ana: {}, lia: BY_MAIL })];
let liasKey: BrowserKey;
const keepKey = (_: Json, key: BrowserKey) => {
  liasKey = key;
  return {};
};
const bothSigned = [...asked, await signed("ana"), signedByMail("lia", asked, { proof: keepKey })];
const said = { documentId: DOCUMENT_ID, documentHash: sha256(DOCUMENT), finalHash: sha256("sealed") };

const sealed = (name: string, changes: object = {}) =>
  event("DIGEST_SEALED", {
    signerId: idOf(name),
    seal: "SIGNER",
    byteRangeDigest: sha256("range"),
    cmsHash: sha256("cms").slice(2),
    ...changes,
  });

async function finalized(name: "ana" | "lia", seen = 3) {
  const { seq, hash } = rehashed({ events: bothSigned }).events[seen - 1];
  const [signerId, auditHead] = [idOf(name), { seq, hash }];
  const byKey = liasKey.sign({ format: "rubrica-final/1", ...said, signerId, auditHead });
  const FinalFile = [
    { name: "documentHash", type: "bytes32" },
    { name: "documentId", type: "string" },
    { name: "finalHash", type: "bytes32" },
    { name: "auditHead", type: "bytes32" },
  ];
  const typed: Json = { domain: DOMAIN, primaryType: "FinalFile", types: { FinalFile } };
  const signature =
    name === "ana"
      ? await walletOf(name).signTypedData({ ...typed, message: { ...said, auditHead: `0x${hash}` } })
      : `0x${Buffer.from(byKey, "base64url").toString("hex")}`;
  return event("FINALIZED", { signerId, finalHash: said.finalHash, auditHead, signature, block: null });
}

const [ana, lia] = [await finalized("ana"), await finalized("lia")];
const finalHash = sha256("another");
const both = { signers: [{ finalHash: said.finalHash }, { finalHash: said.finalHash }] };

test.each<[string, Json[], object]>([
  [
    "before and after the root",
    [sealed("ana"), ana, fullySigned(2), sealed("lia"), lia],
    { signatures: "PASS", document: both },
  ],
  ["in the organisation's name", [sealed("ana", { seal: "PLATFORM" })], { history: "PASS" }],
  ["of another hash than a wallet signed", [withData(ana, { finalHash })], { signatures: "FAIL" }],
  ["of another hash than a key signed", [withData(lia, { finalHash })], { signatures: "FAIL" }],
  [
    "by a contract, with no node to ask",
    [withData(ana, { block: { number: 1, hash: finalHash } })],
    { signatures: "UNKNOWN" },
  ],
  ["twice", [ana, ana], { history: "FAIL" }],
  ["after a cancellation", [cancelled(), sealed("ana")], { history: "FAIL" }],
  ["for a stranger", [sealed("rui")], { history: "FAIL" }],
  ["with a head from before the request", [await finalized("ana", 1)], { history: "FAIL" }],
  [
    "with the head of another history",
    [withData(ana, { auditHead: { seq: 3, hash: "0".repeat(64) } })],
    { history: "FAIL" },
  ],
  ["of a kind that is not known", [sealed("ana", { seal: "NOTARY" })], { history: "UNKNOWN" }],
  ["without its block", [withData(ana, { block: undefined })], { history: "UNKNOWN" }],
])("sealing or finalizing %s", async (_, events, expected) => {
  expect(await verify(issuer.issue([...bothSigned, ...events]))).toMatchObject(expected);
});

test("nobody seals or finalizes before signing, or in a round", async () => {
  const inRound = [roundCreated(), acknowledged("ana"), sealed("ana", { signerId: reader("ana").id })];
  for (const events of [[...asked, sealed("ana")], [...asked, await finalized("ana", 2)], inRound]) {
    expect(await verify(issuer.issue(events))).toMatchObject({ history: "FAIL" });
  }
});
