// Serves plugs on 127.0.0.1 from a real BEAM, where the example's stand-ins play Plug and Bandit.
import { join } from "node:path";
import { type Beam, type BeamOptions, startBeam } from "beamterms/testing";
import { root } from "../../test/support/examples.js";

/** The sources of `Plug.Conn`, `Plug.Exception` and the server, in the order that they compile. */
export const STAND_INS: string[] = ["plug.ex", "http.ex"].map((file) =>
  join(root, "examples/gateway/shop/lib/stand_ins", file),
);

/**
 * Serves a plug on a free port until the VM stops, and gives its URL. The plug and its options
 * are Elixir source, as in `servePlug(beam, "Api.Gateway", "context: {Auth, :scope}")`.
 */
export async function servePlug(beam: Beam, plug: string, options = ""): Promise<string> {
  return `http://127.0.0.1:${await beam.eval(`StandIn.Http.serve(${plug}, [${options}])`)}`;
}

interface HttpOptions extends Pick<BeamOptions, "require" | "paths"> {
  plug: string;
  options?: string;
}

/** Starts a VM with the stand-ins and then the files of `require`, and serves one plug there. */
export async function startHttp({ plug, options, require = [], paths }: HttpOptions) {
  let output = "";
  const beam = await startBeam({
    require: [...STAND_INS, ...require],
    paths,
    timeout: 120_000,
    onOutput: (printed) => {
      output += printed;
    },
  });
  try {
    const url = await servePlug(beam, plug, options);
    /** `output` gives what the compiler and the VM have printed and logged. */
    return { beam, url, output: () => output, stop: () => beam.stop() };
  } catch (error) {
    await beam.stop();
    throw error;
  }
}
