// A whole staff and its round of acknowledgements, made through the functions. Every answer is checked.

import assert from "node:assert/strict";
import { at, range } from "../lists.ts";
import { type Company, tokenFor } from "./company.ts";
import { call, type Invokable } from "./gateway.ts";

const ROWS_PER_IMPORT = 10_000;
const READERS_PER_CALL = 1000;

const subjectOf = (number: number) => `did:privy:staff-${number}`;

const chunks = <T>(list: T[], size: number) =>
  range(Math.ceil(list.length / size)).map((index) => list.slice(index * size, (index + 1) * size));

/** Imports `count` members from CSV, and gives their ids. */
export async function importStaff(company: Company, count: number): Promise<string[]> {
  const line = (number: number) =>
    `Funcionária ${number} da Conceição;staff.${number}@example.com;${subjectOf(number)}`;
  const ids = [];
  for (const numbers of chunks(range(count), ROWS_PER_IMPORT)) {
    type Report = { added: number; rows: { userId: string }[] };
    const sheet = ["Nome;E-mail;subject", ...numbers.map(line)].join("\r\n");
    const { added, rows } = await company.send<Report>("directory", "POST", `${company.path}/members/import`, sheet);
    assert.equal(added, numbers.length);
    ids.push(...rows.map(({ userId }) => userId));
  }
  return ids;
}

export class Round {
  /** How many have been given their turn to acknowledge. */
  taken = 0;

  private constructor(
    readonly company: Company,
    readonly id: string,
    readonly path: string,
  ) {}

  static async open(company: Company, file: Buffer, staff: string[]): Promise<Round> {
    const { id, path } = await company.draft(file, "ACKNOWLEDGEMENT");
    const expected = [];
    for (const userIds of chunks(staff, READERS_PER_CALL)) {
      type Answer = { round: { expected: number } };
      expected.push((await company.send<Answer>("rounds", "POST", `${path}/readers`, { userIds })).round.expected);
    }
    assert.equal(at(expected, -1), staff.length);
    return new Round(company, id, path);
  }

  /** The next member acknowledges. Gives the call that fetches their receipt. */
  async acknowledge(target: Invokable = this.company.rig.pool("rounds")) {
    const token = await tokenFor(this.company.rig, subjectOf(this.taken++));
    type Event = { type: string; receipt?: unknown; data: { signerId: string } };
    const event = await call<Event>(target, { method: "POST", path: `${this.path}/acknowledgements`, token });
    assert.ok(event.type === "DOCUMENT_ACKNOWLEDGED" && event.receipt, "acknowledging answered with something else");
    return { method: "GET", path: `${this.path}/signers/${event.data.signerId}/receipt`, token } as const;
  }

  /** The file behind the link that `route` gives. */
  async download(target: Invokable, route: string): Promise<Buffer> {
    const { downloadUrl } = await this.company.get<{ downloadUrl: string }>(target, `${this.path}/${route}`);
    const answer = await fetch(downloadUrl);
    assert.ok(answer.ok, `the link of ${route} answered ${answer.status}`);
    return Buffer.from(await answer.arrayBuffer());
  }
}
