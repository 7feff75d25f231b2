// Whether a page of the list and a sweep cost more in a larger table.

import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { BatchWriteCommand, DeleteCommand, QueryCommand, UpdateCommand } from "@aws-sdk/lib-dynamodb";
import { at, inParallel, range } from "../lists.ts";
import { type Contender, callsIn, counted, interleave, type Plan } from "../measure.ts";
import { type Row, SAME, series, times } from "../report/row.ts";
import { Company } from "../rig/company.ts";
import type { Rig } from "../rig/rig.ts";
import type { Scenario } from "../scenario.ts";
import { sameCalls } from "./same-calls.ts";

const PAGE = 20;
const DUE = 10;
const DUE_SHARDS = 8;
const DOCUMENTS_PER_WRITE = 12;

type Key = { pk: string; sk: string };

/** Writes copies of one waiting document and its signer, so that every index holds `count`. Gives the signers' keys. */
async function fill(company: Company, count: number): Promise<Key[]> {
  const { table, tableName: TableName } = company.rig;
  const { id } = await company.document(await company.people(1));
  const query = { TableName, KeyConditionExpression: "pk = :pk", ExpressionAttributeValues: { ":pk": `DOC#${id}` } };
  const items = (await table.send(new QueryCommand(query))).Items as Key[];
  // The original's events were never dispatched, and would fall due.
  for (const { pk, sk } of items) await table.send(new DeleteCommand({ TableName, Key: { pk, sk } }));
  const model = JSON.stringify(items.filter(({ sk }) => sk === "DOC" || sk.startsWith("SIGNER#")));
  const copies = range(count).map((): Key[] => {
    const copy = randomUUID();
    const shard = `"dueShard":"${Number.parseInt(copy.slice(0, 2), 16) % DUE_SHARDS}"`;
    return JSON.parse(model.replaceAll(id, copy).replace(/"dueShard":"\d+"/, shard));
  });
  await inParallel(range(Math.ceil(count / DOCUMENTS_PER_WRITE)), 2, async (index) => {
    const batch = copies.slice(index * DOCUMENTS_PER_WRITE, (index + 1) * DOCUMENTS_PER_WRITE).flat();
    const RequestItems = { [TableName]: batch.map((Item) => ({ PutRequest: { Item } })) };
    const { UnprocessedItems = {} } = await table.send(new BatchWriteCommand({ RequestItems }));
    assert.deepEqual(UnprocessedItems, {});
  });
  return copies.flat().flatMap(({ pk, sk }) => (sk === "DOC" ? [] : [{ pk, sk }]));
}

async function makeDue(rig: Rig, signers: Key[]): Promise<void> {
  const overdue = {
    TableName: rig.tableName,
    UpdateExpression: "SET dueAt = :past, followUpAt = :past",
    ExpressionAttributeValues: { ":past": new Date(Date.now() - 1000).toISOString() },
  };
  for (const Key of signers.splice(0, DUE)) await rig.table.send(new UpdateCommand({ ...overdue, Key }));
}

async function compare(what: string, contenders: Contender[], plan: Plan): Promise<Row[]> {
  const costs = await interleave(contenders, plan);
  const tallies = [];
  for (const { rig, prepare, run } of contenders) {
    await prepare?.();
    tallies.push(await rig.meter.during(run));
  }
  const [cpu, emulators] = [costs.map((cost) => cost.cpu), costs.map((cost) => cost.emulators)];
  const grew = at(cpu, -1) / at(cpu, 0);
  return [
    {
      what: `CPU for ${what} (${counted(plan)})`,
      rust: series(cpu, "ms"),
      emulators: series(emulators, "ms"),
      goal: "the same",
      met: grew <= SAME,
      margin: times(grew),
    },
    sameCalls(tallies),
  ];
}

export const table: Scenario = async (bench) => {
  const { tableDocuments, listing, sweeping } = bench.sizes;
  assert.ok(at(tableDocuments, 0) >= (callsIn(sweeping) + 1) * DUE, "each sweep needs requests of its own");
  const [lists, sweeps]: [Contender[], Contender[]] = [[], []];
  for (const count of tableDocuments) {
    const rig = await bench.rig({ metered: true });
    const company = await Company.found(rig);
    const signers = await fill(company, count);
    const pool = rig.pool("documents");
    const page = () => company.get<unknown[]>(pool, `${company.path}/documents?limit=${PAGE}`);
    lists.push({ rig, pool, run: async () => assert.equal((await page()).length, PAGE) });
    const sweep = async () => assert.deepEqual(await rig.pool("sweep").invoke({}), { done: DUE, failed: 0 });
    sweeps.push({ rig, pool: rig.pool("sweep"), prepare: () => makeDue(rig, signers), run: sweep });
  }
  const among = `among ${series(tableDocuments)} documents`;
  const listed = await compare(`a page of ${PAGE} ${among}`, lists, listing);
  return { rows: [...listed, ...(await compare(`a \`sweep\` of ${DUE} reminders ${among}`, sweeps, sweeping))] };
};
