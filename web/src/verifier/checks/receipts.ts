import type { AuditEvent } from "../evidence";
import { type Key, signerOf } from "../keys";
import { type Finding, fail, pass, unknown } from "../report";

/** WebCrypto works on several at once, and a false receipt should not wait for thousands after it. */
const AT_ONCE = 256;

interface Receipts extends Finding {
  signers: Key[];
  /** By `seq`, up to the first false one. */
  holds: Map<number, boolean>;
}

export async function checkReceipts(events: AuditEvent[], keys: Key[]): Promise<Receipts> {
  const sealed = events.flatMap(({ seq, hash, receipt }) => (receipt ? { seq, hash, receipt } : []));
  const [signers, holds] = [new Set<Key>(), new Map<number, boolean>()];
  const found = (finding: Finding) => ({ ...finding, signers: [...signers], holds });
  for (let start = 0; start < sealed.length; start += AT_ONCE) {
    const batch = sealed.slice(start, start + AT_ONCE).map(async ({ seq, hash, receipt }) => ({
      seq,
      signer: await signerOf(receipt, `rubrica-receipt/1:${hash}`, keys),
    }));
    for (const { seq, signer } of await Promise.all(batch)) {
      holds.set(seq, signer !== undefined);
      if (!signer) return found(fail(`the receipt of event ${seq} is false`));
      signers.add(signer);
    }
  }
  const finding = events.length > 0 && sealed.length === events.length ? pass : unknown;
  return found(finding(`${sealed.length} of ${events.length} events have a receipt`));
}
