import { Link, Route, Switch, useRoute } from "wouter";
import { HomePage } from "../home/HomePage";
import { useCompanyTexts } from "../i18n/company";
import { AcknowledgePage } from "../rounds/AcknowledgePage";
import { routes } from "../routes";
import { SessionGate } from "../session/SessionGate";
import { SignedInPage } from "../session/SignedInPage";
import { Message } from "../ui/Message";
import { CompanyFrame } from "./CompanyFrame";
import { DocumentsPage } from "./DocumentsPage";
import { KeysPage } from "./directory/KeysPage";
import { MembersPage } from "./directory/MembersPage";
import { DocumentPage } from "./document/DocumentPage";
import { NewDocumentPage } from "./NewDocumentPage";
import { DeliveriesPage } from "./webhooks/DeliveriesPage";
import { WebhooksPage } from "./webhooks/WebhooksPage";

const ACKNOWLEDGE = "/acknowledge/:companyId/:documentId";

function NotFound() {
  const { errors: t } = useCompanyTexts();
  return (
    <Message title={t.notFound}>
      <Link href="/">{t.goHome}</Link>
    </Message>
  );
}

/** Every page that needs a sign-in. */
export default function Workspace() {
  const { rounds } = useCompanyTexts();
  const [[returning], [reading]] = [useRoute(routes.signedIn), useRoute(ACKNOWLEDGE)];
  if (returning) return <SignedInPage />;
  return (
    <SessionGate reason={reading ? rounds.reading.signInReason : undefined}>
      <Switch>
        <Route path="/" component={HomePage} />
        <Route path={ACKNOWLEDGE}>
          {({ companyId, documentId }) => <AcknowledgePage key={documentId} path={{ companyId, documentId }} />}
        </Route>
        <Route path="/companies/:companyId/*?">
          {({ companyId }) => (
            <CompanyFrame key={companyId} companyId={companyId}>
              <Switch>
                <Route path="/companies/:companyId" component={DocumentsPage} />
                <Route path="/companies/:companyId/members" component={MembersPage} />
                <Route path="/companies/:companyId/keys" component={KeysPage} />
                <Route path="/companies/:companyId/webhooks" component={WebhooksPage} />
                <Route path="/companies/:companyId/webhooks/:webhookId">
                  {({ webhookId }) => <DeliveriesPage key={webhookId} webhookId={webhookId} />}
                </Route>
                <Route path="/companies/:companyId/new" component={NewDocumentPage} />
                <Route path="/companies/:companyId/documents/:documentId">
                  {({ documentId }) => <DocumentPage key={documentId} documentId={documentId} />}
                </Route>
                <Route component={NotFound} />
              </Switch>
            </CompanyFrame>
          )}
        </Route>
        <Route component={NotFound} />
      </Switch>
    </SessionGate>
  );
}
