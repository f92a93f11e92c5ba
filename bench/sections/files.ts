import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { encode } from "beamterms";
import { CLOSED, itemOf } from "../../test/files/logs.js";
import { race } from "../race.js";
import { duration, table } from "../table.js";

const LAUNCHER = fileURLToPath(new URL("../../bin/beamterms.js", import.meta.url));
const ROUNDS = 3;
const LENGTH = 100_000;
const LOGGED = 1_000_000;

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const user = (id) => ({ id, name: `user ${id}`, active: id % 3 === 0 });

/** The ids in the second list. Those in the first count from 0. */
const CHANGES = {
  "one inserted": (ids) => ids.toSpliced(10, 0, -1),
  "1,000 scattered insertions": (ids) => ids.flatMap((id) => (id % 100 ? [id] : [-1 - id, id])),
  "1,000 scattered moves": (ids) => ids.map((id) => (id % 100 ? id : (id + 50_000) % LENGTH)),
  "wholly different": (ids) => ids.map((id) => id + LENGTH),
  "reversed, which is too costly to align": (ids) => ids.toReversed(),
};

function command(expectedStatus, ...args) {
  return () => {
    const { status } = spawnSync(process.execPath, [LAUNCHER, ...args], { stdio: "ignore" });
    if (status !== expectedStatus) throw new Error(`${args.join(" ")} exited with ${status}`);
  };
}

async function diffTable(save) {
  const ids = times(LENGTH, (i) => i);
  const rows = [];
  for (const [name, change] of Object.entries(CHANGES)) {
    const entrant = (make) => {
      const files = [ids, change(ids)].map((list) =>
        save(encode(list.map(make), { keys: "atom" })),
      );
      return command(1, "diff", ...files);
    };
    const { row } = await race(
      { row: { integers: entrant((id) => id), maps: entrant(user) } },
      ROUNDS,
    );
    rows.push([name, duration(row.integers), duration(row.maps)]);
  }
  return table(["`diff`", "integers", "maps"], rows);
}

async function logTable(save) {
  const items = times(LOGGED, (id) => itemOf(encode(user(id), { keys: "atom" })));
  const log = save(Buffer.concat([CLOSED, ...items]));
  const entrants = {
    "every term": command(0, "decode", log),
    "`--select '$.id'`": command(0, "decode", log, "--select", "$.id"),
  };
  const { row } = await race({ row: entrants }, ROUNDS);
  const megabytes = Math.round(statSync(log).size / 1e6);
  const rows = Object.entries(row).map(([name, time]) => [name, duration(time)]);
  return table([`\`decode\` of a log of ${megabytes} MB`, "time"], rows);
}

export default async function filesSection() {
  const folder = mkdtempSync(join(tmpdir(), "beamterms-bench-"));
  let count = 0;
  const save = (bytes) => {
    const file = join(folder, String(count++));
    writeFileSync(file, bytes);
    return file;
  };
  try {
    return { files: [await diffTable(save), await logTable(save)] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
