// Holds template.yaml to the code that it deploys. construct.test.ts holds the construct to it.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { type Json, readTemplate, resourcesOf } from "../lib/template.js";
import { operations, pathOf, textOf } from "../scripts/repository.js";
import { functionsOf } from "./functions.js";

const template = readTemplate(pathOf("template.yaml"));
const functions = functionsOf(template);
const of = (type: string) => resourcesOf(template, `AWS::${type}`);
const properties = (logicalId: string) => template.Resources[logicalId].Properties;
const binaryOf = (logicalId: string) =>
  [...functions].find(([, declared]) => declared.logicalId === logicalId)?.[0];
const captures = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((it) => it[1]);
const assertSameSet = (actual: Iterable<unknown>, expected: Iterable<unknown>) =>
  assert.deepEqual([...new Set(actual)].sort(), [...new Set(expected)].sort());

test("the functions are the binaries", () => {
  const files = readdirSync(pathOf("functions/src/bin"));
  assertSameSet(
    functions.keys(),
    files.map((file) => file.replace(/\.rs$/, "")),
  );
});

test("each route goes to its function (`npm run routes` mends this)", () => {
  const routed = of("ApiGatewayV2::Route").map(([, { Properties }]) => {
    const [integration] = captures(Properties.Target["Fn::Sub"], /\{(\w+)\}/g);
    return `${Properties.RouteKey} ${binaryOf(properties(integration).IntegrationUri["Fn::GetAtt"][0])}`;
  });
  const described = operations().map((it) => `${it.method} ${it.path} ${it.function}`);
  assert.deepEqual(routed.sort(), [...described, "$default public"].sort());
});

test("something may invoke each function", () => {
  const invokers = [...of("Lambda::Permission"), ...of("Lambda::EventSourceMapping")];
  assertSameSet(
    invokers.map(([, { Properties }]) => binaryOf(Properties.FunctionName.Ref)),
    functions.keys(),
  );
});

test("a browser may use every method of the API", () => {
  assertSameSet(
    properties("Api").CorsConfiguration.AllowMethods,
    operations().map((it) => it.method),
  );
});

test("a browser may send every header of the API, and read when to try again", () => {
  const { AllowHeaders, ExposeHeaders } = properties("Api").CorsConfiguration;
  const allowed = AllowHeaders.map((name: string) => name.toLowerCase());
  for (const name of operations().flatMap((it) => it.headers)) {
    assert.ok(allowed.includes(name.toLowerCase()), name);
  }
  assert.ok(ExposeHeaders.includes("Retry-After"));
});

test("the table has the keys, indexes and time to live of the store's schema", () => {
  const schema = textOf("shared/store/src/schema.rs");
  const constant = (name: string) => schema.match(`const ${name}: &str = "(\\w+)"`)?.[1];
  const keys = (partition?: string, sort?: string) => [
    { AttributeName: partition, KeyType: "HASH" },
    { AttributeName: sort, KeyType: "RANGE" },
  ];
  const indexes = [
    ...schema.matchAll(/name: "(\w+)",\s+partition_key: "(\w+)",\s+sort_key: "(\w+)"/g),
  ].map(([, IndexName, partition, sort]) => ({
    IndexName,
    KeySchema: keys(partition, sort),
    Projection: { ProjectionType: "KEYS_ONLY" },
  }));
  const table = properties("Table");
  assert.deepEqual(table.KeySchema, keys(constant("PARTITION_KEY"), constant("SORT_KEY")));
  assert.deepEqual(table.GlobalSecondaryIndexes, indexes);
  assert.deepEqual(table.TimeToLiveSpecification, {
    AttributeName: constant("TTL"),
    Enabled: true,
  });
});

test("every setting that the functions read is passed, and no other", () => {
  const code = ["mod", "optional", "source"].map(
    (file) => textOf(`functions/src/settings/${file}.rs`).split("#[cfg(test)]")[0],
  );
  // With these, a deployment could be made to call its own machine or to skip Cloudflare.
  const neverSet = ["RUBRICA_WEBHOOK_TARGETS", "RUBRICA_TURNSTILE_URL"];
  assertSameSet(
    [...functions.values()].flatMap(({ variables }) => Object.keys(variables)),
    captures(code.join(), /"(RUBRICA_[A-Z_]+)"/g).filter((name) => !neverSet.includes(name)),
  );
});

test("with everything on, Lambda's 4 KB leave the room that docs/deploy.md promises", () => {
  const lengths: [RegExp, number][] = [
    [/_(RPC_URLS|OPERATORS|SLASHERS|JWT_PUBLIC_KEY)$/, 0],
    [/_QUEUE_URL$/, 125],
    [/_KEY_IDS$/, 4 * 81],
    [/_KEY_ID$/, 80],
    [/_CALENDARS$/, 190],
    [/_LINK_KEYS$/, 2 * 67],
    [/_(URL|ISSUER|TABLE|BUCKET|SET)$/, 60],
    [/_(LIMIT|DAYS|SECONDS|GWEI|CHAIN_ID|SERVICE|SEAL|FONTS)$/, 6],
    [/./, 42],
  ];
  const typical = (name: string) => "x".repeat(lengths.find(([it]) => it.test(name))?.[1] ?? 0);
  for (const [name, { variables }] of functions) {
    const filled = Object.keys(variables).map((variable) => [variable, typical(variable)]);
    const room = 4096 - JSON.stringify(Object.fromEntries(filled)).length;
    assert.ok(room >= 600, `${name} has ${room} bytes left`);
  }
});

test("the node URLs are secret, have no default and are in no output", () => {
  assert.equal(template.Parameters.RpcUrls.NoEcho, true);
  assert.equal(template.Parameters.RpcUrls.Default, undefined);
  assert.doesNotMatch(JSON.stringify(template.Outputs), /RpcUrls|resolve:/);
});

test("data and keys outlive the stack", () => {
  const kept = [...of("DynamoDB::Table"), ...of("KMS::Key"), ...of("SecretsManager::Secret")];
  for (const name of [...kept.map(([name]) => name), "Bucket", "BucketPolicy"]) {
    assert.match(template.Resources[name].DeletionPolicy, /^Retain/, name);
    assert.equal(template.Resources[name].UpdateReplacePolicy, "Retain", name);
  }
  const table = properties("Table");
  assert.equal(table.DeletionProtectionEnabled, true);
  assert.equal(table.PointInTimeRecoverySpecification.PointInTimeRecoveryEnabled, true);
  assert.equal(properties("Bucket").VersioningConfiguration.Status, "Enabled");
});

test("what holds data or a key keeps its logical id, or an update would replace it", () => {
  const kept = Object.entries(template.Resources).filter(([, it]) => it.DeletionPolicy);
  const keys = ["Receipt", "Owner", "Ca", "Relay", "Authoriser"].map((name) => `${name}Key`);
  const lanes = [1, 2, 3, 4].map((lane) => `SendingKey${lane}`);
  assertSameSet(
    kept.map(([name]) => name),
    ["Table", "Bucket", "BucketPolicy", "LinkSecret", ...keys, ...lanes],
  );
});

test("no log is kept for ever", () => {
  for (const [name, { Properties }] of of("Logs::LogGroup")) {
    assert.deepEqual(Properties.RetentionInDays, { Ref: "LogRetentionDays" }, name);
  }
  assert.ok(template.Resources[template.Globals.Function.LoggingConfig.LogGroup.Ref]);
});

test("the lifecycle rules reach exports and never a document or a sealed copy", () => {
  const [prefix] = captures(textOf("shared/store/src/files.rs"), /"(\w+\/)\{company\}\/"/g);
  assertSameSet(
    properties("Bucket").LifecycleConfiguration.Rules.map((rule: Json) => rule.Prefix),
    [prefix],
  );
});

test("no function has a wildcard action or any right to the owner's key", () => {
  for (const [name, { statements }] of functions) {
    assert.doesNotMatch(JSON.stringify(statements), /OwnerKey/, name);
    for (const { Action, Resource } of statements) {
      assert.doesNotMatch(String(Action), /\*/, name);
      // It is the one action here that IAM cannot narrow to a resource.
      if (Resource === "*") assert.equal(Action, "dynamodb:ListStreams", name);
    }
  }
});

test("nothing is triggered while there is no registry", () => {
  for (const [name, { Properties }] of of("Lambda::EventSourceMapping")) {
    assert.deepEqual(Properties.Enabled, { "Fn::If": ["Live", true, false] }, name);
  }
  for (const [name, { Properties }] of of("Events::Rule")) {
    assert.deepEqual(Properties.State, { "Fn::If": ["Live", "ENABLED", "DISABLED"] }, name);
  }
});

test("each trigger takes partial answers, and has dead letters with an alarm", () => {
  const watched = of("CloudWatch::Alarm").map(
    ([, { Properties }]) => Properties.Dimensions?.[0].Value["Fn::GetAtt"]?.[0],
  );
  for (const [name, { Properties: trigger }] of of("Lambda::EventSourceMapping")) {
    assert.deepEqual(trigger.FunctionResponseTypes, ["ReportBatchItemFailures"], name);
    let deadLetters = trigger.DestinationConfig?.OnFailure.Destination;
    if (!deadLetters) {
      const queue = properties(trigger.EventSourceArn["Fn::GetAtt"][0]);
      const { Timeout } = { ...template.Globals.Function, ...properties(trigger.FunctionName.Ref) };
      assert.ok(queue.VisibilityTimeout > Timeout, `${name} would hand out a message in use`);
      deadLetters = queue.RedrivePolicy.deadLetterTargetArn;
    }
    assert.ok(watched.includes(deadLetters["Fn::GetAtt"][0]), name);
  }
});

test("alarms watch metrics that the functions write", () => {
  const written = captures(textOf("functions/src/metrics.rs"), /^ {4}([A-Z]\w+),$/gm);
  const ours = of("CloudWatch::Alarm").filter(([, it]) => it.Properties.Namespace === "Rubrica");
  assertSameSet(
    ours.map(([, { Properties }]) => Properties.MetricName),
    written.filter((metric) => metric !== "MailSent"),
  );
  const line = properties("FailedJobs").FilterPattern;
  assert.ok(textOf("functions/src/jobs.rs").includes(line), line);
});

test("each alarm has a runbook, and each parameter is in the docs", () => {
  const [runbooks, guide] = [textOf("docs/operations.md"), textOf("docs/deploy.md")];
  const headings = captures(runbooks, /^### (.+)$/gm).flatMap((heading) => heading.split(", "));
  for (const [name] of of("CloudWatch::Alarm")) {
    assert.ok(headings.includes(name.replace(/Alarm$/, "")), name);
  }
  for (const name of Object.keys(template.Parameters)) {
    assert.ok(guide.includes(`\`${name}\``), name);
  }
});

test("the pages are served with their production headers", () => {
  const config = properties("PagesHeaders").ResponseHeadersPolicyConfig;
  const security = config.SecurityHeadersConfig;
  const { AccessControlMaxAgeSec, IncludeSubdomains } = security.StrictTransportSecurity;
  const served = {
    "Content-Security-Policy": security.ContentSecurityPolicy.ContentSecurityPolicy,
    "Strict-Transport-Security": `max-age=${AccessControlMaxAgeSec}${IncludeSubdomains ? "; includeSubDomains" : ""}`,
    "Referrer-Policy": security.ReferrerPolicy.ReferrerPolicy,
    "X-Content-Type-Options": security.ContentTypeOptions && "nosniff",
    "X-Frame-Options": security.FrameOptions.FrameOption,
    ...Object.fromEntries(
      config.CustomHeadersConfig.Items.map((it: Json) => [it.Header, it.Value]),
    ),
  };
  assert.deepEqual(served, JSON.parse(textOf("web/public/headers.json")).production);
  assert.ok(served["Content-Security-Policy"].length <= 1783, "over CloudFront's quota");
});

test("the pages' settings have no app id where there is no Privy app", () => {
  const code = properties("PagesRouter").FunctionCode["Fn::Sub"].replace(/\$\{PrivyAppId\}/, "");
  const answer = runInNewContext(`${code}; handler({ request: { uri: "/config.json" } })`);
  assert.deepEqual(Object.keys(JSON.parse(answer.body.data)), ["apiUrl"]);
});
