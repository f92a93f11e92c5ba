// Which modules and functions of a project are worth calling from TypeScript.

import { BeamTermsError } from "../base/errors.js";
import { compareText, moduleLabel } from "./names.js";
import type { Absence, FunctionName, ModuleFacts, Reflection } from "./reflection.js";

/** The part that a module plays for Ecto or Phoenix, which call it themselves. */
export type Role = "repo" | "router" | "endpoint" | "controller" | "view" | "gateway";

const CURES: Record<Absence, string> = {
  missing:
    "was not found; check its name, and give its Mix project with --project or its folder of .beam files with --path",
  no_debug_info:
    "has no debug information, which holds its types; compile it again with Elixir's option debug_info or with erlc +debug_info, and do not strip it",
  unreadable: "is not in a .beam file that this BEAM can read; compile it again",
  not_understood:
    "cannot be understood: it does not load, or does not answer as a struct or an Ecto schema does",
};

interface ChoiceOptions {
  readonly named?: boolean | undefined;
  readonly verbose?: boolean | undefined;
}

interface Choice {
  /** The chosen modules, sorted by name. */
  readonly modules: ReadonlyMap<string, ModuleFacts>;
  /** A note on each module that is left out. */
  readonly skipped: string[];
  /** Why the first unreadable module was left out. It is thrown if nothing else is found. */
  readonly firstFault: BeamTermsError | undefined;
}

/** Leaves out the modules that cannot be read and, unless the user named them, those with a role. */
export async function chooseModules(
  reflection: Reflection,
  names: readonly string[],
  { named, verbose }: ChoiceOptions,
): Promise<Choice> {
  const sorted = [...new Set(names)].sort(compareText);
  const described = await Promise.all(sorted.map((module) => reflection.describe(module)));
  const modules = new Map<string, ModuleFacts>();
  const skipped: string[] = [];
  const gateways = sorted.filter((_, i) => isGateway(described[i]!));
  const isInGateway = (module: string): boolean =>
    gateways.some((gateway) => `${module}.`.startsWith(`${gateway}.`));
  let firstFault: BeamTermsError | undefined;
  for (const [i, module] of sorted.entries()) {
    const facts = described[i]!;
    const label = moduleLabel(module);
    if (typeof facts === "string") {
      const fault = new BeamTermsError("bad_module", `the module ${label} ${CURES[facts]}`);
      // Only a name that the user typed can be missing, and that is likely a slip.
      if (facts === "missing") throw fault;
      firstFault ??= fault;
      skipped.push(`${label}: left out, as it ${CURES[facts]}`);
      continue;
    }
    const role = isInGateway(module) ? "gateway" : roleOf(module, facts);
    if (named || role === undefined) modules.set(module, facts);
    else if (verbose)
      skipped.push(`${label}: left out, as it is the project's ${role}; name it to have it`);
  }
  return { modules, skipped, firstFault };
}

/** Whether `beamterms gateway` wrote a module. Its helpers have names below its own. */
function isGateway(facts: ModuleFacts | Absence): boolean {
  return typeof facts !== "string" && facts.exports.some((one) => label(one) === "__exposed__/1");
}

/** A name such as `ShopWeb.ProductJSON` or `Shop.Web.Admin.PageHTML`. */
const VIEW_NAME = /Web\.(.+\.)?[^.]+(JSON|HTML)$/;

/** Each plain view that Phoenix's generators write has one of these functions. */
const TEMPLATES = ["index/1", "show/1", "error/1", "render/2"];

/** Tells a module's role by what the framework's macros compiled into it. */
export function roleOf(module: string, facts: ModuleFacts): Role | undefined {
  const exported = new Set(facts.exports.map(label));
  const has = (...functions: string[]): boolean => functions.every((one) => exported.has(one));
  const is = (behaviour: string): boolean => facts.behaviours.includes(`Elixir.${behaviour}`);
  if (is("Ecto.Repo") && has("__adapter__/0")) return "repo";
  if (is("Phoenix.Endpoint")) return "endpoint";
  if (is("Plug") && (has("__routes__/0") || has("match/2", "dispatch/2"))) return "router";
  // A Phoenix router also compiles a module of functions that give its paths.
  if (module.endsWith(".Helpers") && has("static_path/2", "path/2", "url/1")) return "router";
  if (is("Plug") && has("action/2")) return "controller";
  // These come from LiveView, Phoenix.Component and Phoenix.View.
  if (has("__live__/0") || has("__components__/0") || has("__resource__/0", "render/2")) {
    return "view";
  }
  // `ShopWeb` itself has the quoted code that `use ShopWeb, :controller` puts in such modules.
  if (module.endsWith("Web") && has("router/0", "controller/0")) return "view";
  // No macro marks a plain view, so its name and its functions must both fit.
  if (VIEW_NAME.test(module) && TEMPLATES.some((template) => has(template))) return "view";
  return undefined;
}

/** The functions that are meant to be called and have no spec, so that their bodies give the types. */
export function inferable(facts: ModuleFacts): ModuleFacts["exports"] {
  // Each function of a protocol only dispatches to an implementation.
  if (facts.exports.some((one) => label(one) === "__protocol__/1")) return [];
  const specified = new Set(
    facts.functions.map(({ name, clauses }) => label({ name, arity: clauses[0]!.args.length })),
  );
  // A process that is started by a call would be linked to that call's process, and end with it.
  const starters = facts.exports.filter(
    ({ name }) => name === "start_link" || name === "child_spec",
  );
  const callbacks = new Set([...starters, ...facts.behaviourCallbacks].map(label));
  // `@impl` hides every arity of a definition, and leaving `@impl` out should change nothing.
  const implementations = new Set(
    facts.exports.filter((one) => callbacks.has(label(one))).map(definitionOf),
  );
  return facts.exports.filter(
    (one) => !one.isHidden && !specified.has(label(one)) && !implementations.has(definitionOf(one)),
  );
}

function label({ name, arity }: FunctionName): string {
  return `${name}/${arity}`;
}

/** The arities that come of one definition with default arguments all have the same label here. */
function definitionOf({ name, fullArity }: ModuleFacts["exports"][number]): string {
  return label({ name, arity: fullArity });
}
