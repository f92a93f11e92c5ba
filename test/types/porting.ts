// What must and must not compile of the testing kit with a generated API. It is never run.
import * as s from "beamterms/schema";
import {
  agree,
  agreeOnServer,
  arbitraryOf,
  type Beam,
  record,
  replay,
  replayOnServer,
} from "beamterms/testing";
import fc from "fast-check";
import { expectTypeOf } from "vitest";
import { Invoice, InvoicesApi, MoneyApi, TillApi } from "../../examples/porting/api.js";
import { format, Till, total } from "../../examples/porting/port.js";

declare const beam: Beam;

expectTypeOf(arbitraryOf(Invoice, { generators: [[s.string, fc.string()]] })).toEqualTypeOf<
  fc.Arbitrary<Invoice>
>();

agree((invoice) => expectTypeOf(invoice).toEqualTypeOf<Invoice>(), {
  beam,
  call: InvoicesApi.total,
});
agree(format, { beam, call: MoneyApi.format, inputs: fc.tuple(fc.integer()) });
agree(format, { beam, call: MoneyApi.format, inputs: [[1], [2n]] });
record("total.jsonl", { beam, call: InvoicesApi.total });
replay("total.jsonl", total, { call: InvoicesApi.total });
// @ts-expect-error: it takes an invoice, and the spec gives an integer
agree(total, { beam, call: MoneyApi.format });
// @ts-expect-error: the same
replay("format.jsonl", total, { call: MoneyApi.format });
// @ts-expect-error: a name has no schemas to draw from
agree(total, { beam, call: "Billing.Invoices.total" });

agreeOnServer(() => new Till(3), {
  beam,
  start: { call: "Billing.Till.start_link", args: [3] },
  commands: [
    {
      call: "Billing.Till.charge",
      inputs: fc.tuple(fc.string(), fc.nat()),
      run(till, card, cents) {
        expectTypeOf(till).toEqualTypeOf<Till>();
        expectTypeOf(card).toEqualTypeOf<string>();
        expectTypeOf(cents).toEqualTypeOf<number>();
      },
    },
    { call: TillApi.charge, run: (_, card) => expectTypeOf(card).toEqualTypeOf<string>() },
    { call: "Billing.Till.settle", run: (till) => till.settle() },
    { call: TillApi.pending, run: (till) => till.pending() },
  ],
});

replayOnServer("till.jsonl", async () => new Till(3), {
  commands: [{ call: "Billing.Till.charge", run: (till, card: string) => till.charge(card, 1) }],
});

// Commands that both functions share, with no annotation but those of `run`.
const commands = [
  {
    call: "A.a",
    inputs: fc.tuple(fc.string()),
    run: (till: Till, card: string) => till.charge(card, 1),
  },
  {
    call: "A.b",
    inputs: fc.tuple(fc.nat(), fc.nat()),
    run: (till: Till, a: number, b: number) => till.charge("", a + b),
  },
  { call: "A.c", inputs: [[1], [2]], run: (till: Till, cents: number) => till.charge("", cents) },
  {
    call: TillApi.charge,
    run: (till: Till, card: string, cents: number) => till.charge(card, cents),
  },
  { call: "A.d", run: (till: Till) => till.settle() },
];
agreeOnServer(() => new Till(3), { beam, start: { call: "A.start" }, commands });
replayOnServer("till.jsonl", () => new Till(3), { commands });
agreeOnServer(() => new Till(3), {
  beam,
  start: { call: "A.start" },
  commands: [{ call: "A.c", inputs: [[1], [2]], run: (till, cents) => till.charge("", cents) }],
});
