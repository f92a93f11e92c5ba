// Reads all that some functions can reach, before they are run. Running each again for every level of
// its calls would cost far more than reading a little too much.

import { argsOf, atomIn, type Syntax, walk } from "../../beam/syntax/tree.js";
import type { Project } from "./project.js";

export interface Callee {
  readonly module: string;
  readonly name: string;
  readonly arity: number;
}

export async function readAhead(project: Project, callees: readonly Callee[]): Promise<void> {
  const seen = new Set<string>();
  /** Each asks the project for something, and is repeated until it misses nothing. */
  const steps = new Set<() => void>();
  const add = (key: string, step: () => void): void => {
    if (!seen.has(key)) steps.add(step);
    seen.add(key);
  };

  const addStruct = (module: string): void =>
    add(module, () => {
      const ecto = project.shape(module).layout?.ecto;
      if (!ecto) return;
      for (const { type } of ecto.fields)
        if ("module" in type && type.module) addStruct(type.module);
      // A rule may look for the schemas that have some field.
      add("", () => project.ownModules().map((own) => project.facts(own)));
    });

  const addCallee = ({ module, name, arity }: Callee): void =>
    add(`${arity} ${module} ${name}`, () => {
      if (project.facts(module) === undefined) return;
      project.spec(module, name, arity);
      const definition = project.book.rule(module, name, arity)
        ? undefined
        : project.definition(module, name, arity);
      for (const clause of definition?.clauses ?? []) walk(clause, (node) => addNode(node, module));
    });

  const addNode = (node: Syntax, own: string): void => {
    const [struct] = argsOf(node, "%") ?? [];
    const named = atomIn(struct ?? node);
    if (named !== undefined && (struct !== undefined || project.isOwn(named))) addStruct(named);
    if (node.kind === "call")
      addCallee({ module: node.module ?? own, name: node.name, arity: node.args.length });
  };

  callees.forEach(addCallee);
  while (steps.size > 0) {
    for (const step of steps) {
      const { misses } = project;
      attempt(step);
      if (project.misses === misses) steps.delete(step);
    }
    await project.load();
  }
}

/** Generated code can nest deeper than the call stack allows. Inference says so when it gets there. */
function attempt(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
}
