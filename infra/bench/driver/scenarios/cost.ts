// Counts all that one three-signer document uses, from its creation until its anchor is final.

import assert from "node:assert/strict";
import { GetCommand, UpdateCommand } from "@aws-sdk/lib-dynamodb";
import { createTestClient, http } from "viem";
import { bill } from "../report/bill.ts";
import { figure, whole } from "../report/row.ts";
import { Company, type Doc, type Person, samplePdf, sign } from "../rig/company.ts";
import { call } from "../rig/gateway.ts";
import type { Rig } from "../rig/rig.ts";
import { callsTo, plus, type Tally } from "../rig/usage.ts";
import type { Scenario } from "../scenario.ts";

/** `sweep` has `anchor` look again after 1, 2, 3, 5, 8, 12, 16 and 20 minutes, when Base is taken to be final. */
const CHECKS_BEFORE_FINALITY = 8;
/** As template.yaml sets them. */
const GIGABYTES: Record<string, number> = { verify: 2, seal: 1, sealer: 2 };
const QUEUES: Record<string, string> = { anchor: "fifo", notify: "sqs", sealer: "sqs" };
const WORKERS = ["dispatch", "anchor", "notify", "sweep", "sealer"];

/** What Lambda and the gateway have billed so far. A queue's trigger receives and deletes once for each batch. */
function invoked(rig: Rig): Tally {
  return [...rig.pools.values()].reduce((sum, { program: { name }, invocations, busyMs }) => {
    const trigger = QUEUES[name] ? { [`${QUEUES[name]} trigger`]: 2 * invocations } : {};
    const gbSeconds = (busyMs / 1000) * (GIGABYTES[name] ?? 0.5);
    return plus(sum, { invocations, gbSeconds, apiRequests: WORKERS.includes(name) ? 0 : invocations, ...trigger });
  }, {});
}

async function used(rig: Rig, work: () => Promise<unknown>): Promise<Tally> {
  const before = invoked(rig);
  const calls = await rig.meter.during(() => work().then(() => rig.triggers.settle(500)));
  return plus(calls, plus(invoked(rig), before, -1));
}

async function story(company: Company, people: Person[]): Promise<Doc> {
  const { rig } = company;
  const doc = await company.document(people, samplePdf());
  for (const signature of doc.signatures) {
    // People sign at different times, so their events share no batch.
    await rig.triggers.settle(150);
    const path = signature.path.replace(/sign$/, "typed-data");
    await call(rig.pool("sign"), { method: "GET", path, token: signature.token });
    await sign(rig.pool("sign"), signature);
  }
  await rig.triggers.reach("ANCHORED", [doc]);
  await company.fullySigned(doc);
  await company.valid(doc);
  return doc;
}

export const cost: Scenario = async (bench) => {
  const rig = await bench.rig({ metered: true });
  const { table, tableName: TableName } = rig;
  // With a block only for each transaction, nothing becomes final until we say so.
  const anvil = createTestClient({ mode: "anvil", transport: http(rig.setting("RUBRICA_RPC_URLS")) });
  await anvil.setIntervalMining({ interval: 0 });
  await anvil.setAutomine(true);
  rig.triggers.set({ dispatch: "run", anchor: "run", notify: "run", sealer: "run" });
  const company = await Company.found(rig);
  const people = await company.people(3);
  const sweep = async (done: number) => assert.deepEqual(await rig.pool("sweep").invoke({}), { done, failed: 0 });
  await sweep(0);

  let doc!: Doc;
  const life = await used(rig, async () => {
    doc = await story(company, people);
  });
  // A sweep runs whether or not this document exists, so only what the document adds to it is counted.
  const idle = await used(rig, () => sweep(0));
  const pk = `DOC#${doc.id}`;
  const look = async () => {
    const past = { ":past": new Date(0).toISOString() };
    const overdue = { UpdateExpression: "SET dueAt = :past", ExpressionAttributeValues: past };
    await table.send(new UpdateCommand({ TableName, Key: { pk, sk: "ANCHOR" }, ...overdue }));
    const usage = plus(await used(rig, () => sweep(1)), idle, -1);
    const { Item } = await table.send(new GetCommand({ TableName, Key: { pk, sk: "DOC" } }));
    return { usage, status: Item?.anchor.status };
  };
  const check = await look();
  await anvil.mine({ blocks: 10 });
  const last = await look();
  assert.deepEqual([check.status, last.status], ["INCLUDED", "FINALIZED"]);

  const { gasUsed } = await rig.chain.getTransactionReceipt({ hash: await company.fullySigned(doc) });
  const total = bill(plus(plus(life, last.usage), check.usage, CHECKS_BEFORE_FINALITY), Number(gasUsed));
  const calls = (usage: Tally) =>
    `${whole(callsTo(usage) - callsTo(usage, "rpc "))} AWS, ${callsTo(usage, "rpc ")} RPC`;
  return {
    rows: [
      { what: "Calls of a three-signer document, up to `FULLY_SIGNED` and a `verify`", rust: calls(life) },
      { what: "Calls of each check on an anchor that is not final", rust: calls(check.usage) },
      { what: "Its price, with the checks", rust: `$${figure(total.aws)} to AWS, $${figure(total.gas)} of gas` },
    ],
    block: total.table,
  };
};
