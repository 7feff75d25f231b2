import { TOPICS, type Topic, topicOf } from "./topics";

/** As much of OpenAPI 3.1 as the service's description uses. */
export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  format?: string;
  pattern?: string;
  enum?: unknown[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  items?: JsonSchema;
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
}

export type Schemas = Record<string, JsonSchema>;

export interface Payload {
  description?: string;
  required?: boolean;
  content?: Record<string, { schema?: JsonSchema }>;
}

interface Operation {
  operationId: string;
  summary?: string;
  description?: string;
  security?: object[];
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema?: JsonSchema }[];
  requestBody?: Payload;
  responses: Record<string, Payload>;
}

export interface Description {
  info: { version: string; description?: string };
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Schemas; securitySchemes?: Record<string, { description?: string }> };
}

export type Route = Operation & { method: string; path: string };

/** The routes that have every word of `search`, by topic. A topic's title is searched too. */
export function routesByTopic({ paths }: Description, search: string, titles: Record<Topic, string>) {
  const words = search.toLowerCase().split(/\s+/);
  const groups = new Map<Topic, Route[]>(TOPICS.map((topic) => [topic, []]));
  for (const [path, operations] of Object.entries(paths)) {
    const topic = topicOf(path);
    for (const [method, operation] of Object.entries(operations)) {
      const { operationId, summary, description } = operation;
      const text = [method, path, operationId, summary, description, titles[topic]].join(" ").toLowerCase();
      if (!words.every((word) => text.includes(word))) continue;
      groups.get(topic)?.push({ ...operation, method: method.toUpperCase(), path });
    }
  }
  return [...groups].filter(([, routes]) => routes.length > 0);
}

/** A schema with its references followed, as one line and what lies below it. */
export interface Shape {
  type: string;
  description?: string;
  pattern?: string;
  values?: unknown[];
  fields: { name: string; schema: JsonSchema; required: boolean }[];
}

export function shapeOf(schema: JsonSchema, schemas: Schemas): Shape {
  const shape = bareShapeOf(schema, schemas);
  return { ...shape, description: schema.description ?? shape.description };
}

function bareShapeOf(schema: JsonSchema, schemas: Schemas): Shape {
  const of = (inner: JsonSchema) => shapeOf(inner, schemas);
  if (schema.$ref) return of(schemas[schema.$ref.split("/").pop() ?? ""] ?? {});
  if (schema.allOf) return { type: "object", fields: schema.allOf.flatMap((part) => of(part).fields) };
  if (schema.oneOf) {
    const type = [...new Set(schema.oneOf.map((choice) => of(choice).type))].join(" | ");
    const [first = {}, ...others] = schema.oneOf.filter((choice) => choice.type !== "null");
    if (others.length === 0) return { ...of(first), type };
    return {
      type,
      fields: [first, ...others].map((choice, index) => ({
        name: `oneOf ${index + 1}`,
        schema: choice,
        required: false,
      })),
    };
  }

  const { items, format, pattern, properties = {}, required = [], additionalProperties: rest } = schema;
  const item = items && of(items);
  const nameOf = (type: string) => {
    if (type === "array" && item) return `array<${item.type}>`;
    return format && type !== "null" ? `${type} (${format})` : type;
  };
  const type = [schema.type ?? "any"].flat().map(nameOf).join(" | ");
  if (item) return { ...item, type };
  const fields = Object.entries(properties).map(([name, schema]) => ({
    name,
    schema,
    required: required.includes(name),
  }));
  if (typeof rest === "object" && Object.keys(rest).length > 0)
    fields.push({ name: "*", schema: rest, required: false });
  return { type, pattern, values: schema.enum, fields };
}
