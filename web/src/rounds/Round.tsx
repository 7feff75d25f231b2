import { useState } from "react";
import { AuditTrail } from "../admin/document/AuditTrail";
import type { Managed } from "../admin/document/managed";
import type { Schema } from "../client";
import { useCompanyTexts } from "../i18n/company";
import { Button } from "../ui/Button";
import { Completion } from "./Completion";
import { ReaderList } from "./ReaderList";

/** What a round has on its page in place of signers. */
export function Round({ managed, round }: { managed: Managed; round: Schema<"Completion"> }) {
  const { rounds: t } = useCompanyTexts();
  // On request, since each page of the trail has the service check a chain of perhaps thousands of events.
  const [trail, setTrail] = useState(false);
  return (
    <>
      <Completion managed={managed} round={round} />
      <ReaderList managed={managed} />
      <Button aria-expanded={trail} onClick={() => setTrail(!trail)}>
        {trail ? t.hideTrail : t.showTrail}
      </Button>
      {trail && <AuditTrail managed={managed} />}
    </>
  );
}
