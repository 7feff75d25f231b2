import useSWR from "swr";
import { apiWith } from "../api";
import { catchUp, untilSeen } from "../chain/clock";
import type { Parties, ReportState } from "./registry";

const PACE_MS = 3000;

/** Follows a report on the chain. */
export function useReport({ owner, forwarder }: Parties) {
  async function read() {
    await catchUp();
    return apiWith().wallets.report(owner, forwarder);
  }
  const query = useSWR(["report", owner, forwarder], read, {
    refreshInterval: paceOf,
    dedupingInterval: 0,
  });
  return {
    query,
    /** Resolves once the step that was just sent is in a block. */
    async movedOn({ step }: ReportState) {
      await untilSeen(async () => (await read()).step !== step);
      await query.mutate();
    },
  };
}

// Outside the hook, since SWR starts its timer again whenever this is another function.
const paceOf = (state: ReportState | undefined) => (state?.step === "DONE" ? 0 : PACE_MS);

export type Report = ReturnType<typeof useReport>;
