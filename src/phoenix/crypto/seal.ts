/** One way to protect a payload under one key: by signing it, or by encrypting it. */
export interface Seal {
  /** The token that holds `payload`. */
  close(payload: Uint8Array): string;
  /** The payload of an authentic token, and `undefined` for any other text. */
  open(token: string): Uint8Array | undefined;
}
