import { useEffect, useMemo, useState } from "react";
import type { Schema } from "../../client";
import { remembered } from "../../storage";
import type { SigningRequest } from "../request";

type Ending = "stopped" | "lapsed";

/**
 * What became of the last intent that this browser saw. The API shows only a live one, so its closing time is kept
 * here, and then how it ended.
 */
export function useEnding({ api, path }: SigningRequest, intent: Schema<"Window"> | undefined): Ending | undefined {
  const { companyId, documentId, signerId } = path;
  const memory = useMemo(() => remembered("localStorage", `intent:${signerId}`), [signerId]);
  const [ending, setEnding] = useState<Ending>();
  const closesAt = intent?.closesAt;
  // biome-ignore lint/correctness/useExhaustiveDependencies: any client of this signer will do
  useEffect(() => {
    if (closesAt) memory.set(closesAt);
    const last = memory.get();
    const known = last === "stopped" || last === "lapsed";
    setEnding(known ? last : undefined);
    if (closesAt || !last || known) return;

    let current = true;
    // A new intent's timestamp is the service's clock. Without an answer, the page just offers the first step.
    api.signers.typedData({ companyId, documentId, signerId }).then(
      ({ message }) => {
        if (!current) return;
        const found = message.timestamp >= Math.floor(Date.parse(last) / 1000) ? "lapsed" : "stopped";
        memory.set(found);
        setEnding(found);
      },
      () => {},
    );
    return () => {
      current = false;
    };
  }, [closesAt, memory, companyId, documentId, signerId]);
  return closesAt ? undefined : ending;
}
