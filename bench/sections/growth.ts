// How the time of each function of the standard library grows, beside that of its original.
// `MODULES=string,list` picks files of growth/, and `SHOW=1` prints every job.
import { atom, tuple } from "beamterms";
import { type Beam, startBeam } from "beamterms/testing";
import { Callback, type GrowthJob } from "../growth/job.js";
import { median } from "../race.js";
import { ratio, table } from "../table.js";

const MODULES = (process.env.MODULES ?? "string,list,erlang,decimal,calendar").split(",");
const TIMER = new URL("../growth/timer.exs", import.meta.url);
const TURNS = 5;
const MILLISECONDS_A_TURN = 10;
/** Caches and garbage collection move a ratio by less than this. A square would move it by 10. */
const NOISE = 2.5;

interface Growth {
  readonly job: GrowthJob;
  readonly name: string;
  readonly ours: number;
  /** It is `NaN` if the BEAM lacks the function. */
  readonly theirs: number;
}

function ourTime({ ours }: GrowthJob, given: unknown[]): number {
  const args = given.map((arg) => (arg instanceof Callback ? arg.ours : arg)) as never[];
  const turns = Array.from({ length: TURNS }, () => {
    const start = performance.now();
    let calls = 0;
    do {
      ours(...args);
      calls++;
    } while (performance.now() - start < MILLISECONDS_A_TURN);
    return (performance.now() - start) / calls;
  });
  return Math.min(...turns);
}

async function theirTime(beam: Beam, { original }: GrowthJob, given: unknown[]): Promise<number> {
  const args = given.map((arg) =>
    arg instanceof Callback ? tuple(atom("$callback"), arg.elixir) : arg,
  );
  return Number((await beam.call("GrowthTimer.time", [original, args, TURNS])) ?? Number.NaN);
}

async function growthOf(beam: Beam, job: GrowthJob, scale = 1): Promise<Growth> {
  const size = scale * (job.size ?? 10_000);
  const [small, large] = [job.args(size), job.args(10 * size)];
  // The larger size goes first, so that both are timed in compiled code.
  const ours = ourTime(job, large) / ourTime(job, small);
  const theirs = (await theirTime(beam, job, large)) / (await theirTime(beam, job, small));
  const growth = { job, name: `\`${job.original}\` ${job.label ?? ""}`.trim(), ours, theirs };
  if (process.env.SHOW) console.log(...rowOf(growth));
  return growth;
}

const shown = (value: number) => (Number.isNaN(value) ? "not run" : ratio(value));
const rowOf = ({ name, ours, theirs }: Growth) => [name, shown(ours), shown(theirs)];

export default async function growthSection() {
  const beam = await startBeam({ require: [TIMER], timeout: 300_000 });
  const summary: string[][] = [];
  const steeper: Growth[] = [];
  for (const module of MODULES) {
    const all: Growth[] = [];
    for (const job of (await import(`../growth/${module}.js`)).default) {
      all.push(await growthOf(beam, job));
    }
    const judged = all.filter(({ theirs }) => !Number.isNaN(theirs));
    const middle = (side) => shown(median(judged.map((growth) => growth[side])) ?? Number.NaN);
    summary.push([`\`/${module}\``, String(judged.length), middle("ours"), middle("theirs")]);
    steeper.push(...judged.filter(({ ours, theirs }) => ours > NOISE * theirs));
  }
  // A step in the cost of allocating shows at one size only, and steeper growth at every size.
  const rows: string[][] = [];
  for (const growth of steeper) {
    rows.push([...rowOf(growth), ...rowOf(await growthOf(beam, growth.job, 10)).slice(1)]);
  }
  await beam.stop();
  const node = `Node ${process.versions.node}`;
  return {
    growth: [
      table([node, "jobs", "ours, the median", "the original's"], summary),
      table(
        [
          "Steeper than the original",
          "ours",
          "the original's",
          "ours, ten times larger again",
          "the original's",
        ],
        rows,
      ),
    ],
  };
}
