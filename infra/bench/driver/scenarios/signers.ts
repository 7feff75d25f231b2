// How `sign`, `status` and `verify` grow with the number of a document's signers.

import { at } from "../lists.ts";
import { type Cost, callsIn, counted, interleave } from "../measure.ts";
import { lightMemory, mb, ms, type Row, SAME, series, tenTimes, times } from "../report/row.ts";
import { Company, type Doc, sign } from "../rig/company.ts";
import { SIDES } from "../rig/programs.ts";
import type { Scenario } from "../scenario.ts";
import type { Sizes } from "../sizes.ts";
import { sameCalls } from "./same-calls.ts";
import { supply } from "./supply.ts";

/** Of the signatures that fill the documents, the baseline gets this many, to warm its compiler. */
const BASELINE_WARM_UP = 200;

const cpu = (costs: Cost[]) => costs.map((cost) => cost.cpu);
const columns = (rust: Cost[], node?: Cost[]) => ({
  rust: series(cpu(rust), "ms"),
  node: node && series(cpu(node), "ms"),
  emulators: series(
    rust.map((cost) => cost.emulators),
    "ms",
  ),
});

/** Gives one complete document of each size. The measured signatures come late, when the log is at its longest. */
async function signing(company: Company, { signers, signBySize }: Sizes): Promise<[Doc[], Row[]]> {
  const { rig } = company;
  const people = await company.people(at(signers, -1));
  const measured = 2 * callsIn(signBySize) + 1;
  const supplies = [];
  let filled = 0;
  for (const size of signers) {
    const made = await supply(company, people.slice(0, size), measured);
    supplies.push(made);
    while (made.waiting.length > measured) {
      await sign(rig.pool("sign", ++filled <= 2 * BASELINE_WARM_UP && filled % 2 ? "node" : "rust"), made.next());
    }
  }
  const contenders = supplies.flatMap(({ next }) =>
    SIDES.map((side) => ({ rig, pool: rig.pool("sign", side), run: () => sign(rig.pool("sign", side), next()) })),
  );
  const costs = await interleave(contenders, signBySize);
  const [rust, node] = [costs.filter((_, index) => index % 2 === 0), costs.filter((_, index) => index % 2 === 1)];
  const tallies = [];
  for (const { next } of supplies)
    tallies.push(await rig.meter.during(() => sign(rig.pool("sign", "rust", true), next())));
  const docs = supplies.map((made) => at(made.docs, 0));
  for (const doc of docs) await sign(rig.pool("sign"), at(doc.signatures, -1));

  const spread = Math.max(...cpu(rust)) / Math.min(...cpu(rust));
  const rows = [
    {
      what: `CPU for \`sign\` with ${series(signers)} signers (${counted(signBySize)})`,
      ...columns(rust, node),
      goal: "the same",
      met: spread <= SAME,
      margin: times(spread),
    },
    sameCalls(tallies),
  ];
  return [docs, rows];
}

export const signers: Scenario = async (bench) => {
  const { signers: sizes, readBySize: plan } = bench.sizes;
  const rig = await bench.rig();
  const company = await Company.found(rig);
  const [docs, rows] = await signing(company, bench.sizes);
  rig.triggers.set({ dispatch: "run", anchor: "run" });
  await rig.triggers.reach("ANCHORED", docs);
  await rig.triggers.settle();

  const status = rig.pool("status");
  const statuses = await interleave(
    docs.map((doc) => ({ rig, pool: status, run: () => company.fullySigned(doc, status) })),
    plan,
  );
  const verifiers = SIDES.map((side) => rig.pool("verify", side));
  const verifications = await interleave(
    verifiers.flatMap((pool) => docs.map((doc) => ({ rig, pool, run: () => company.valid(doc, pool) }))),
    plan,
  );
  const [rust, node] = [verifications.slice(0, docs.length), verifications.slice(docs.length)];

  const growth = (name: string, costs: Cost[], baseline?: Cost[]): Row => {
    const [grew, larger] = [at(costs, -1).cpu / at(costs, -2).cpu, at(sizes, -1) / at(sizes, -2)];
    return {
      what: `CPU for \`${name}\` with ${series(sizes)} signers (${counted(plan)})`,
      ...columns(costs, baseline),
      goal: "linear at worst",
      met: grew <= larger * SAME,
      margin: `${times(grew)} for ${times(larger)}`,
    };
  };
  const largest = series(sizes.slice(-1));
  const [rustPeak, nodePeak] = [at(verifiers, 0).peakMb(), at(verifiers, 1).peakMb()];
  rows.push(
    growth("status", statuses),
    growth("verify", rust, node),
    {
      what: `CPU to verify ${largest} signatures (${counted(plan)})`,
      ...tenTimes(at(rust, -1).cpu, at(node, -1).cpu),
      emulators: ms(at(rust, -1).emulators),
    },
    { what: `Peak memory to verify ${largest} signatures`, ...lightMemory(rustPeak, nodePeak), node: mb(nodePeak) },
    {
      what: `Peak memory of \`status\` / \`request-signers\` with ${largest} signers`,
      rust: series([status.peakMb(), rig.pool("request-signers").peakMb()], "MB"),
    },
  );
  return { rows };
};
