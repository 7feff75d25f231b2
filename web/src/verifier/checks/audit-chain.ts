import type { AuditEvent } from "../evidence";
import { hashOf, hashWithout } from "../hash";
import { type Finding, fail, pass } from "../report";

export function checkAuditChain(events: AuditEvent[], end: { head: string; eventCount: number }): Finding {
  let previous: AuditEvent | undefined;
  for (const [index, event] of events.entries()) {
    const flaw = flawOf(event, previous);
    if (flaw) return fail(`event ${index + 1}: ${flaw}`);
    previous = event;
  }
  if (previous?.hash !== end.head || previous.seq !== end.eventCount) {
    return fail("the events do not end where the manifest says");
  }
  return pass(`${events.length} events, unbroken`);
}

function flawOf(event: AuditEvent, previous: AuditEvent | undefined): string | undefined {
  if (event.seq !== (previous?.seq ?? 0) + 1) return `it is numbered ${event.seq}`;
  if (event.prevHash !== (previous?.hash ?? null)) return "it does not link to the one before";
  if (previous && event.documentId !== previous.documentId) return "it is another document's";
  return flawOfContents(event);
}

export const keepsItsHash = ({ hash, source }: AuditEvent) =>
  hash === hashWithout(source, "hash", "personal", "receipt");

export function flawOfContents(event: AuditEvent): string | undefined {
  if (!keepsItsHash(event)) return "its hash is wrong";
  for (const [name, opening] of event.personal) {
    if (event.commitments.get(name) !== hashOf(opening)) return "a personal value was changed";
  }
  return undefined;
}
