// The functions that a function calls, directly or not.

import type { Definition } from "../../beam/syntax/module.js";
import type { CodeReader } from "../../beam/syntax/reader.js";
import { argsOf, type Call, type Syntax, walk } from "../../beam/syntax/tree.js";
import { isRaise } from "./literals.js";

export interface Reach {
  /** The roots first, and then the nearest. */
  readonly definitions: readonly Definition[];
  /** The definition of each call in those, if it was read. */
  readonly targets: ReadonlyMap<Call, Definition>;
}

/** A function can reach a whole application, and what is far from it says little of its inputs. */
const MAX_DEFINITIONS = 300;
const MAX_MODULES = 24;

/** `nodesIn` gives the nodes of a definition whose calls are to be followed. */
export async function reach(
  reader: CodeReader,
  roots: readonly Definition[],
  nodesIn: (definition: Definition) => Syntax[] = nodesOf,
): Promise<Reach> {
  const definitions = new Set(roots);
  const targets = new Map<Call, Definition>();
  const modules = new Set<string>();
  // A set's iterator also visits what is added on the way.
  for (const definition of definitions) {
    for (const node of nodesIn(definition)) {
      if (argsOf(node, "record"))
        definitions.add((await reader.dependency(definition.module))!.recordDefaults);
      if (node.kind !== "call") continue;
      const module = node.module ?? definition.module;
      if (!modules.has(module) && modules.size === MAX_MODULES) continue;
      const code = await reader.dependency(module);
      const target = code?.definition(node.name, node.args.length);
      if (code !== undefined) modules.add(module);
      if (target === undefined) continue;
      if (definitions.size < MAX_DEFINITIONS) definitions.add(target);
      if (definitions.has(target)) targets.set(node, target);
    }
  }
  return { definitions: [...definitions], targets };
}

/** A definition's nodes, without those that `isLeftOut` names and all that is in them. */
export function nodesOf(
  { clauses }: Definition,
  isLeftOut: (node: Syntax) => boolean = isRaise,
): Syntax[] {
  const nodes: Syntax[] = [];
  const visit = (node: Syntax): boolean => {
    if (isLeftOut(node)) return false;
    nodes.push(node);
    return true;
  };
  for (const clause of clauses) walk(clause, visit);
  return nodes;
}
