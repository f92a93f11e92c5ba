// These need no BEAM: they replay what check.ts recorded.
import { replay, replayOnServer } from "beamterms/testing";
import { expect, test } from "vitest";
import { commands, functionsOf, LIMIT } from "./pairs.js";
import * as port from "./port.js";

const fixture = (name: string) => new URL(`fixtures/${name}.jsonl`, import.meta.url);

for (const [name, { fn, ...options }] of functionsOf(port)) {
  test(`${name} does what it did in Elixir`, async () => {
    expect(await replay<never>(fixture(name), fn, options)).toMatchObject({ cases: 25 });
  });
}

test("the till does what the server did", async () => {
  const summary = await replayOnServer(fixture("till"), () => new port.Till(LIMIT), { commands });
  expect(summary.cases).toBe(20);
});
