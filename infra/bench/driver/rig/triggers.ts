// Takes the stream, queue and schedule events that the stack posts, and hands them to the workers or holds them back.

import { setTimeout as sleep } from "node:timers/promises";
import type { DynamoDBStreamEvent } from "aws-lambda";
import { listen, type Server } from "./server.ts";

export type Worker = "dispatch" | "anchor" | "notify" | "sweep" | "sealer" | "webhooks";
/** `hold` keeps the poller waiting, which spares the emulator its polls; `drop` acknowledges and does nothing. */
export type Mode = "run" | "hold" | "drop";

const POLL_MS = 10;

export class Triggers {
  /** The stack's schedule is twelve times as fast as production's, so scenarios invoke `sweep` themselves. */
  readonly #modes: Record<Worker, Mode> = {
    dispatch: "hold",
    anchor: "hold",
    notify: "hold",
    sweep: "hold",
    sealer: "hold",
    webhooks: "hold",
  };
  readonly #arrivals = new Map<string, number>();
  #wake: (() => void)[] = [];
  #server!: Server;
  #failure: unknown;
  #running = 0;
  #lastActive = 0;

  static async listen(invoke: (worker: Worker, event: unknown) => Promise<unknown>): Promise<Triggers> {
    const it = new Triggers();
    it.#server = await listen(async ({ url = "" }, body, response) => {
      const worker = url.split("/")[3] as Worker;
      const event = JSON.parse(body.toString());
      if (worker === "dispatch") it.#note(event);
      while (it.#modes[worker] === "hold") await new Promise<void>((resolve) => it.#wake.push(resolve));
      if (it.#modes[worker] === "drop") return response.end("{}");
      it.#running += 1;
      const answer = await invoke(worker, event).catch((error) => {
        it.#failure ??= error;
        return { errorMessage: String(error) };
      });
      it.#running -= 1;
      it.#lastActive = performance.now();
      return response.end(JSON.stringify(answer));
    });
    return it;
  }

  #note({ Records }: DynamoDBStreamEvent): void {
    const now = performance.now();
    for (const record of Records) {
      const { documentId, type } = JSON.parse(record.dynamodb?.NewImage?.body?.S ?? "{}");
      if (!this.#arrivals.has(`${documentId} ${type}`)) this.#arrivals.set(`${documentId} ${type}`, now);
    }
  }

  get url(): string {
    return `http://${this.#server.host}`;
  }

  set(modes: Partial<Record<Worker, Mode>>): void {
    Object.assign(this.#modes, modes);
    for (const wake of this.#wake.splice(0)) wake();
  }

  /** When the stream brought the event that is committed along with `FULLY_SIGNED`. Watching it costs no reads. */
  anchoredAt(documentId: string): number | undefined {
    return this.#arrivals.get(`${documentId} DOCUMENT_ANCHORED`);
  }

  /** Whether `done` came to hold in time. Throws if a worker failed. */
  async within(limitMs: number, done: () => boolean): Promise<boolean> {
    const deadline = performance.now() + limitMs;
    while (!this.#failure && !done() && performance.now() < deadline) await sleep(POLL_MS);
    if (this.#failure) throw this.#failure;
    return done();
  }

  /** Waits until the stream has brought such an event for each document. */
  async reach(type: string, documents: { id: string }[]): Promise<void> {
    const arrived = () => documents.every(({ id }) => this.#arrivals.has(`${id} DOCUMENT_${type}`));
    if (!(await this.within(120_000, arrived))) throw new Error(`the stream brought no DOCUMENT_${type}`);
  }

  /** Waits until no worker has run for `quietMs`. */
  async settle(quietMs = 300): Promise<void> {
    this.#lastActive = performance.now();
    const quiet = () => this.#running === 0 && performance.now() - this.#lastActive > quietMs;
    if (!(await this.within(60_000, quiet))) throw new Error("the workers did not come to rest");
  }

  close(): void {
    this.#server.close();
  }
}
