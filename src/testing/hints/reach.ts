// The functions that a function calls, directly or not.

import type { Definition } from "../../beam/syntax/module.js";
import type { CodeReader } from "../../beam/syntax/reader.js";
import { type Call, type Syntax, walk } from "../../beam/syntax/tree.js";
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

export async function reach(reader: CodeReader, roots: readonly Definition[]): Promise<Reach> {
  const definitions = new Set(roots);
  const targets = new Map<Call, Definition>();
  const modules = new Set<string>();
  // A set's iterator also visits what is added on the way.
  for (const definition of definitions) {
    for (const node of nodesOf(definition)) {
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

/** All of a definition's nodes, but for what it raises. */
export function nodesOf({ clauses }: Definition): Syntax[] {
  const nodes: Syntax[] = [];
  for (const clause of clauses) walk(clause, (node) => !isRaise(node) && nodes.push(node));
  return nodes;
}
