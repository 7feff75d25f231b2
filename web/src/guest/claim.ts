import { remembered } from "../storage";

/** What a person gave to take an envelope over, and the signer that it made of them. */
export interface Claim {
  envelopeId: string;
  signerId: string;
  name: string;
  email: string;
}

const memory = remembered("sessionStorage", "claim");

/** This tab's latest, kept so that it can be corrected. */
export const lastClaim = {
  get: (): Claim | null => JSON.parse(memory.get() ?? "null"),
  set: (claim: Claim | null) => memory.set(claim && JSON.stringify(claim)),
};
