import { useState } from "react";
import { useChainTexts } from "../i18n/chain";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { useTask } from "../ui/useTask";
import { ChainFailure } from "./ChainFailure";
import { type Sender, useSenders } from "./senders";

interface Props {
  label(walletName: string): string;
  act(sender: Sender): Promise<unknown>;
  /** A convenience, and not the page's next step. */
  quiet?: boolean;
}

/** One button for each wallet at hand. */
export function SenderButtons({ label, act, quiet }: Props) {
  const { chain: t } = useChainTexts();
  const senders = useSenders();
  const task = useTask();
  const [chosen, setChosen] = useState<string>();
  return (
    <div className="stack tight">
      {senders.length === 0 && !quiet && <Notice tone="warn">{t.noWallet}</Notice>}
      <ChainFailure error={task.error} />
      <div className="row">
        {senders.map(({ id, name, sender }, index) => (
          <Button
            key={id}
            look={quiet ? "quiet" : index === 0 ? "primary" : "plain"}
            busy={task.busy && chosen === id}
            disabled={task.busy && chosen !== id}
            onClick={() => {
              setChosen(id);
              task.run(() => act(sender));
            }}
          >
            {label(name)}
          </Button>
        ))}
      </div>
      {task.busy && !quiet && (
        <p className="muted small" role="status">
          {t.working}
        </p>
      )}
    </div>
  );
}
