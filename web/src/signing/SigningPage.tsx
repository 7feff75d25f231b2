import { useMemo, useState } from "react";
import { Redirect } from "wouter";
import { apiWith } from "../api";
import { type Rubrica, RubricaError, type SignerPath } from "../client";
import { useDocument } from "../document/useDocument";
import { useTexts } from "../i18n";
import { MoveToLocalhost, needsLocalhost } from "../local/MoveToLocalhost";
import { routes } from "../routes";
import { SessionGate, useMe } from "../session/SessionGate";
import { sessionApi } from "../session/session";
import { Pending } from "../ui/Pending";
import { DeadEnd, deadEndOf } from "./DeadEnd";
import { linkToken } from "./link";
import { RequestView } from "./RequestView";
import { isSelfService } from "./request";

/** Opens a request with the mail's link token, or else as the person who is signed in. */
export function SigningPage({ path }: { path: SignerPath }) {
  const t = useTexts();
  const [token, setToken] = useState(linkToken(path.signerId).get);
  const api = useMemo(() => (token ? apiWith(() => token) : sessionApi()), [token]);
  const dropLink = () => {
    linkToken(path.signerId).set(null);
    setToken(null);
  };
  if (token) return <Loader api={api} path={path} token={token} onSignIn={dropLink} />;
  // There is no account to sign in with.
  if (isSelfService(path)) return <Redirect to="/self" replace />;
  return (
    <SessionGate reason={t.signing.signInReason}>
      <AsMember api={api} path={path} />
    </SessionGate>
  );
}

interface Props {
  api: Rubrica;
  path: SignerPath;
  token?: string;
  userId?: string;
  onSignIn?(): void;
}

function AsMember(props: Props) {
  const place = useMe().memberships.find(({ companyId }) => companyId === props.path.companyId);
  return place ? <Loader {...props} userId={place.userId} /> : <DeadEnd kind="notYours" />;
}

function Loader({ api, path, token, userId, onSignIn }: Props) {
  const query = useDocument(api, path, path.signerId);
  const deadEnd = query.error instanceof RubricaError && deadEndOf(query.error, path, Boolean(token));
  if (deadEnd) return <DeadEnd kind={deadEnd} onSignIn={isSelfService(path) ? undefined : onSignIn} />;
  if (!query.data) return <Pending query={query} />;

  if (query.data.document.kind === "ACKNOWLEDGEMENT") {
    return <Redirect to={routes.acknowledge(path)} replace />;
  }
  const signer = query.data.signers.find(({ id }) => id === path.signerId);
  if (!signer) return <DeadEnd kind="notFound" />;
  if (signer.method === "EMAIL") {
    if (!token) return <DeadEnd kind="linkOnly" />;
    if (needsLocalhost()) return <MoveToLocalhost fragment={token} />;
  }
  if (userId && signer.userId !== userId) return <DeadEnd kind="notYours" />;
  return <RequestView request={{ ...query.data, api, path, signer, refresh: () => query.mutate() }} />;
}
