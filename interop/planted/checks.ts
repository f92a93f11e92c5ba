// The kit's checks of the ports in ports.mjs, with no options but a seed. The live suite and the
// benchmark share them.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { agree, agreeOnServer, startBeam } from "beamterms/testing";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Compiles the originals, generates their typed calls, and starts a VM that has them. */
export async function startChecks() {
  // The generated file is inside the project, where it can import the package by its name.
  const folder = join(root, ".tmp", `planted-${process.pid}`);
  const file = join(folder, "api.ts");
  mkdirSync(folder, { recursive: true });
  execFileSync("elixirc", ["-o", folder, join(root, "interop/planted/originals.ex")]);
  const gen = [join(root, "bin/beamterms.js"), "gen", "--functions", "--path", folder, "-o", file];
  execFileSync(process.execPath, gen, { stdio: "pipe" });
  const api = await import(file);
  const beam = await startBeam({ paths: [folder], timeout: 120_000 });

  function typed({ call, ...rest }) {
    const [module, name] = call.split(".");
    return { ...rest, call: api[`${module}Api`][name.replace(/_(.)/g, (_, c) => c.toUpperCase())] };
  }

  return {
    check: ({ call, start, commands }, port, seed) =>
      start
        ? agreeOnServer(port, { beam, start: typed(start), commands: commands.map(typed), seed })
        : agree(port, { beam, ...typed({ call }), seed }),
    async stop() {
      await beam.stop();
      rmSync(folder, { recursive: true });
    },
  };
}
