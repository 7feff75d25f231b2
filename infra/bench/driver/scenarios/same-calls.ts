import { type Row, sameCounts, series } from "../report/row.ts";
import { callsTo, type Tally } from "../rig/usage.ts";

/** The row that holds one call, tallied at each size, to the same calls and the same items read. */
export function sameCalls(tallies: Tally[], what = "Its calls, and the items that it reads"): Row {
  const [calls, items] = [tallies.map((tally) => callsTo(tally)), tallies.map((tally) => tally.itemsRead ?? 0)];
  return {
    what,
    rust: `${series(calls, "calls")}, ${series(items, "items")}`,
    goal: "the same",
    met: sameCounts(calls) && sameCounts(items),
  };
}
