// The packed package as a node, on each runtime, and the example of docs/distribution.md.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { certificates } from "../interop/cluster/certificates.js";
import { COOKIE, startCluster } from "../interop/cluster/cluster.js";
import { fencedExamples, read, root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { started } from "../test/support/processes.js";
import { NODES, run, runtime, writeFiles } from "./installed.js";
import { jobsProject } from "./jobs.js";

const inScratch = scratchFolder();
const app = inScratch("app");
const cluster = await startCluster();
afterAll(() => cluster.stop());

const { files, flags } = certificates(inScratch("ours"));
const foreign = certificates(inScratch("foreign"), "127.0.0.2");
const misnamed = await cluster.beam({ flags: foreign.flags });
const [plain, secure] = [await cluster.beam(), await cluster.beam({ flags })];
beforeAll(() => void jobsProject(app));

const ALL_WELL = [
  4_000_000,
  "aa",
  [{ id: 2 }, { id: 1 }],
  "wrong_cookie",
  1200,
  ["no_connection", "no_connection"],
];

describe.each([...NODES, "bun", "deno"])("%s", (name) => {
  /** The job must end by itself, as nothing is left after `close`. */
  function job(beam, clientFiles, serverFiles) {
    const options = {
      beam: beam.name,
      clientFiles,
      serverFiles,
      cookie: COOKIE,
      epmd: { port: cluster.epmdPort },
    };
    writeFiles(app, {
      "main.mjs": `import { clusterJob } from "./cluster.mjs";
        const outcome = await clusterJob(${JSON.stringify(options)}).catch((error) => error.code);
        console.log(JSON.stringify(outcome));`,
    });
    const permissions =
      name === "deno" ? ["run", "--allow-net", "--allow-sys", "--allow-read"] : [];
    return JSON.parse(run(app, "timeout", "60", runtime(name), ...permissions, "main.mjs"));
  }

  test("dials a BEAM, and is dialled", () => {
    expect(job(plain)).toEqual(ALL_WELL);
  });

  test("does the same over TLS, but not with a stranger's certificate", () => {
    expect(job(secure, files, files)).toEqual(ALL_WELL);
    const distrustful = { ...files, ca: foreign.files.ca };
    expect(job(secure, distrustful, files)).toBe("tls_failed");
    expect(job(misnamed, foreign.files, foreign.files)).toBe("tls_failed");
    // The BEAM is refused when it dials, so its call exits.
    expect(job(secure, files, distrustful)).toBe("beam_raised");
  });
});

test("the example's types are fresh, and a release answers the guide's program and the README's", async () => {
  const environment = ["env", `RELEASE_COOKIE=${COOKIE}`, `ERL_EPMD_PORT=${cluster.epmdPort}`];
  const node = (...args) => run(root, ...environment, process.execPath, ...args);
  const command = (line) => node("bin/beamterms.js", ...line.split(" "));
  const shop = "examples/cluster/shop";
  expect(command(`gen --check --project ${shop} --functions --strip Shop -o ${shop}.ts`)).toBe("");

  cpSync(join(root, shop), inScratch("shop"), {
    recursive: true,
    filter: (path) => !path.endsWith("_build"),
  });
  run(inScratch("shop"), "mix", "release");
  started("env", [
    ...environment.slice(1),
    inScratch("shop/_build/dev/rel/shop/bin/shop"),
    "start",
  ]);
  const stock = () => command("call shop@127.0.0.1 :sys.get_state Shop.Stock");
  await expect.poll(stock, { timeout: 60_000 }).toBe('%{"tea" => 100}\n');

  const printed = node("--import", "tsx", "examples/cluster/main.ts");
  expect(printed).toBe("placed: 2 of tea\n98 left\n");
  expect(read("docs/distribution.md")).toContain(printed);

  // The README's typed call, with a note of each reader that is generated for the call. A reader is
  // generated only where the result is read straight from its bytes.
  const program = fencedExamples().find(
    ({ place, info }) => place.startsWith("README.md:") && info.endsWith("title=main.mts"),
  );
  const folder = join(root, ".tmp", "readme");
  writeFiles(folder, {
    "main.mts": program.code,
    "watch.mjs": `globalThis.Function = new Proxy(Function, {
      construct(target, args) {
        if (args.at(-1).includes("function readObject")) console.log("a generated reader");
        return new target(...args);
      },
    });`,
  });
  const gen = /^npx beamterms (gen .*)/m.exec(read("README.md"))[1];
  command(gen.replace("shop", shop).replace("shop.mts", join(folder, "shop.mts")));
  const watched = [
    "--import",
    "tsx",
    "--import",
    join(folder, "watch.mjs"),
    join(folder, "main.mts"),
  ];
  expect(node(...watched)).toBe("a generated reader\n2\n");
  expect(stock()).toBe('%{"tea" => 96}\n');

  const deployed = node("--import", "tsx", "examples/cluster/deployed.ts");
  expect(deployed).toBe("stored: 3 of tea\nstored: 5 of tea\nplaced: 1 of tea\n");
  expect(read("docs/distribution.md")).toContain(deployed);
});
