import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { App, SecretValue, Stack } from "aws-cdk-lib";
import { Key } from "aws-cdk-lib/aws-kms";
import { Secret } from "aws-cdk-lib/aws-secretsmanager";
import { Rubrica, type RubricaProps } from "../lib/index.js";
import { type Json, readTemplate, resourcesOf, type Template } from "../lib/template.js";
import { pathOf } from "../scripts/repository.js";
import { functionsOf } from "./functions.js";
import { withTemplateIds } from "./logical-ids.js";

const folder = mkdtempSync(join(tmpdir(), "rubrica-construct-"));
after(() => rmSync(folder, { recursive: true }));

// A release whose every zip holds its function's name. Synthesis only copies them.
const template = readTemplate(pathOf("template.yaml"));
mkdirSync(join(folder, "functions"));
for (const [name, { logicalId, properties }] of functionsOf(template)) {
  delete template.Resources[logicalId].Metadata;
  properties.CodeUri = `functions/${name}.zip`;
  writeFileSync(join(folder, properties.CodeUri), name);
}
writeFileSync(join(folder, "template.yaml"), JSON.stringify(template));

const REGISTRY = `0x${"1".repeat(40)}`;
const KEY = "arn:aws:kms:us-east-1:111122223333:key/1";
const STREAM = "arn:aws:dynamodb:us-east-1:111122223333:table/t/stream/1";
const least = {
  release: folder,
  rpcUrls: SecretValue.secretsManager("nodes"),
  mailFrom: "sign@example.com",
  privyAppId: "app",
};

const newStack = () => new Stack(new App({ outdir: mkdtempSync(join(folder, "out-")) }), "Team");

function synthesise(stack: Stack) {
  const { directory } = (stack.node.root as App).synth();
  const read = (file: string) => readFileSync(join(directory, file), "utf8");
  const made: Template = JSON.parse(withTemplateIds(read(stack.templateFile)));
  return { read, made, properties: (name: string) => made.Resources[name].Properties };
}

/** Holds `actual` to `wanted` wherever that does not depend on a parameter. */
function assertAgrees(actual: Json, wanted: Json, path: string) {
  if (typeof wanted !== "object") return assert.equal(String(actual), String(wanted), path);
  if (/^(Fn::|Ref$)/.test(Object.keys(wanted)[0])) {
    const names = Object.keys(template.Parameters).join("|");
    const varies = new RegExp(`Fn::If|"Ref":"(${names})"|\\{(${names})\\}`);
    return varies.test(JSON.stringify(wanted)) || assert.deepEqual(actual, wanted, path);
  }
  assert.deepEqual(
    Object.keys(actual).filter((key) => !(key in wanted)),
    [],
    path,
  );
  for (const key of Object.keys(wanted)) assertAgrees(actual[key], wanted[key], `${path}.${key}`);
}

test("the construct makes the template's resources, each function with its own zip and role", () => {
  const stack = newStack();
  const everyResource = {
    registryAddress: REGISTRY,
    lanes: 4,
    alarmEmail: "a@b.co",
    stolenWalletsAddress: REGISTRY,
    profilesAddress: REGISTRY,
  } as const;
  const rubrica = new Rubrica(stack, "Rubrica", { ...least, ...everyResource });
  const { read, made, properties } = synthesise(stack);

  const functions = functionsOf(template);
  for (const [name, declared] of functions) {
    const { CodeUri: _, Policies, ...wanted } = declared.properties;
    const { Code, Role, ...actual } = properties(declared.logicalId);
    const Environment = { Variables: declared.variables };
    assertAgrees(actual, { ...template.Globals.Function, ...wanted, Environment }, name);
    assert.equal(read(`asset.${Code.S3Key}`), name);
    const policies = properties(Role["Fn::GetAtt"][0]).Policies;
    assertAgrees(
      policies.map((policy: Json) => policy.PolicyDocument),
      Policies,
      name,
    );
  }
  for (const [name, { Condition: _, ...resource }] of Object.entries(template.Resources)) {
    if (resource.Type !== "AWS::Serverless::Function")
      assertAgrees(made.Resources[name], resource, name);
  }
  const count = ({ Resources }: Template) => Object.keys(Resources).length;
  assert.equal(count(made), count(template) + functions.size);
  assert.deepEqual(Object.keys(rubrica.outputs), Object.keys(template.Outputs));
  assert.equal(made.Outputs, undefined);
});

test("without a registry the triggers are off, and only what is asked for is made", () => {
  const stack = newStack();
  new Rubrica(stack, "Rubrica", least);
  const { made, properties } = synthesise(stack);
  assert.equal(properties("StreamTrigger").Enabled, false);
  assert.equal(properties("SweepSchedule").State, "DISABLED");
  assert.equal(resourcesOf(made, "AWS::KMS::Key").length, 4);
  assert.equal(made.Resources.AlarmSubscription, undefined);
  assert.doesNotMatch(JSON.stringify(made), /RelayKey|AuthoriserKey|NoValue/);
});

test("a pending contract has its key while the functions know of no contract", () => {
  const stack = newStack();
  const pending = { stolenWalletsAddress: "pending", profilesAddress: "pending" };
  new Rubrica(stack, "Rubrica", { ...least, ...pending, relayDailyLimit: 0 });
  const { made, properties } = synthesise(stack);
  assert.ok(made.Resources.RelayKey && made.Resources.AuthoriserKey);
  const { Variables } = properties("WalletsFunction").Environment;
  for (const name of ["STOLEN_WALLETS", "PROFILES", "RELAY_KEY_ID"]) {
    assert.equal(Variables[`RUBRICA_${name}`], "", name);
  }
});

test("the props are the template's parameters, and may be tokens", () => {
  const stack = newStack();
  const [key, secret] = [new Key(stack, "Mine"), new Secret(stack, "Links")];
  const everything: Required<RubricaProps> = {
    ...least,
    chainId: 8453,
    registryAddress: REGISTRY,
    lanes: 2,
    jwtIssuer: "https://id.example.com",
    jwtAudience: "rubrica",
    jwksUrl: "https://id.example.com/keys",
    jwtPublicKey: "MFkw",
    operators: ["ana", "rui"],
    oidcIssuer: "https://id.example.com",
    oidcClientId: "pages",
    selfService: true,
    turnstileSiteKey: "site",
    turnstileSecretArn: secret.secretArn,
    tsaUrl: "https://tsa.example.com",
    otsCalendars: ["https://a.example.com", "https://b.example.com"],
    selfServicePlatformSeal: false,
    stolenWalletsAddress: REGISTRY,
    relayDailyLimit: 30,
    profilesAddress: REGISTRY,
    slashers: ["eva"],
    mailConcurrency: 5,
    webUrl: "https://sign.example.com",
    webCertificateArn: "arn:aws:acm:us-east-1:111122223333:certificate/1",
    serviceName: "Acme",
    reminderDays: 0,
    signRateLimit: 10,
    publicRateLimit: 10,
    maxFeeGwei: 0.5,
    replaceAfterSeconds: 4,
    apiRateLimit: 50,
    apiBurstLimit: 50,
    logRetentionDays: 7,
    alarmEmail: "ops@example.com",
    lowBalanceEth: 0.01,
    sendingKeyArns: [KEY, key.keyArn],
    receiptKeyArn: KEY,
    caKeyArn: KEY,
    relayKeyArn: KEY,
    authoriserKeyArn: KEY,
    linkKeysSecretArn: secret.secretArn,
    restoredStreamArn: STREAM,
  };
  new Rubrica(stack, "Rubrica", everything);
  // A release is built for one architecture.
  const { release: _, ...settings } = { ...everything, architecture: "" };
  assert.deepEqual(
    Object.keys(settings)
      .map((prop) => prop[0].toUpperCase() + prop.slice(1))
      .sort(),
    Object.keys(template.Parameters).sort(),
  );

  const { properties } = synthesise(stack);
  const { Variables } = properties("SignFunction").Environment;
  assert.equal(Variables.RUBRICA_OPERATORS, "ana,rui");
  assert.equal(Variables.RUBRICA_REMINDER_DAYS, "0");
  assert.match(Variables.RUBRICA_RPC_URLS, /^\{\{resolve:secretsmanager:nodes:/);
  assert.deepEqual(Variables.RUBRICA_ANCHOR_KEY_IDS, stack.resolve(`${KEY},${key.keyArn}`));
  assert.deepEqual(Variables.RUBRICA_LINK_KEYS["Fn::Sub"][1], {
    LinkKeysSecretArn: stack.resolve(secret.secretArn),
  });
  assert.equal(Variables.RUBRICA_TURNSTILE_SECRET, undefined);
  const wallets = properties("WalletsFunction").Environment.Variables;
  for (const name of ["CA", "RELAY", "AUTHORISER"]) {
    assert.equal(wallets[`RUBRICA_${name}_KEY_ID`], KEY, name);
  }
  assert.deepEqual(properties("Pages").DistributionConfig.Aliases, ["sign.example.com"]);
  assert.equal(properties("NotifyTrigger").ScalingConfig.MaximumConcurrency, 5);
  assert.equal(properties("StreamTrigger").EventSourceArn, STREAM);
});

test("a mistake in the props is named before anything is deployed", () => {
  const mistakes: [Json, RegExp][] = [
    [{ registry: "0x" }, /no setting registry/],
    [{ mailFrom: undefined }, /Give mailFrom/],
    [{ privyAppId: undefined }, /Give privyAppId or jwtIssuer/],
    [{ registryAddress: "0x12" }, /registryAddress is not valid/],
    [{ turnstileSiteKey: "site" }, /both turnstileSiteKey and turnstileSecretArn/],
    [{ oidcClientId: "pages" }, /both oidcIssuer and oidcClientId/],
    [{ profilesAddress: "soon" }, /profilesAddress is not valid/],
    [{ lanes: 5 }, /lanes is not valid/],
    [{ release: pathOf("") }, /not a release folder/],
  ];
  for (const [props, message] of mistakes) {
    assert.throws(() => new Rubrica(newStack(), "Rubrica", { ...least, ...props }), message);
  }
});
