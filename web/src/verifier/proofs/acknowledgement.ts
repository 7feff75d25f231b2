import { count, shape, text } from "../form";
import { fail, pass, unknown } from "../report";
import type { Proof } from "./proof";

export const acknowledgementForm = shape({ seq: count, nonce: text });

/** An acknowledgement has no proof but the receipt of its event. */
export function acknowledgement({ seq }: { seq: number }): Proof {
  return {
    kind: "ACKNOWLEDGEMENT",
    async check({ receipts }) {
      const holds = receipts?.get(seq);
      if (holds === undefined) return unknown(`the acknowledgement in event ${seq} has no receipt to rely on`);
      return holds
        ? pass("the issuer vouches for it")
        : fail(`the acknowledgement in event ${seq} has a false receipt`);
    },
  };
}
