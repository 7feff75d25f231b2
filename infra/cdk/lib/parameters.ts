// Does at synthesis what CloudFormation does with a template's parameters. Left to CloudFormation,
// a prop could not be a token, since a condition may not refer to a resource.

import { SecretValue, Token } from "aws-cdk-lib";
import type { Json, Template } from "./template.js";

export type Values = Record<string, string>;

const propOf = (parameter: string) => parameter[0].toLowerCase() + parameter.slice(1);

/** Every parameter's value, from its prop or its default, held to the template's constraints. */
export function valuesOf(template: Template, props: Record<string, unknown>): Values {
  const known = Object.keys(template.Parameters).map(propOf);
  const unknown = Object.keys(props).find((prop) => !known.includes(prop));
  if (unknown) throw new Error(`This release has no setting ${unknown}`);

  const values: Values = {};
  for (const [name, parameter] of Object.entries(template.Parameters)) {
    const given = props[propOf(name)] ?? parameter.Default;
    if (given === undefined) throw new Error(`Give ${propOf(name)}`);
    // A secret is still a reference here, which CloudFormation resolves.
    values[name] = given instanceof SecretValue ? given.unsafeUnwrap() : String(given);
    if (!Token.isUnresolved(values[name]) && !fits(values[name], parameter)) {
      throw new Error(`${propOf(name)} is not valid. ${parameter.Description}`);
    }
  }
  for (const rule of Object.values<Json>(template.Rules)) {
    const broken = rule.Assertions.find(({ Assert }: Json) => !evaluate(Assert, values));
    if (broken) throw new Error(broken.AssertDescription.replace(/\b[A-Z][a-z]+[A-Z]\w+/g, propOf));
  }
  return values;
}

function fits(value: string, { Type, AllowedValues, AllowedPattern, MinValue, MinLength }: Json) {
  return (
    (AllowedValues?.map(String).includes(value) ?? true) &&
    new RegExp(AllowedPattern ?? "").test(value) &&
    value.length >= (MinLength ?? 0) &&
    (Type !== "Number" || Number(value) >= (MinValue ?? 0))
  );
}

// A token equals no literal, so it counts as given.
function evaluate(expression: Json, values: Values): Json {
  if (typeof expression !== "object") return String(expression);
  if (expression.Ref) return values[expression.Ref];
  const [[name, list]] = Object.entries<Json>(expression);
  const operands: Json[] = list.map((operand: Json) => evaluate(operand, values));
  if (name === "Fn::Equals") return operands[0] === operands[1];
  if (name === "Fn::Not") return !operands[0];
  if (name === "Fn::Or") return operands.some(Boolean);
  if (name === "Fn::And") return operands.every(Boolean);
  throw new Error(`The construct cannot evaluate ${name}`);
}

const isGiven = (value: Json) => value.Ref !== "AWS::NoValue";

/** The template with each condition decided and each mapping looked up. */
export function settled(template: Template, values: Values): Template {
  const holds = (condition: string) => evaluate(template.Conditions[condition], values);

  function settle(node: Json): Json {
    if (typeof node !== "object") return node;
    if (Array.isArray(node)) return node.map(settle).filter(isGiven);
    if (node["Fn::If"]) {
      const [condition, yes, no] = node["Fn::If"];
      return settle(holds(condition) ? yes : no);
    }
    if (node["Fn::FindInMap"]) {
      const [map, row, column] = node["Fn::FindInMap"].map((key: Json) => evaluate(key, values));
      return template.Mappings[map][row][column];
    }
    // A token cannot stand inside the text of a Sub, only among its variables.
    if (typeof node["Fn::Sub"] === "string") {
      const used = Object.keys(values).filter((name) => node["Fn::Sub"].includes(`\${${name}}`));
      const variables = Object.fromEntries(used.map((name) => [name, { Ref: name }]));
      return used.length > 0 ? { "Fn::Sub": [node["Fn::Sub"], variables] } : node;
    }
    const members = Object.entries(node).map(([key, value]) => [key, settle(value)]);
    return Object.fromEntries(members.filter(([, value]) => isGiven(value)));
  }

  const resources = Object.entries(template.Resources)
    .filter(([, { Condition }]) => !Condition || holds(Condition))
    .map(([name, { Condition: _, ...resource }]) => [name, settle(resource)]);
  return {
    Parameters: template.Parameters,
    Resources: Object.fromEntries(resources),
    Outputs: settle(template.Outputs),
  };
}
