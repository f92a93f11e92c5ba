import { startChecks } from "../../interop/planted/checks.js";
import { cases } from "../../interop/planted/ports.mjs";
import { median } from "../race.js";
import { duration, table } from "../table.js";

const SEEDS = [1, 2, 3, 4, 5];

/** The time of a whole check with no options: of each correct port, and of each mistaken server. */
export default async function testingSection() {
  const { check, stop } = await startChecks();
  const time = async (one, ports, mustPass) => {
    const times: number[] = [];
    for (const port of ports) {
      for (const seed of SEEDS) {
        const start = performance.now();
        const passed = await check(one, port, seed).then(Boolean, () => false);
        if (passed !== mustPass)
          throw new Error(`${one.name} has the wrong verdict on seed ${seed}`);
        times.push((performance.now() - start) * 1e6);
      }
    }
    return times;
  };
  const row = async (name, chosen, portsOf, mustPass) => {
    const times: number[] = [];
    for (const one of chosen) times.push(...(await time(one, portsOf(one), mustPass)));
    return [name, String(times.length), duration(median(times)), duration(Math.max(...times))];
  };
  const [functions, servers] = [false, true].map((is) =>
    cases.filter((one) => "start" in one === is),
  );
  const rows = [
    await row("`agree` passes 1,000 cases", functions, (one) => [one.port], true),
    await row("`agreeOnServer` passes 100 runs", servers, (one) => [one.make], true),
    await row(
      "`agreeOnServer` finds and shrinks a mistake",
      servers,
      (one) => Object.values(one.bugs),
      false,
    ),
  ];
  await stop();
  return {
    testing: [table([`Node ${process.versions.node}`, "checks", "median", "slowest"], rows)],
  };
}
