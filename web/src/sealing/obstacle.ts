export type ObstacleKind =
  | "NOT_A_PDF"
  | "NEEDS_PASSWORD"
  | "CERTIFICATION_FORBIDS_CHANGES"
  | "DAMAGED"
  | "UNSUPPORTED"
  | "TOO_LARGE"
  | "UNREADABLE"
  | "OTHER_DOCUMENT"
  | "NOT_SEALED"
  | "CHANGED";

/** Why a file takes no seal. It is found before anything is sent. */
export class Obstacle extends Error {
  readonly kind: ObstacleKind;

  constructor(kind: ObstacleKind, cause?: unknown) {
    super(kind, { cause });
    this.kind = kind;
  }
}
