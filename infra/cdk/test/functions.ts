// The functions that a template declares.

import { type Json, resourcesOf, type Template } from "../lib/template.js";

export interface Declared {
  logicalId: string;
  properties: Json;
  /** Those that depend on a condition too. */
  statements: Json[];
  /** Its own, and those of all functions. */
  variables: Record<string, Json>;
}

/** The functions, by the names of their binaries. Takes a release's template too. */
export function functionsOf(template: Template): Map<string, Declared> {
  return new Map(
    resourcesOf(template, "AWS::Serverless::Function").map(
      ([logicalId, { Metadata, Properties }]) => [
        Metadata?.BuildProperties.Binary ?? Properties.CodeUri.match(/([\w-]+)\.zip$/)[1],
        {
          logicalId,
          properties: Properties,
          statements: Properties.Policies.flatMap((policy: Json) => policy.Statement).map(
            (statement: Json) => statement["Fn::If"]?.[1] ?? statement,
          ),
          variables: {
            ...template.Globals.Function.Environment.Variables,
            ...Properties.Environment?.Variables,
          },
        },
      ],
    ),
  );
}
