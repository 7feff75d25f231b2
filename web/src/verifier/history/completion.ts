import { count, digest, hash, shape, smallCount, time } from "../form";
import { activeParties, rule, step } from "./state";

export const fullySigned = step(shape({ documentHash: hash, signatures: smallCount }), (history, data, event) => {
  const { signatures } = history;
  rule(signatures > 0, "nobody has signed");
  rule(signatures === activeParties(history).length, "not everyone has signed");
  rule(!history.moreToBeAsked, "more signers were still to be asked");
  rule(data.documentHash === history.documentHash, "it names another hash");
  rule(data.signatures === signatures, "it miscounts the signatures");
  history.closed = true;
  history.evidenceRoot = event.hash;
});

const anchoring = shape({ evidenceRoot: digest, txHash: hash, blockNumber: count, blockHash: hash, anchoredAt: time });

export const anchored = step(anchoring, (history, { evidenceRoot, blockNumber }, event) => {
  rule(evidenceRoot === history.evidenceRoot, "what it anchors is not the evidence root");
  history.anchor = { blockNumber, source: event.data };
});
