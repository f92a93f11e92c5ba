import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { race } from "../race.js";
import { duration, ratio, table } from "../table.js";

const LAUNCHER = fileURLToPath(new URL("../../bin/beamterms.js", import.meta.url));
const ROUNDS = 21;

const COMMANDS = {
  "node -e 0": ["-e", "0"],
  "beamterms decode": [LAUNCHER, "decode", "g2gCdwJva2Eq"],
  "beamterms encode": [LAUNCHER, "encode", "{:ok, 42}"],
  "beamterms hash": [LAUNCHER, "hash", "{:ok, 42}"],
};

export default async function startUpSection() {
  const entrants = Object.entries(COMMANDS).map(([name, args]) => [
    name,
    () => execFileSync(process.execPath, args),
  ]);
  const { times } = await race({ times: Object.fromEntries(entrants) }, ROUNDS);
  const [bare] = Object.values(times);
  const rows = Object.entries(times).map(([name, time]) => [
    `\`${name}\``,
    duration(time),
    ratio(time / bare),
  ]);
  return { "start-up": [table(["command", "time", "of bare Node's"], rows)] };
}
