import { useEffect } from "react";
import { config } from "../config";
import { Pending } from "../ui/Pending";

/** WebAuthn takes no IP address, so the local stack's passkeys belong to `localhost`, while its links name 127.0.0.1. */
export const needsLocalhost = () => Boolean(config.local) && location.hostname === "127.0.0.1";

export function MoveToLocalhost({ fragment }: { fragment: string }) {
  useEffect(() => {
    location.replace(Object.assign(new URL(location.href), { hostname: "localhost", hash: fragment }));
  }, [fragment]);
  return <Pending />;
}
