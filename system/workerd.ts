import { bundle } from "../test/support/bundle.js";
import { run, tool, writeFiles } from "./installed.js";

/**
 * The value of an expression in a Worker that is bundled in `folder`, and starts with `head`.
 * `workerd test` calls it without opening a socket. Each `fetch` goes to the URL `server`, if given.
 */
export function inWorkerd(folder, date, flags, head, expression, server?: string) {
  const outbound =
    server && `, (name = "internet", external = (address = "${new URL(server).host}"))`;
  const code = `${head}
    export default { async test() { console.log(JSON.stringify(await ${expression})); } };`;
  const options = { conditions: ["workerd", "worker", "browser"], logLevel: "error" };
  writeFiles(folder, {
    "worker.js": bundle(folder, code, options).text,
    "worker.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "job", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "${date}",
        compatibilityFlags = ${JSON.stringify(flags)},
      ))${outbound ?? ""}]);`,
  });
  return JSON.parse(run(folder, tool(".bin/workerd"), "test", "worker.capnp"));
}
