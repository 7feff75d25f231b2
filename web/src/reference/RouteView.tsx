import { useEffect, useRef } from "react";
import { useReferenceTexts } from "../i18n/reference";
import { Tag } from "../ui/Notice";
import { Fields } from "./Fields";
import { type Payload, type Route, type Schemas, shapeOf } from "./openapi";
import { Fold, Prose } from "./parts";

function PayloadView({ title, payload, schemas }: { title: string; payload: Payload; schemas: Schemas }) {
  return (
    <>
      <h3>{title}</h3>
      <Prose text={payload.description} />
      {Object.entries(payload.content ?? {}).map(([mediaType, { schema = {} }]) => {
        const { type, description, fields } = shapeOf(schema, schemas);
        return (
          <div key={mediaType}>
            <small>
              {mediaType} · {type}
            </small>
            <Prose text={description} />
            {fields.length > 0 && <Fields fields={fields} schemas={schemas} />}
          </div>
        );
      })}
    </>
  );
}

function Details({ route, schemas }: { route: Route; schemas: Schemas }) {
  const { reference: t } = useReferenceTexts();
  const { operationId, description, security, parameters = [], requestBody, responses } = route;
  const fields = parameters.map(({ name, in: place, required = false, description, schema }) => ({
    name,
    place,
    required,
    schema: { ...schema, description: description ?? schema?.description },
  }));
  return (
    <div className="stack tight">
      <Prose text={description} />
      <p className="muted small">
        {security?.length ? t.bearer : t.open} <a href={`#${operationId}`}>{t.link}</a>
      </p>
      {fields.length > 0 && (
        <>
          <h3>{t.parameters}</h3>
          <Fields fields={fields} schemas={schemas} />
        </>
      )}
      {requestBody && (
        <PayloadView title={requestBody.required ? t.body : t.optionalBody} payload={requestBody} schemas={schemas} />
      )}
      {Object.entries(responses).map(([status, payload]) => (
        <PayloadView
          key={status}
          title={status === "default" ? t.failure : t.answer(status)}
          payload={payload}
          schemas={schemas}
        />
      ))}
    </div>
  );
}

export function RouteView({ route, schemas }: { route: Route; schemas: Schemas }) {
  const item = useRef<HTMLLIElement>(null);
  const linked = location.hash === `#${route.operationId}`;
  useEffect(() => {
    // The browser looked for it before it was drawn. Later, the person is typing a search.
    if (linked && !(document.activeElement instanceof HTMLInputElement)) item.current?.scrollIntoView();
  }, [linked]);
  const summary = (
    <>
      <Tag tone={route.method === "GET" ? "good" : route.method === "DELETE" ? "bad" : "warn"}>{route.method}</Tag>{" "}
      <span lang="en">{route.summary}</span>
      <code>{route.path}</code>
    </>
  );
  return (
    <li id={route.operationId} ref={item} className="route">
      <Fold summary={summary} opened={linked}>
        <Details route={route} schemas={schemas} />
      </Fold>
    </li>
  );
}
