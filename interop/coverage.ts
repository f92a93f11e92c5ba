// Which of upstream's functions a module's checks reach.
import { atom } from "beamterms";
import { liveBeam } from "./live.js";

/**
 * Each documented function of an Elixir module that is not deprecated, or each function of an
 * Erlang one, as in `take/2`.
 */
export async function upstreamFunctions(module: string): Promise<string[]> {
  const isElixir = /^[A-Z]/.test(module);
  const beam = await liveBeam(isElixir ? "elixir" : "erlang");
  const exported = isElixir
    ? await beam.call("ElixirJudge.exports", [atom(`Elixir.${module}`)])
    : await beam.call(":erlang.apply", [atom(module), atom("module_info"), [atom("exports")]]);
  return exported
    .map(({ elements: [name, arity] }) => `${name}/${arity}`)
    .filter((name) => !name.startsWith("module_info/"));
}

/** The functions of `module` that none of `calls` has, each a name with its module, ours and arguments. */
export async function unchecked(module: string, calls): Promise<string[]> {
  const checked = new Set(calls.map(([name, , args]) => `${name}/${args.length}`));
  return (await upstreamFunctions(module)).filter((name) => !checked.has(`${module}.${name}`));
}
