import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import { useFeatures } from "../guest/useFeatures";
import { useCompanyTexts } from "../i18n/company";
import { routes } from "../routes";
import { useMe } from "../session/SessionGate";
import { sessionApi } from "../session/session";
import { Message } from "../ui/Message";
import { CompanyContext, rightsOf } from "./company";

export function CompanyFrame({ companyId, children }: { companyId: string; children: ReactNode }) {
  const { admin: t, directory, webhooks } = useCompanyTexts();
  const [here] = useLocation();
  const [api] = useState(sessionApi);
  const features = useFeatures().data;
  const place = useMe().memberships.find((membership) => membership.companyId === companyId);
  if (!place) return <Message title={t.outsider.title}>{t.outsider.text}</Message>;

  const [path, may] = [{ companyId }, rightsOf(place.role)];
  const root = routes.company(path);
  const tabs = {
    [root]: t.documents,
    [`${root}/members`]: directory.members,
    [`${root}/keys`]: directory.keys,
    ...(features?.webhooks && { [routes.webhooks(path)]: webhooks.title }),
  };
  const current = Object.keys(tabs).findLast((href) => here.startsWith(href));
  return (
    <CompanyContext value={{ api, path, place, may }}>
      <nav className="tabs" aria-label={place.companyName}>
        <strong>{place.companyName}</strong>
        {Object.entries(tabs)
          .filter(([href]) => href === root || may.administer)
          .map(([href, label]) => (
            <Link key={href} href={href} aria-current={href === current}>
              {label}
            </Link>
          ))}
      </nav>
      {children}
    </CompanyContext>
  );
}
