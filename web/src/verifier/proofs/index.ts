import { type Form, shape, text } from "../form";
import { unknown } from "../report";
import { acknowledgement, acknowledgementForm } from "./acknowledgement";
import { eip712 } from "./eip712";
import { erc1271 } from "./erc1271";
import { byMail } from "./payload";
import type { Proof } from "./proof";
import { twoPhase } from "./two-phase";

export type { Proof };

const TYPES = new Map<string, Form<Proof>>([
  ["EIP712", eip712],
  ["ERC1271", erc1271],
  ["TWO_PHASE", twoPhase],
  ["EMAIL_CODE", byMail],
  ["PASSKEY", byMail],
  ["ACKNOWLEDGEMENT", (value, place) => acknowledgement(acknowledgementForm(value, place))],
]);

const OF_ANOTHER_TYPE: Proof = {
  kind: "UNKNOWN",
  check: async () => unknown("this verifier does not know the proof's type"),
};

export const readProof: Form<Proof> = (value, place) => {
  const { type } = shape({ type: text })(value, place);
  return TYPES.get(type)?.(value, place) ?? OF_ANOTHER_TYPE;
};
