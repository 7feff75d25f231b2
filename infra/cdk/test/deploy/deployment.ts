// A stack in the emulator, and what an operator does with it.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Json, readTemplate } from "../../lib/template.js";
import { functionsOf } from "../functions.js";
import { withTemplateIds } from "../logical-ids.js";
import { Aws, elements } from "./aws.js";
import { type Deploy, STACK } from "./deployers.js";
import { eventually, pathFrom, type Sandbox } from "./sandbox.js";

export class Deployment {
  readonly aws: Aws;
  readonly template = readTemplate(join(pathFrom("RUBRICA_RELEASE"), "template.yaml"));
  outputs: Record<string, string> = {};
  /** How often the test itself has run `sweep`. */
  sweeps = 0;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly deployer: Deploy,
  ) {
    this.aws = new Aws(sandbox.awsUrl);
  }

  async deploy(parameters: Record<string, string>) {
    await this.deployer(parameters);
    this.outputs = await this.aws.outputs(STACK);
    writeFileSync(join(this.sandbox.folder, "admin.env"), this.outputs.AdminSettings);
  }

  setting(name: string): string {
    return this.outputs.AdminSettings.match(`${name}=(\\S*)`)?.[1] ?? "";
  }

  async rubrica(...args: string[]): Promise<Json> {
    const program = join(pathFrom("RUBRICA_RELEASE"), "rubrica");
    return JSON.parse(await this.sandbox.run(program, [...args, "--json"]));
  }

  admin(...args: string[]) {
    return this.rubrica("admin", "--env", "admin.env", ...args);
  }

  /** The options that hold `rubrica verify` to this stack's chain and registry. */
  pins(): string[] {
    return ["--rpc", this.sandbox.rpcUrl, "--registry", this.setting("RUBRICA_REGISTRY")];
  }

  /** Runs `sweep` until `look` gives something, since the schedule would take a minute each time. */
  async sweepUntil(what: string, look: () => unknown) {
    const path = `/2015-03-31/functions/${(await this.physicalIds()).SweepFunction}/invocations`;
    await eventually(what, async () => {
      this.sweeps += 1;
      await this.aws.rest("lambda", "POST", path, "{}");
      return look();
    });
  }

  fund(address: string) {
    return this.sandbox.rpc("anvil_setBalance", address, `0x${(10n ** 18n).toString(16)}`);
  }

  /** The deployed configurations, by the names of their binaries. */
  async functions(): Promise<[string, Json][]> {
    const deployed = await this.aws.functions();
    const ids = await this.physicalIds();
    return [...functionsOf(this.template)].map(([name, { logicalId }]) => [
      name,
      deployed.find(({ FunctionName }) => FunctionName === ids[logicalId]),
    ]);
  }

  /** The emulator gives all functions one access key, so each is told to name itself. */
  async nameCallers(settings: Record<string, string>) {
    for (const [name, { FunctionName, Environment }] of await this.functions()) {
      const Variables = { ...Environment.Variables, ...settings, AWS_SDK_UA_APP_ID: name };
      const path = `/2015-03-31/functions/${FunctionName}/configuration`;
      await this.aws.rest("lambda", "PUT", path, JSON.stringify({ Environment: { Variables } }));
    }
  }

  /** A document's items in the table, in DynamoDB's own form. */
  async items(documentId: string): Promise<Json[]> {
    const { Items } = await this.aws.json("dynamodb", "Query", {
      TableName: this.outputs.TableName,
      KeyConditionExpression: "pk = :pk",
      ExpressionAttributeValues: { ":pk": { S: `DOC#${documentId}` } },
    });
    return Items;
  }

  /** Puts an event back as it is before `dispatch` comes to it, so that the next reader has to sign it. */
  async dropReceipt({ documentId }: Record<string, string>, seq: number) {
    const sortKey = `EVENT#${String(seq).padStart(10, "0")}`;
    const { pk, sk, receipt } = await eventually("the receipt", async () =>
      (await this.items(documentId)).find((it) => it.sk.S === sortKey && it.receipt && !it.dueAt),
    );
    const update = (UpdateExpression: string, value?: Json) =>
      this.aws.json("dynamodb", "UpdateItem", {
        TableName: this.outputs.TableName,
        Key: { pk, sk },
        UpdateExpression,
        ExpressionAttributeValues: value && { ":value": value },
      });
    await update("REMOVE receipt");
    return {
      /** Readers then wait for it. Without a shard, no sweep finds it. */
      announce: () => update("SET dueAt = :value", { S: new Date().toISOString() }),
      deliver: () => update("SET receipt = :value REMOVE dueAt", receipt),
    };
  }

  /** By their logical ids in the template. */
  async physicalIds(): Promise<Record<string, string>> {
    const input = { StackName: STACK };
    const xml = await this.aws.query("cloudformation", "DescribeStackResources", input);
    const [names, ids] = [elements(xml, "LogicalResourceId"), elements(xml, "PhysicalResourceId")];
    return Object.fromEntries(names.map((name, at) => [withTemplateIds(name), ids[at]]));
  }

  async logs(): Promise<string[]> {
    const lines = [];
    const input: Json = { logGroupName: this.outputs.FunctionLogGroup };
    do {
      const page = await this.aws.json("logs", "FilterLogEvents", input);
      lines.push(...page.events.map((event: Json) => event.message));
      input.nextToken = page.nextToken;
    } while (input.nextToken);
    return lines;
  }
}
