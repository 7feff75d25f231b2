import { CopyButton } from "../ui/CopyButton";
import { Notice } from "../ui/Notice";

/** A secret that the service gives only once. */
export function FreshSecret({ title, secret, copyLabel }: { title: string; secret: string; copyLabel: string }) {
  return (
    <Notice tone="good" title={title}>
      <div className="row between">
        <code className="grow">{secret}</code>
        <CopyButton key={secret} text={secret} label={copyLabel} />
      </div>
    </Notice>
  );
}
