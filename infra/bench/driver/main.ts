import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { chart } from "./report/chart.ts";
import { resultsIn, withBlock, withFindings } from "./report/page.ts";
import { type Row, seconds, verdict, whole } from "./report/row.ts";
import { findPrograms } from "./rig/programs.ts";
import { Rig, type RigOptions } from "./rig/rig.ts";
import type { Findings, Scenario } from "./scenario.ts";
import { burst } from "./scenarios/burst.ts";
import { cold } from "./scenarios/cold.ts";
import { cost } from "./scenarios/cost.ts";
import { crowd } from "./scenarios/crowd.ts";
import { latency } from "./scenarios/latency.ts";
import { memory } from "./scenarios/memory.ts";
import { parity } from "./scenarios/parity.ts";
import { recoveries } from "./scenarios/recoveries.ts";
import { round } from "./scenarios/round.ts";
import { signers } from "./scenarios/signers.ts";
import { table } from "./scenarios/table.ts";
import { warm } from "./scenarios/warm.ts";
import { FULL, QUICK } from "./sizes.ts";

const SCENARIOS: Record<string, Scenario> = {
  parity,
  cold,
  warm,
  memory,
  signers,
  recoveries,
  latency,
  burst: burst(1),
  lanes: burst(4),
  table,
  crowd,
  round,
  cost,
};
const NAMES = Object.keys(SCENARIOS);
const DOCS = join(import.meta.dirname, "../../../docs");
const USAGE = `Usage: npm run bench -- [--quick | --write] [--only NAME,...]\nScenarios: ${NAMES.join(", ")}`;

function options() {
  const flag = { type: "boolean" } as const;
  const { values } = parseArgs({ options: { quick: flag, write: flag, help: flag, only: { type: "string" } } });
  const only = values.only?.split(",").map((name) => name.trim()) ?? NAMES;
  const unknown = only.find((name) => !NAMES.includes(name));
  if (unknown !== undefined) throw new Error(`there is no scenario "${unknown}"\n${USAGE}`);
  if (values.quick && values.write) throw new Error("--write takes only a run at full size, so not --quick");
  // No comparison means anything unless the baseline does the same work.
  return { ...values, only: ["parity", ...only] };
}

function print(row: Row): void {
  const { what, rust, node, emulators, goal } = row;
  const parts = [node ? `Rust ${rust}, Node ${node}` : rust, emulators && `emulators ${emulators}`];
  const judged = [goal && `goal ${goal}`, verdict(row).replace("**missed**", "MISSED")].filter(Boolean).join(": ");
  console.log(`  ${what}\n      ${[...parts, judged].filter(Boolean).join("; ")}`);
}

function write(found: Map<string, Findings>, load: number): void {
  const machine =
    `Last written on ${new Date().toISOString().slice(0, 10)}, on ${availableParallelism()} cores of ` +
    `${cpus()[0]?.model} with ${whole(totalmem() / 2 ** 30)} GB, Linux and Node ${process.versions.node}. ` +
    `The load average before the run was ${load.toFixed(1)}.`;
  const file = join(DOCS, "performance.md");
  const page = withBlock(withFindings(readFileSync(file, "utf8"), NAMES, found), "machine", machine);
  writeFileSync(file, page);
  mkdirSync(join(DOCS, "images"), { recursive: true });
  writeFileSync(join(DOCS, "images/performance.svg"), chart(resultsIn(page)));
}

/** Whether every answer was right. A scenario that fails leaves its logs, and does not stop the others. */
async function main(): Promise<boolean> {
  const chosen = options();
  if (chosen.help) {
    console.log(USAGE);
    return true;
  }
  const [load = 0] = loadavg();
  const scratch = mkdtempSync(join(tmpdir(), "rubrica-bench-"));
  let failed = false;
  process.on("exit", () => failed || rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
  const programs = await findPrograms(scratch);
  const found = new Map<string, Findings>();
  for (const [name, scenario] of Object.entries(SCENARIOS).filter(([name]) => chosen.only.includes(name))) {
    const started = performance.now();
    const rigs: Rig[] = [];
    const rig = async (options: RigOptions = {}) => {
      const made = await Rig.start(programs, scratch, options);
      rigs.push(made);
      return made;
    };
    try {
      const findings = await scenario({ sizes: chosen.quick ? QUICK : FULL, programs, rig });
      found.set(name, findings);
      console.log(`\n${name} (${seconds(performance.now() - started)})`);
      findings.rows.forEach(print);
      if (findings.block) console.log(`\n${findings.block}`);
    } catch (error) {
      failed = true;
      console.error(`\n${name} FAILED; the logs are in ${scratch}\n`, error);
      if (name === "parity") return false;
    } finally {
      await Promise.all(rigs.map((made) => made.stop()));
    }
  }
  const judged = [...found.values()].flatMap(({ rows }) => rows).filter(({ met }) => met !== undefined);
  const tally = `${judged.filter(({ met }) => met).length} of ${judged.length} goals met`;
  console.log(`\n${tally}${chosen.quick ? ", at sizes too small to judge by" : ""}, in ${seconds(performance.now())}.`);
  if (chosen.write) write(found, load);
  return !failed;
}

process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
// Exiting, unlike dying of the signal, ends the processes that we started.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(130));
const right = await main().catch((error) => console.error(error instanceof Error ? error.message : error));
process.exit(right ? 0 : 1);
