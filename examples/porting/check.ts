// Holds the port to the Elixir code, and records fixtures: npx tsx examples/porting/check.ts
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { agree, agreeOnServer, MismatchError, record, startBeam } from "beamterms/testing";
import { InvoicesApi, MoneyApi, TillApi } from "./api.js";
import { commands, functionsOf, LIMIT } from "./pairs.js";
import * as port from "./port.js";

const folder = process.argv[2] ?? fileURLToPath(new URL("fixtures", import.meta.url));
const beam = await startBeam({ project: new URL("billing", import.meta.url) });

await agree(port.total, { beam, call: InvoicesApi.total });

for (const [name, { fn, ...options }] of functionsOf(port)) {
  await agree<never>(fn, { ...options, beam });
  await record<never>(join(folder, `${name}.jsonl`), { ...options, beam, runs: 25 });
}

const till = { beam, start: { call: TillApi.startLink, args: [LIMIT] }, commands };
await agreeOnServer(() => new port.Till(LIMIT), {
  ...till,
  runs: 20,
  record: join(folder, "till.jsonl"),
});

// Two ports that look right, and what the kit says of each.

function report(error: unknown): void {
  if (!(error instanceof MismatchError)) throw error;
  console.log(error.message);
}

const percent = (cents: number | bigint, rate: number) => Math.round((Number(cents) * rate) / 100);
await agree(percent, { beam, call: MoneyApi.percent, seed: 1 }).catch(report);

class ForgetfulTill extends port.Till {
  override closeDay = () => "ok" as const;
}
await agreeOnServer(() => new ForgetfulTill(LIMIT), { ...till, seed: 1 }).catch(report);

await beam.stop();
