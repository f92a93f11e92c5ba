// Clients whose `fetch` is a mock. Responses come from `encode` and requests go to `decode`, so
// neither shares any code with the client's own reader and writer.
import { decode, encode, tuple } from "beamterms";
import { connect } from "beamterms/client";
import { vi } from "vitest";

/** A client with the one method `run`, whose result `read` reads. */
export function clientOf({
  kind = "call",
  arity = 0,
  result = "string",
  types = {},
  read = readText,
  ...options
}) {
  const key = `run/${arity}`;
  const functions = { [key]: { kind, digests: ["of arguments", "of result"], result } };
  return connect({ types, functions }, { run: { [key]: read } })({ url: "/api", ...options });
}

export const readText = (input) => input.string();

/** A `fetch` that gives each request the same response. */
export const answering = (body = encode("done"), status = 200) =>
  vi.fn(async () => new Response(body, { status }));

/** The four parts of a request's body. */
export const partsOf = ({ body }) => decode(body).elements;

export const never = () => new Promise(() => {});

const KINDS = { open: 0, message: 1, heartbeat: 2, renew: 3, end: 4, failure: 5 };

/** The bytes of a stream's frames, each given as `[kind, time, payload]`. */
export const framesOf = (...frames) =>
  Uint8Array.from(
    frames.flatMap(([kind, time, payload = null]) => [
      ...encode(tuple(KINDS[kind], time, payload), { packet: 4 }),
    ]),
  );

/** A response that has had `chunks`, and stays open for the test to go on with. */
export function openResponse(...chunks) {
  const cancel = vi.fn();
  let source: ReadableStreamDefaultController;
  const start = (controller) => {
    source = controller;
    for (const chunk of chunks) source.enqueue(chunk);
  };
  return { response: new Response(new ReadableStream({ start, cancel })), source, cancel };
}

/** `bytes` with one byte changed, in each place and to each of `values`. */
export function* damagedCopies(bytes: Uint8Array, values: readonly number[]) {
  for (const [at, byte] of bytes.entries()) {
    for (const value of new Set([...values, byte ^ 1, byte ^ 128])) {
      if (value !== byte) yield Uint8Array.from(bytes).fill(value, at, at + 1);
    }
  }
}

/** The edges of a count, and the tags that the wire uses. */
export const LIKELY_BYTES = [0, 255, 70, 97, 98, 104, 105, 106, 107, 108, 109, 110, 111, 119];
