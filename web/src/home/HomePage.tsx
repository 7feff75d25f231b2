import { useEffect } from "react";
import { useSWRConfig } from "swr";
import { Link } from "wouter";
import { config } from "../config";
import { useTexts } from "../i18n";
import { routes } from "../routes";
import { ME, useMe } from "../session/SessionGate";
import { account } from "../session/session";
import { code, Facts } from "../ui/Facts";
import { Heading } from "../ui/Heading";
import { Tag } from "../ui/Notice";
import { NewCompany } from "./NewCompany";
import { ReadingList } from "./ReadingList";
import { WaitingList } from "./WaitingList";

export function HomePage() {
  const { home: t, memberRoles } = useTexts();
  const { memberships, pending, toAcknowledge, operator, subject } = useMe();
  const person = account.use();
  const { mutate } = useSWRConfig();
  useEffect(() => void mutate(ME), [mutate]);

  const name = memberships[0]?.name;
  const mayCreate = operator || config.local;
  return (
    <div className="medium stack">
      <Heading>{name ? t.hello(name) : t.welcome}</Heading>
      {toAcknowledge.length > 0 && <ReadingList documents={toAcknowledge} />}
      {(pending.length > 0 || (memberships.length > 0 && toAcknowledge.length === 0)) && (
        <WaitingList requests={pending} />
      )}
      <section className="card stack tight">
        <h2>{t.companies}</h2>
        {memberships.length === 0 && <p className="muted">{mayCreate ? t.createFirst : t.noCompany}</p>}
        <ul className="rows">
          {memberships.map((place) => (
            <li key={place.companyId}>
              <Link className="row-link grow" href={routes.company(place)}>
                {place.companyName}
              </Link>
              <Tag tone="plain">{memberRoles[place.role]}</Tag>
            </li>
          ))}
        </ul>
        {mayCreate && <NewCompany />}
      </section>
      <section className="card stack tight">
        <h2>{t.account}</h2>
        <Facts
          of={[
            [t.email, person?.email],
            [t.subject, code(subject)],
            [config.privyAppId ? t.wallet : t.practiceWallet, code(person?.wallets[0])],
          ]}
        />
      </section>
    </div>
  );
}
