import useSWR from "swr";
import { useCompany } from "../company";

export function useWebhooks() {
  const { api, path } = useCompany();
  return useSWR(["webhooks", path], () => api.webhooks.list(path));
}
