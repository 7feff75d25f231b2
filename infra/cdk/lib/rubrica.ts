import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Stack, Token } from "aws-cdk-lib";
import { type ITable, Table } from "aws-cdk-lib/aws-dynamodb";
import { Bucket, type IBucket } from "aws-cdk-lib/aws-s3";
import { Asset } from "aws-cdk-lib/aws-s3-assets";
import { type ITopic, Topic } from "aws-cdk-lib/aws-sns";
import { CfnInclude } from "aws-cdk-lib/cloudformation-include";
import { Construct } from "constructs";
import { settled, type Values, valuesOf } from "./parameters.js";
import { plain } from "./plain.js";
import type { RubricaProps } from "./props.js";
import { readTemplate, type Template } from "./template.js";

const OUTPUTS = [
  "ApiUrl",
  "WebUrl",
  "PagesBucket",
  "PagesDomain",
  "TableName",
  "BucketName",
  "LinkSecretArn",
  "AlarmTopicArn",
  "FunctionLogGroup",
  "AdminSettings",
] as const;

/** The template's outputs, for use anywhere in the enclosing stack. */
export type RubricaOutputs = Readonly<Record<(typeof OUTPUTS)[number], string>>;

/** The whole service, made from a release's own template. A stack takes one. */
export class Rubrica extends Construct {
  readonly outputs: RubricaOutputs;
  readonly table: ITable;
  /** Documents, sealed copies and exports. */
  readonly bucket: IBucket;
  /** Takes the release's `web` folder. */
  readonly pagesBucket: IBucket;
  readonly alarmTopic: ITopic;
  /** Every resource by its logical id, for overrides: `included.getResource("SignFunction")`. */
  readonly included: CfnInclude;

  constructor(scope: Construct, id: string, { release, ...settings }: RubricaProps) {
    super(scope, id);
    const template = readTemplate(join(release, "template.yaml"));
    const values = valuesOf(template, settings);
    const codeOf = (name: string, uri: string) => {
      if (!uri.endsWith(".zip")) {
        throw new Error(`${release} is not a release folder; \`cargo xtask package\` makes one`);
      }
      const zip = new Asset(this, `${name}Code`, { path: resolve(release, uri) });
      return Stack.of(this).resolve({ S3Bucket: zip.s3BucketName, S3Key: zip.s3ObjectKey });
    };
    this.included = include(this, settled(plain(template, codeOf), values), values);

    // Which of them the stack shows, and under what names, is for its owner to say.
    const output = (name: string) => {
      const { node, value } = this.included.getOutput(name);
      node.scope?.node.tryRemoveChild(node.id);
      return Token.asString(value);
    };
    this.outputs = Object.fromEntries(
      OUTPUTS.map((name) => [name, output(name)]),
    ) as RubricaOutputs;
    this.table = Table.fromTableName(this, "TableHandle", this.outputs.TableName);
    this.bucket = Bucket.fromBucketName(this, "BucketHandle", this.outputs.BucketName);
    this.pagesBucket = Bucket.fromBucketName(this, "PagesBucketHandle", this.outputs.PagesBucket);
    this.alarmTopic = Topic.fromTopicArn(this, "AlarmTopicHandle", this.outputs.AlarmTopicArn);
  }
}

// CfnInclude reads only files. The id "Default" adds nothing to the logical ids.
function include(scope: Construct, template: Template, parameters: Values): CfnInclude {
  const folder = mkdtempSync(join(tmpdir(), "rubrica-"));
  try {
    const templateFile = join(folder, "template.json");
    writeFileSync(templateFile, JSON.stringify(template));
    return new CfnInclude(scope, "Default", {
      templateFile,
      parameters,
      preserveLogicalIds: false,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
