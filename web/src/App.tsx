import { lazy, Suspense, useEffect } from "react";
import useSWRImmutable from "swr/immutable";
import { Route, Switch } from "wouter";
import { config, loadConfig } from "./config";
import { locale } from "./i18n";
import { routes } from "./routes";
import { SigningPage } from "./signing/SigningPage";
import { ErrorBoundary } from "./ui/ErrorBoundary";
import { Pending } from "./ui/Pending";
import { Shell } from "./ui/Shell";

// The signing page is in the first load, and pays for none of the others.
const Workspace = lazy(() => import("./admin/Workspace"));
const VerifyPage = lazy(() => import("./verify/VerifyPage"));
const SelfServicePage = lazy(() => import("./guest/SelfServicePage"));
const InboxPage = lazy(() => import("./local/InboxPage"));
const ReportPage = lazy(() => import("./stolen/ReportPage"));
const PayPage = lazy(() => import("./stolen/PayPage"));
const WalletPage = lazy(() => import("./standing/WalletPage"));
const ProfilePage = lazy(() => import("./profile/ProfilePage"));
const ReferencePage = lazy(() => import("./reference/ReferencePage"));

export function App() {
  const language = locale.use();
  useEffect(() => {
    document.documentElement.lang = language;
  }, [language]);
  const settings = useSWRImmutable("config", () => loadConfig().then(() => true));
  if (!settings.data) return <Pending query={settings} />;

  return (
    <Shell>
      <ErrorBoundary>
        <Suspense fallback={<Pending />}>
          <Switch>
            <Route path="/sign/:companyId/:documentId/:signerId">
              {({ companyId, documentId, signerId }) => (
                <SigningPage key={signerId} path={{ companyId, documentId, signerId }} />
              )}
            </Route>
            <Route path="/self" component={SelfServicePage} />
            <Route path="/verify" component={VerifyPage} />
            <Route path={routes.stolen} component={ReportPage} />
            <Route path={routes.payForReport} component={PayPage} />
            <Route path={routes.wallet} component={WalletPage} />
            <Route path={routes.profile} component={ProfilePage} />
            <Route path={routes.reference} component={ReferencePage} />
            {config.local && <Route path="/inbox" component={InboxPage} />}
            <Route component={Workspace} />
          </Switch>
        </Suspense>
      </ErrorBoundary>
    </Shell>
  );
}
