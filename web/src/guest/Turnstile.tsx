import { useEffect, useRef, useState } from "react";
import useSWRImmutable from "swr/immutable";
import { locale, useTexts } from "../i18n";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";

const SCRIPT = "https://challenges.cloudflare.com/turnstile/v0/api.js?render=explicit";

interface Widgets {
  render(place: HTMLElement, options: object): string | undefined;
  remove(id: string): void;
}

function load(): Promise<Widgets> {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: SCRIPT });
    script.onerror = () => {
      script.remove();
      reject(new Error("Turnstile did not load"));
    };
    script.onload = (event) => {
      const { turnstile } = window as { turnstile?: Widgets };
      return turnstile ? resolve(turnstile) : script.onerror?.(event);
    };
    document.head.append(script);
  });
}

/** Cloudflare's check against bots. A token works once, so mount it anew after each use. `onToken` must be stable. */
export function Turnstile({ siteKey, onToken }: { siteKey: string; onToken(token: string | undefined): void }) {
  const t = useTexts();
  const language = locale.use().toLowerCase();
  const place = useRef<HTMLDivElement>(null);
  const [failed, setFailed] = useState(false);
  const script = useSWRImmutable("turnstile", load, { shouldRetryOnError: false });
  const widgets = script.data;
  useEffect(() => {
    if (!widgets || !place.current) return;
    const settle = (token: string | undefined, failure = false) => {
      onToken(token);
      setFailed(failure);
    };
    const id = widgets.render(place.current, {
      sitekey: siteKey,
      language,
      theme: "light",
      size: place.current.parentElement && place.current.parentElement.clientWidth < 300 ? "compact" : "flexible",
      "response-field": false,
      callback: (token: string) => settle(token),
      "expired-callback": () => settle(undefined),
      // The widget tries again by itself. Without a true answer it would also throw.
      "error-callback": () => {
        settle(undefined, true);
        return true;
      },
    });
    return () => {
      if (id) widgets.remove(id);
      onToken(undefined);
    };
  }, [widgets, siteKey, language, onToken]);
  return (
    <div className="stack tight">
      <div ref={place} />
      {(failed || script.error) && <Notice tone="bad">{t.guest.self.noCheck}</Notice>}
      {script.error && <Button onClick={() => script.mutate()}>{t.retry}</Button>}
    </div>
  );
}
