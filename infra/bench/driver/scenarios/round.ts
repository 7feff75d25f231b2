// A whole staff acknowledges one document: what each of them costs, and the calls that have to read them all.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { at } from "../lists.ts";
import { callsIn, counted, interleave, type Plan } from "../measure.ts";
import { mb, type Row, SAME, seconds, series, times, whole } from "../report/row.ts";
import { Company } from "../rig/company.ts";
import { call } from "../rig/gateway.ts";
import { Pool } from "../rig/pool.ts";
import type { Rig } from "../rig/rig.ts";
import { importStaff, Round } from "../rig/round.ts";
import type { Scenario } from "../scenario.ts";
import { sameCalls } from "./same-calls.ts";

/** The gateway's patience. */
const LIMIT_MS = 29_000;
const SMALL = 10;
/** The pace of those who acknowledge during a read, and how many of them are kept back for it. */
const PAUSE_MS = 200;
const LATECOMERS = 0.03;
const SAMPLE = join(import.meta.dirname, "../../../../cli/assets/sample.pdf");

/** One call to a process of its own, so that the peak of memory is this call's. `work` may tell a file's size. */
async function timed(rig: Rig, name: string, what: string, work: (pool: Pool) => Promise<unknown>): Promise<Row> {
  const pool = new Pool(rig.program(name, "rust"));
  try {
    const [emulators, started] = [rig.emulatorCpuMs(), performance.now()];
    const result = await work(pool);
    const elapsed = performance.now() - started;
    const size = result instanceof Buffer ? `, a file of ${mb(result.length / 2 ** 20)}` : "";
    return {
      what,
      rust: `${seconds(elapsed)}; CPU ${seconds(pool.cpuMs())}, peak ${mb(pool.peakMb())}${size}`,
      emulators: seconds(rig.emulatorCpuMs() - emulators),
      goal: "within 29 s",
      met: elapsed <= LIMIT_MS,
    };
  } finally {
    await pool.stop();
  }
}

/** Has members acknowledge at a steady pace for as long as `work` runs, or until none is left. */
async function amidAcknowledgements<T>(round: Round, until: number, work: () => Promise<T>): Promise<T> {
  let done = false;
  const arrivals = async () => {
    while (!done && round.taken < until) await Promise.all([round.acknowledge(), sleep(PAUSE_MS)]);
  };
  const ended = () => {
    done = true;
  };
  return (await Promise.all([work().finally(ended), arrivals()]))[0];
}

/** Compares the last acknowledgements of `large` with those of rounds of ten, and each reader's receipt likewise. */
async function costs(large: Round, openSmall: () => Promise<Round>, size: number, plan: Plan): Promise<Row[]> {
  const { rig } = large.company;
  let small = await openSmall();
  const renew = async () => {
    small = await openSmall();
  };
  const pool = rig.pool("rounds");
  const cpu = (
    await interleave(
      [
        { rig, pool, prepare: renew, run: () => small.acknowledge() },
        { rig, pool, run: () => large.acknowledge() },
      ],
      plan,
    )
  ).map((cost) => cost.cpu);
  const tallies = [];
  for (const round of [small, large]) {
    const withReceipt = async () => {
      const request = await round.acknowledge(rig.pool("rounds", "rust", true));
      const { events } = await call<{ events: unknown[] }>(rig.pool("evidence", "rust", true), request);
      assert.equal(events.length, 2);
    };
    // The first call of a process also fetches the receipt key.
    await withReceipt();
    tallies.push(await rig.meter.during(withReceipt));
  }
  const spread = Math.max(...cpu) / Math.min(...cpu);
  return [
    {
      what: `CPU to acknowledge in a round of ${series([SMALL, size])} (${counted(plan)})`,
      rust: series(cpu, "ms"),
      goal: "the same",
      met: spread <= SAME,
      margin: times(spread),
    },
    sameCalls(tallies, "Its calls, and the items that it reads, with those of saving the reader's receipt"),
  ];
}

/** `rubrica verify` must find the file `VALID`, with `size` readers who passed. */
async function verifyOffline(rig: Rig, rubrica: string, what: string, bytes: Buffer, size: number): Promise<Row> {
  const folder = await mkdtemp(join(tmpdir(), "rubrica-round-"));
  try {
    const file = join(folder, "subject");
    await writeFile(file, bytes);
    const chain = ["--rpc", rig.setting("RUBRICA_RPC_URLS"), "--registry", rig.setting("RUBRICA_REGISTRY")];
    const [flags, started] = [["verify", file, "--file", SAMPLE, "--json", ...chain], performance.now()];
    const { stdout } = await promisify(execFile)(rubrica, flags, { maxBuffer: 2 ** 27 });
    const elapsed = performance.now() - started;
    const { verdict, document } = JSON.parse(stdout) as {
      verdict: string;
      document: { signers: { result: string }[] };
    };
    assert.deepEqual([verdict, document.signers.filter(({ result }) => result === "PASS").length], ["VALID", size]);
    return { what: `\`rubrica verify\` of ${what}`, rust: `\`${verdict}\` in ${seconds(elapsed)}` };
  } finally {
    await rm(folder, { recursive: true });
  }
}

export const round: Scenario = async (bench) => {
  const { readers: size, acknowledging: plan } = bench.sizes;
  const rig = await bench.rig();
  const { triggers } = rig;
  triggers.set({ dispatch: "run", anchor: "run", notify: "drop" });
  const company = await Company.found(rig);
  const [staff, file] = [await importStaff(company, size), await readFile(SAMPLE)];
  const large = await Round.open(company, file, staff);
  const [rows, all] = [[] as Row[], whole(size)];
  const measured = callsIn(plan) + 2;
  const busy = async (name: string, what: string, work: (pool: Pool) => Promise<unknown>) => {
    const row = () => timed(rig, name, `${what}, while five a second acknowledge`, work);
    rows.push(await amidAcknowledgements(large, size - measured, row));
  };

  await busy("documents", `Reminding nearly ${all} readers`, async (pool) => {
    const request = { method: "POST", path: `${large.path}/remind`, token: company.token } as const;
    assert.ok((await call<{ signerIds: string[] }>(pool, request)).signerIds.length >= size - large.taken);
  });
  while (large.taken < (size - measured) * (1 - LATECOMERS)) await large.acknowledge();
  await triggers.settle();
  await busy("evidence", `Evidence of an open round of nearly ${all}`, (pool) => large.download(pool, "evidence"));
  await busy("verify", "Its `verify`", async (pool) => {
    const { allSignaturesValid } = await company.get<{ allSignaturesValid: boolean }>(pool, `${large.path}/verify`);
    assert.ok(allSignaturesValid);
  });
  while (large.taken < size - measured) await large.acknowledge();
  await triggers.settle();
  triggers.set({ dispatch: "hold" });
  const openSmall = () => Round.open(company, file, staff.slice(0, SMALL));
  rows.unshift(...(await costs(large, openSmall, size, plan)));

  triggers.set({ dispatch: "run" });
  await company.send("rounds", "POST", `${large.path}/close`);
  await triggers.reach("ANCHORED", [large]);
  await triggers.settle();
  const saved: Buffer[] = [];
  const save = async (pool: Pool, route: string) => at(saved, saved.push(await large.download(pool, route)) - 1);
  rows.push(
    await timed(rig, "evidence", `Evidence of ${all}, closed and anchored`, (pool) => save(pool, "evidence")),
    await verifyOffline(rig, bench.programs.rubrica, "that file", at(saved, -1), size),
    await timed(rig, "verify", "Its `verify`", async (pool) => {
      assert.equal((await company.get<{ verdict: string }>(pool, `${large.path}/verify`)).verdict, "VALID");
    }),
    await timed(rig, "evidence", "Its list as CSV", (pool) => save(pool, "acknowledgements/export")),
  );
  assert.equal(at(saved, -1).toString().split("ACKNOWLEDGED").length - 1, size);

  triggers.set({ sealer: "run" });
  const sealer = rig.pool("sealer");
  assert.ok(await triggers.within(300_000, () => sealer.invocations > 0), "the sealer did not finish");
  const sealed = await large.download(rig.pool("seal"), "sealed");
  const spent = `${seconds(sealer.busyMs)}; CPU ${seconds(sealer.cpuMs())}, peak ${mb(sealer.peakMb())}`;
  rows.push(
    { what: "Sealing its PDF", rust: `${spent}, a file of ${mb(sealed.length / 2 ** 20)}` },
    await verifyOffline(rig, bench.programs.rubrica, "that PDF", sealed, size),
  );
  return { rows };
};
