import { digest, hash, oneOf, shape, uuid } from "../form";
import { finalFile } from "../proofs/final-file";
import { type History, type Party, requireSeen, rule, step } from "./state";

function signedParty(history: History, id: string): Party {
  const party = history.parties.get(id);
  rule(party?.state.status === "SIGNED", "it names a signer who had not signed");
  return party;
}

const sealing = shape({ signerId: uuid, seal: oneOf("SIGNER", "PLATFORM"), byteRangeDigest: hash, cmsHash: digest });

export const digestSealed = step(sealing, (history, { signerId }) => signedParty(history, signerId));

export const finalized = step(finalFile, (history, file) => {
  const party = signedParty(history, file.signerId);
  rule(!party.finalFile, "the signer had already named a final file");
  requireSeen(history, party, file.auditHead);
  party.finalFile = file;
});
