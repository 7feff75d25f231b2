import {
  either,
  flag,
  flagOrAbsent,
  listOf,
  nothing,
  nullable,
  oneOf,
  optional,
  shape,
  smallCount,
  time,
  uuid,
  wallet,
} from "../form";
import { role } from "../proofs/typed-data";
import { joinGroup, leaveGroup } from "./order";
import { addParty, askAgain, openParty, rule, step } from "./state";

const anyInvitee = { id: uuid, role, order: optional(smallCount) };
const invitee = either(
  shape({ ...anyInvitee, method: oneOf("WALLET"), userId: uuid, walletAddress: wallet }),
  shape({ ...anyInvitee, method: oneOf("EMAIL"), userId: nothing, walletAddress: nothing }),
);
export const request = shape({ signers: listOf(invitee), expiresAt: time, more: flag });
export const resend = shape({
  signerId: uuid,
  walletAddress: nullable(wallet),
  expiresAt: time,
  walletReplaced: flagOrAbsent,
});
const aboutSigner = shape({ signerId: uuid });

export const requested = step(request, (history, { signers, more }, event) => {
  for (const signer of signers) joinGroup(history, addParty(history, signer, event));
  history.moreToBeAsked = more;
});

export const declined = step(aboutSigner, (history, { signerId }) => {
  openParty(history, signerId).state = { status: "DECLINED" };
});

export const resent = step(resend, (history, { signerId, walletAddress }, event) => {
  const party = openParty(history, signerId);
  const byMail = party.method === "EMAIL";
  rule(byMail === (walletAddress === null), "it changes the signer's method");
  party.walletReplaced ||= party.walletAddress !== walletAddress;
  // The commitment, since the value may be withheld or erased.
  party.addressReplaced ||= byMail && event.commitments.has(`${signerId}.formerEmail`);
  party.walletAddress = walletAddress;
  party.intent = undefined;
  askAgain(party, event);
});

export const removed = step(aboutSigner, (history, { signerId }) => {
  rule(history.signatures === 0 || history.kind === "ACKNOWLEDGEMENT", "it removes a signer after someone has signed");
  const party = openParty(history, signerId);
  party.state = { status: "REMOVED" };
  leaveGroup(history, party);
});

export const erased = step(aboutSigner, (history, { signerId }) => {
  const party = history.parties.get(signerId);
  rule(party, "it names a signer who was never asked");
  party.name = null;
});

export const expired = step(aboutSigner);

export const reminded = step(shape({ signerIds: listOf(uuid) }));
