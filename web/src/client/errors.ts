import type { Schema } from "./types.ts";

/** A refusal by the API. `message` is in the client's language. */
export class RubricaError extends Error {
  override readonly name = "RubricaError";
  readonly status: number;
  readonly code: Schema<"Code">;
  readonly details: Record<string, unknown>;
  readonly validationErrors: Schema<"FieldError">[];

  constructor(status: number, body: Schema<"ErrorBody">) {
    super(body.message);
    this.status = status;
    this.code = body.code;
    this.details = body.details ?? {};
    this.validationErrors = body.validationErrors ?? [];
  }
}

/** An answer that is not the API's own: a gateway's, or the file store's. */
export class TransportError extends Error {
  override readonly name = "TransportError";
  readonly status: number;

  constructor(status: number) {
    super(`HTTP ${status}`);
    this.status = status;
  }
}

/** The document was replaced after the signer read it. Nothing was signed. */
export class DocumentChangedError extends Error {
  override readonly name = "DocumentChangedError";

  constructor() {
    super("The document is no longer the one that was read");
  }
}

/** Of a document's two phases, the other one is due. The wallet was not asked. */
export class WrongPhaseError extends Error {
  override readonly name = "WrongPhaseError";
  /** The EIP-712 type that is due. */
  readonly due: string;

  constructor(due: string) {
    super(`A ${due} is due`);
    this.due = due;
  }
}
