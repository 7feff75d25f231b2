import type { ReactNode } from "react";
import { useFeatures } from "../guest/useFeatures";
import { useChainTexts } from "../i18n/chain";
import { Message } from "../ui/Message";
import { Pending } from "../ui/Pending";

/** A page that needs one of these contracts, which a deployment may lack. */
export function Offered({ by, children }: { by: ("stolenWallets" | "profiles")[]; children: ReactNode }) {
  const { off: t } = useChainTexts().chain;
  const features = useFeatures();
  if (!features.data) return <Pending query={features} />;
  return by.some((contract) => features.data?.[contract]) ? children : <Message title={t.title}>{t.text}</Message>;
}
