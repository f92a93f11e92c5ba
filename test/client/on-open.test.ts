import { setImmediate } from "node:timers/promises";
import { encode, tuple } from "beamterms";
import { connect } from "beamterms/client";
import { expect, test } from "vitest";

const createClient = connect(
  {
    types: {},
    functions: { "watch/0": { kind: "stream", digest: "", args: [], result: "string" } },
  },
  { watch: { "watch/0": (input) => input.string() } },
);

function frame(kind, payload) {
  const term = encode(tuple(kind, 0, payload));
  return [0, 0, 0, term.length, ...term];
}

/** A stream that opens, and has a message at once. */
const watch = (onOpen) => {
  const fetch = async () => new Response(Uint8Array.of(...frame(0, 15_000), ...frame(1, "change")));
  return createClient({ url: "/api", fetch, onOpen }).watch();
};

test("messages wait for onOpen, so that the rows that it loads cannot overwrite a change", async () => {
  const seen = [];
  for await (const message of watch(() => setImmediate().then(() => seen.push("rows")))) {
    seen.push(message);
    break;
  }
  expect(seen).toEqual(["rows", "change"]);
});

test("the loop throws what onOpen rejects with", async () => {
  await expect(watch(() => Promise.reject("no rows")).next()).rejects.toBe("no rows");
});
