import { useState } from "react";
import useSWRImmutable from "swr/immutable";
import { apiWith } from "../api";
import { config } from "../config";
import { useReferenceTexts } from "../i18n/reference";
import { code, Facts } from "../ui/Facts";
import { Field } from "../ui/Field";
import { Heading } from "../ui/Heading";
import { Pending } from "../ui/Pending";
import { type Description, routesByTopic } from "./openapi";
import { RouteView } from "./RouteView";
import "./reference.css";

/** The API's own description, so it is always that of the service which runs. */
export default function ReferencePage() {
  const { reference: t, footer } = useReferenceTexts();
  const query = useSWRImmutable("openapi", () => apiWith().openApi() as Promise<Description>);
  const [search, setSearch] = useState("");
  if (!query.data) return <Pending query={query} />;

  const { info, components } = query.data;
  const groups = routesByTopic(query.data, search, t.topics);
  const source = (
    <a key="source" href={`${config.apiUrl}/api/v1/openapi.json`}>
      openapi.json
    </a>
  );
  return (
    <div className="stack">
      <Heading>{footer.reference}</Heading>
      <p className="muted">{t.intro}</p>
      <Facts
        of={[
          [t.baseUrl, code(config.apiUrl)],
          [t.version, info.version],
          [t.source, source],
          ["Authorization: Bearer", components.securitySchemes?.bearer?.description],
        ]}
      />
      <Field label={t.search} type="search" value={search} onChange={({ target }) => setSearch(target.value)} />
      <p className="muted small" role="status">
        {t.found(groups.flatMap(([, routes]) => routes).length)}
      </p>
      {groups.map(([topic, routes]) => (
        <section key={topic} className="card">
          <h2>{t.topics[topic]}</h2>
          <ul className="rows">
            {routes.map((route) => (
              <RouteView key={`${route.method} ${route.path}`} route={route} schemas={components.schemas} />
            ))}
          </ul>
        </section>
      ))}
    </div>
  );
}
