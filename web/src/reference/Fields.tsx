import { useReferenceTexts } from "../i18n/reference";
import { type Schemas, type Shape, shapeOf } from "./openapi";
import { Fold, Prose } from "./parts";

const VALUES_SHOWN = 8;

type Field = Shape["fields"][number] & { place?: string };

function Row({ field: { name, schema, required, place }, schemas }: { field: Field; schemas: Schemas }) {
  const { reference: t } = useReferenceTexts();
  const { type, description, pattern, values, fields } = shapeOf(schema, schemas);
  const listed = values && <code>{values.join(", ")}</code>;
  return (
    <li>
      <code>
        <strong>{name}</strong>
      </code>{" "}
      <span className="muted small">{[place, type, pattern, required && t.required].filter(Boolean).join(" · ")}</span>
      <Prose text={description} />
      {values &&
        (values.length > VALUES_SHOWN ? <Fold summary={t.values(values.length)}>{listed}</Fold> : <div>{listed}</div>)}
      {fields.length > 0 && (
        // The envelope's content is what the reader came for.
        <Fold summary={t.fields(name)} opened={name === "data"}>
          <Fields fields={fields} schemas={schemas} />
        </Fold>
      )}
    </li>
  );
}

export function Fields({ fields, schemas }: { fields: Field[]; schemas: Schemas }) {
  return (
    <ul className="fields">
      {fields.map((field) => (
        <Row key={`${field.place} ${field.name}`} field={field} schemas={schemas} />
      ))}
    </ul>
  );
}
