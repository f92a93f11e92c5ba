import { afterAll, beforeAll, test } from "vitest";
import { COSTLY, expectCheap } from "../interop/gateway/costly.js";
import { type Desk, openDesk } from "../interop/gateway/desk.js";
import { expectFuzzRefused } from "../interop/gateway/fuzz.js";
import { SEED, scaled } from "./scale.js";

const BATCH = 10_000;

let desk: Desk;
beforeAll(async () => {
  desk = await openDesk();
});
afterAll(() => desk?.close());

test.each(Array.from({ length: scaled(200_000) / BATCH }, (_, i) => 1000 * SEED + i))(
  "a gateway refuses fuzzed bodies and makes no atom, with seed %i",
  (seed) => expectFuzzRefused(desk, BATCH, seed),
);

test.each(Object.keys(COSTLY))("a gateway's largest body costs little for its size: %s", (title) =>
  expectCheap(desk, title, 990_000),
);
