import { useCompanyTexts } from "../i18n/company";
import { Pending } from "../ui/Pending";
import type { useEveryItem } from "./useEveryItem";

/** How far the reading of a list has come. A short one that is already shown is read again unseen. */
export function PendingList<Item>({ query, read, long }: ReturnType<typeof useEveryItem<Item>>) {
  const { directory: t } = useCompanyTexts();
  if (!query.isValidating) return query.error || !query.data ? <Pending query={query} /> : null;
  if (query.data && !long) return null;
  return <Pending label={read > 0 ? t.loaded(read) : undefined} />;
}
