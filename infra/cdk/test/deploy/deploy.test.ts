// Deploys a release into the emulator as docs/deploy.md says, and uses all of it. Each step builds
// on those before it.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import type { Json } from "../../lib/template.js";
import { textOf } from "../../scripts/repository.js";
import { APP_ID, Api, OPERATOR, PUBLIC_KEY, presigned, send, token } from "./client.js";
import { Company, PDF, PDF_HASH, PDF_PATH, type Person, type Place } from "./company.js";
import { deployers } from "./deployers.js";
import { Deployment } from "./deployment.js";
import { Outside, TURNSTILE_SECRET } from "./outside.js";
import { refused, unused } from "./policy.js";
import { eventually, Sandbox } from "./sandbox.js";
import { signByMail, takeAnEnvelope } from "./steps/guests.js";
import { agent, deliverAWebhook, useEveryTool } from "./steps/integrations.js";
import { holdARound } from "./steps/rounds.js";
import type { Scene } from "./steps/scene.js";
import { getTheSealedCopy, sealADigest } from "./steps/seals.js";
import { authoriseRecords, reportATheft, stopAnIntent } from "./steps/wallets.js";

const deployer = deployers[process.argv[2]];
if (!deployer) throw new Error("Usage: npm run test:deploy -- sam|cdk");

const SENDER = "sign@example.com";

const sandbox = new Sandbox();
const outside = new Outside();
let stack: Deployment;
let api: Api;
let company: Company;
let ana: Person;
let rui: Person;
/** The document with a file, and its two signers' places on it. */
let deed: Place;
let places: Place[];
let webhook: Place;
let failed = false;

before(async () => {
  failed = true;
  await sandbox.start();
  await outside.listen();
  stack = new Deployment(sandbox, deployer(sandbox));
  failed = false;
});
after(() => {
  outside.close();
  return sandbox.stop(failed);
});

const scene = (): Scene => ({ sandbox, outside, stack, api, company, ana, deed });

function step(name: string, body: (scene: Scene) => Promise<void>) {
  test(name, async (context) => {
    if (failed) return context.skip("an earlier step failed");
    failed = true;
    await body(scene());
    failed = false;
  });
}

const gatewayPort = () => new URL(sandbox.awsUrl).port;
const get = (url: string) => send(gatewayPort(), url);

const completions = async () =>
  (await stack.aws.mails()).filter(({ Subject }) => Subject === "Deed is fully signed").length;

async function verifyEvidence(at: Place) {
  const file = join(sandbox.folder, "evidence.json");
  writeFileSync(file, await company.download("evidence", "get_evidence", at));
  const report = await stack.rubrica("verify", file, "--file", PDF_PATH, ...stack.pins());
  assert.equal(report.verdict, "VALID");
}

step("the first deploy leaves the service off", async () => {
  const identity = JSON.stringify({ EmailIdentity: SENDER });
  await stack.aws.rest("ses", "POST", "/v2/email/identities", identity);
  await stack.deploy({
    RpcUrls: sandbox.rpcUrl,
    MailFrom: SENDER,
    PrivyAppId: APP_ID,
    JwtPublicKey: PUBLIC_KEY,
    Lanes: "2",
    ReplaceAfterSeconds: "2",
    StolenWalletsAddress: "pending",
    ProfilesAddress: "pending",
  });
  const { status } = await get(`${stack.outputs.ApiUrl}/api/v1/health`);
  assert.match(String(status), /^5/);
});

step("the contracts and a second deploy turn it on", async () => {
  const addresses: Json[] = await stack.admin("addresses");
  assert.deepEqual(
    addresses.map(({ key }) => key),
    ["sender", "sender", "owner", "relay"],
  );
  for (const { address } of addresses) await stack.fund(address);
  const { registry } = await stack.admin("deploy-registry");
  const secret = { Name: "rubrica-turnstile", SecretString: TURNSTILE_SECRET };
  await stack.deploy({
    RegistryAddress: registry,
    StolenWalletsAddress: (await stack.admin("deploy-stolen-wallets")).address,
    ProfilesAddress: (await stack.admin("deploy-profiles")).address,
    Operators: OPERATOR,
    OidcIssuer: outside.url,
    OidcClientId: "pages",
    OtsCalendars: outside.url,
    SelfService: "true",
    SelfServicePlatformSeal: "true",
    TurnstileSiteKey: "site-key",
    TurnstileSecretArn: (await stack.aws.json("secretsmanager", "CreateSecret", secret)).ARN,
  });
  await stack.admin("doctor");
  // The template has no parameter for these two, which keep the functions' calls on this machine.
  await stack.nameCallers({
    RUBRICA_TURNSTILE_URL: `${outside.url}/turnstile`,
    RUBRICA_WEBHOOK_TARGETS: "loopback",
  });
  api = new Api(gatewayPort(), stack.outputs.ApiUrl, token(OPERATOR));
  assert.equal((await api.call("health")).domain.verifyingContract, registry);
  await api.call("openapi");
  for (const [feature, on] of Object.entries(await api.call("features"))) assert.ok(on, feature);
  const unknown = await get(`${stack.outputs.ApiUrl}/api/v1/nothing`);
  assert.match(unknown.body.toString(), /SYS_ROUTE_NOT_FOUND/);
});

step("CloudFront serves the pages, their settings and their headers", async () => {
  const { ApiUrl, WebUrl, PagesBucket } = stack.outputs;
  await stack.aws.rest("s3", "PUT", `/${PagesBucket}/index.html`, "the app");
  const page = await get(`${WebUrl}/sign/a/b/c`);
  assert.equal(page.body.toString(), "the app");
  const { production } = JSON.parse(textOf("web/public/headers.json"));
  for (const [name, value] of Object.entries(production)) {
    assert.equal(page.headers[name.toLowerCase()], value, name);
  }
  const config = JSON.parse((await get(`${WebUrl}/config.json`)).body.toString());
  assert.deepEqual(config, { apiUrl: ApiUrl, privyAppId: APP_ID });
  await stack.aws.rest("s3", "PUT", `/${PagesBucket}/assets/app.js`, "its script");
  assert.equal((await get(`${WebUrl}/assets/app.js`)).body.toString(), "its script");
});

step("an operator creates a company, which keeps members and keys", async () => {
  const admin = { name: "Olga", email: "olga@example.com", subject: OPERATOR, locale: "en" };
  const { id: companyId } = await api.call("create_company", { body: { name: "Ipê", admin } });
  company = new Company(api, stack.aws, companyId);
  [ana, rui] = [await company.member("Ana"), await company.member("Rui")];
  const at = { companyId };
  await api.call("delete_member", { at: (await company.member("Eva")).at });
  await api.call("get_member", { at: ana.at });
  assert.equal((await api.call("list_members", { at })).length, 3);
  const key = await api.call("create_api_key", { at, body: { name: "CRM", role: "LEGAL" } });
  await api.call("list_signatories", { at, bearer: key.key });
  await api.call("list_api_keys", { at });
  await api.call("delete_api_key", { at: { ...at, keyId: key.id } });
});

step("a PDF is taken only once its own bytes are stored", async () => {
  const file = { name: "deed.pdf", size: PDF.length, contentType: "application/pdf" };
  const { at, upload } = await company.document("Deed", { file });
  const refusal = async () => (await api.answer("confirm_upload", { at })).body.error.code;
  assert.equal(await refusal(), "DOC_UPLOAD_MISSING");
  await stack.aws.rest("s3", "PUT", new URL(upload.url).pathname, "other bytes");
  assert.equal(await refusal(), "DOC_HASH_MISMATCH");

  const [cors] = stack.template.Resources.Bucket.Properties.CorsConfiguration.CorsRules;
  assert.deepEqual(Object.keys(upload.headers), cors.AllowedHeaders);
  assert.equal((await presigned("documents", upload.url, { ...upload, body: PDF })).status, 200);
  await api.call("confirm_upload", { at });
  assert.deepEqual(await company.download("documents", "download_document", at), PDF);
  deed = at;
});

step("signers get their mails, sign, and the document is anchored", async () => {
  places = await company.ask(deed, ana, rui);
  assert.ok((await company.link(places[0])).startsWith(`${stack.outputs.WebUrl}/sign/`));
  const accounts = JSON.stringify([{ type: "email", address: ana.email }]);
  const [bearer, identityToken] = [token("ana"), token("ana", { linked_accounts: accounts })];
  await api.call("claim_identity", { bearer, body: { identityToken } });
  assert.equal((await api.call("get_me", { bearer })).pending.length, 1);
  // Of all that the sign function does, only this refusal reads the list of signers.
  assert.equal((await api.answer("typed_data", { at: places[1], bearer })).status, 403);

  // Mining waits until the anchor function has come back to its unmined transaction.
  await sandbox.rpc("evm_setAutomine", false);
  await company.sign(places[0], ana);
  await company.sign(places[1], rui);
  await eventually("a second look", () => sandbox.recorder.saw("anchor", "dynamodb:Query"));
  await sandbox.rpc("evm_mine");
  await sandbox.rpc("evm_setAutomine", true);
  await company.completed(deed);
  await eventually(
    "a completion mail to each signer and the admin",
    async () => (await completions()) === 3,
  );
});

step("the service and the offline verifier both find it valid", async () => {
  assert.equal((await api.call("verify_document", { at: deed })).verdict, "VALID");
  await verifyEvidence(deed);
  await api.call("get_audit", { at: deed });
  assert.match(String(await company.download("evidence", "export_audit", deed)), /DOCUMENT_/);
  const [found] = await api.call("look_up", { query: { documentHash: PDF_HASH } });
  assert.equal(found.documentId, deed.documentId);
  assert.equal((await api.call("service_keys")).keys.length, 1);
});

step("another document is edited, chased, declined and cancelled", async () => {
  const { at } = await company.document("Draft");
  await api.call("edit_document", { at, body: { title: "Minutes" } });
  const [anas, ruis] = await company.ask(at, ana, rui);
  await api.call("decline", { at: anas, bearer: await company.linkToken(anas) });
  await api.call("resend_request", { at: anas });
  await api.call("remind_signer", { at: anas });
  await api.call("remind_all", { at });
  await api.call("remove_signer", { at: ruis });
  await api.call("cancel_document", { at });
  assert.equal((await api.call("list_documents", { at })).length, 2);
  const [listed] = await api.call("list_documents", { at, query: { status: "CANCELLED" } });
  assert.equal(listed.title, "Minutes");
});

step("a bounce that reaches the mail topic shows on the signer", async () => {
  const { at } = await company.document("Bounced");
  const [place] = await company.ask(at, ana);
  await company.link(place);
  // The emulator's SES publishes no reports, so this stands in for one, on the topic that SES has.
  const seq = (await api.call("get_audit", { at })).length;
  const tags = { request: [`${at.documentId}_${place.signerId}_${seq}`] };
  const Message = JSON.stringify({ eventType: "Bounce", mail: { tags } });
  await stack.aws.query("sns", "Publish", {
    TopicArn: (await stack.physicalIds()).MailTopic,
    Message,
  });
  await eventually("the bounce", async () => {
    const { signers } = await api.call("signature_status", { at });
    return signers[0].delivery?.status === "BOUNCED";
  });
});

step("the document has a sealed copy and a time stamp", getTheSealedCopy);
step("a signer seals a file that the service never saw", sealADigest);
step("someone signs by mailed code, enrols a passkey and gets a certificate", signByMail);
step("an envelope is taken over only past Turnstile", takeAnEnvelope);
step("imported members are asked to acknowledge a round", holdARound);
step("a signer stops an intent", stopAnIntent);
step("the authoriser signs for a profile", authoriseRecords);
step("the relay reports a wallet stolen, and the sweep bars it", reportATheft);
step("an agent uses every tool", useEveryTool);
step("a webhook gets an event, and gets it again", async (scene) => {
  webhook = await deliverAWebhook(scene);
});

step("erasure takes a person out of the table, the exports and the sealed copy", async () => {
  await api.call("erase_signer", { at: places[1] });
  await api.call("erase_member", { at: rui.at });
  const items = JSON.stringify(await stack.items(deed.documentId));
  assert.deepEqual([items.includes(ana.email), items.includes(rui.email)], [true, false]);
  const versions = await stack.aws.rest("s3", "GET", `/${stack.outputs.BucketName}?versions`);
  assert.doesNotMatch(versions, /<Key>exports\//);
  assert.ok(!versions.includes(`<Key>sealed/${deed.companyId}/${deed.documentId}`));
  await verifyEvidence(deed);
});

step("the sweep finishes what was lost, and follows the anchor to finality", async () => {
  const isEvent = (item: Json) => item.sk.S.startsWith("EVENT#");
  const settled = async () =>
    (await stack.items(deed.documentId)).filter(isEvent).every((it) => it.receipt && !it.dueAt);
  await eventually("the events to settle", settled);
  // Each event is put back as it was committed, long ago, as if the stream had lost it.
  const TransactItems = (await stack.items(deed.documentId))
    .filter((item) => isEvent(item) || item.sk.S === "ANCHOR")
    .map(({ receipt: _, ...item }) => ({
      Put: {
        TableName: stack.outputs.TableName,
        Item: { ...item, dueShard: { S: "0" }, dueAt: { S: "2020-01-01T00:00:00.000Z" } },
      },
    }));
  await sandbox.rpc("anvil_mine", 10);
  await stack.aws.json("dynamodb", "TransactWriteItems", { TransactItems });
  await stack.sweepUntil("the events to settle again", settled);
  await eventually("finality", async () => {
    const { anchor } = await api.call("get_document", { at: deed });
    return anchor.status === "FINALIZED";
  });
  assert.equal(await completions(), 3);
  await eventually("the lost delivery", () =>
    outside.deliveries.some(({ data }) => data.documentId === deed.documentId),
  );
  await api.call("delete_webhook", { at: webhook });
  await verifyEvidence(deed);
});

step("a file that is gone makes the verdict invalid", async (scene) => {
  await company.sealed(deed);
  const { downloadUrl } = await api.call("download_document", { at: deed });
  await stack.aws.rest("s3", "DELETE", new URL(downloadUrl).pathname);
  assert.equal((await api.call("verify_document", { at: deed })).verdict, "INVALID");
  const tool = await agent(scene);
  assert.equal((await tool("verify_document", { documentId: deed.documentId })).verdict, "INVALID");
});

step("every route was called", async () => assert.deepEqual([...api.untried], []));

step("each function has the rights that it used, and no others", async () => {
  const { StreamDeadLetters } = await stack.physicalIds();
  const problems = [];
  for (const [name, { Role }] of await stack.functions()) {
    const statements = await stack.aws.statements(Role);
    const needs = sandbox.recorder.needs.get(name) ?? [];
    problems.push(...refused(statements, needs).map((right) => `${name} lacks ${right}`));
    problems.push(
      ...unused(statements, needs, StreamDeadLetters).map((right) => `${name} never used ${right}`),
    );
  }
  assert.deepEqual(problems, []);
  assert.equal(sandbox.recorder.needs.get("unknown"), undefined);
});

step("the logs hold the alarms' metrics, and no token or mail address", async () => {
  const logs = (await stack.logs()).join("\n");
  for (const metric of ["AnchorAge", "GasBalance", "MailBounces", "EventsOverdue"]) {
    assert.ok(logs.includes(`"Metrics":[{"Name":"${metric}"}]`), metric);
  }
  assert.ok(logs.includes(`"Table":"${stack.outputs.TableName}"`));
  assert.equal(logs.match(/.*(@example\.com|rbl_|eyJ).*/)?.[0], undefined);
  assert.equal(logs.match(/.*RUBRICA_FONTS.*/)?.[0], undefined);
});

step("after all keys are rotated, an old link still signs and the evidence is valid", async () => {
  const { at } = await company.document("Across the rotation");
  const [place] = await company.ask(at, ana);
  assert.match(await company.linkToken(place), /^rbl_1_/);

  const newKey = async (KeySpec: string): Promise<string> =>
    (await stack.aws.json("kms", "CreateKey", { KeySpec, KeyUsage: "SIGN_VERIFY" })).KeyMetadata
      .Arn;
  const [sending, receipt] = [
    await newKey("ECC_SECG_P256K1"),
    await newKey("ECC_NIST_EDWARDS25519"),
  ];
  await stack.fund((await stack.admin("allow-key", sending)).sender);
  await stack.admin("record-key", receipt);
  const SecretId = stack.outputs.LinkSecretArn;
  const old = await stack.aws.json("secretsmanager", "GetSecretValue", { SecretId });
  const links = await stack.aws.json("secretsmanager", "CreateSecret", {
    Name: "rubrica-links-2",
    SecretString: `2:${randomBytes(32).toString("hex")},1:${old.SecretString}`,
  });
  const [ca, relay, authoriser] = [
    await newKey("ECC_NIST_P256"),
    await newKey("ECC_SECG_P256K1"),
    await newKey("ECC_SECG_P256K1"),
  ];
  const inUse = async () => [
    String(await api.call("ca_fingerprint")),
    (await api.call("report_state", { at: { walletAddress: ana.wallet.address } })).relay,
  ];
  const former = await inUse();
  await stack.admin("set-authoriser", authoriser);
  const retired = stack.setting("RUBRICA_ANCHOR_KEY_IDS").split(",");
  await stack.deploy({
    SendingKeyArns: sending,
    ReceiptKeyArn: receipt,
    LinkKeysSecretArn: links.ARN,
    CaKeyArn: ca,
    RelayKeyArn: relay,
    AuthoriserKeyArn: authoriser,
  });
  for (const key of retired) await stack.admin("retire-key", key);
  await stack.admin("doctor");

  await company.sign(place, ana);
  await company.completed(at);
  await verifyEvidence(at);
  assert.equal((await api.call("service_keys")).keys.length, 2);
  assert.deepEqual(
    (await inUse()).filter((key) => former.includes(key)),
    [],
  );
  await eventually("a link under the new key", async () =>
    (await stack.aws.mails()).some(({ BodyText }) => BodyText.includes("#rbl_2_")),
  );
});

step("the schedule has run the sweep too", async () => {
  const measured = async () => (await stack.logs()).join().split('"Name":"GasBalance"').length - 1;
  await eventually(
    "a sweep that the test did not run",
    async () => (await measured()) > stack.sweeps,
    90,
  );
});
