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
  const reader = new Reader(project);
  for (const callee of callees) reader.addCallee(callee);
  await reader.finish();
}

class Reader {
  readonly #project: Project;
  readonly #seen = new Set<string>();
  /** Each step asks the project for something, and is repeated until it misses nothing. */
  readonly #steps = new Set<() => void>();

  constructor(project: Project) {
    this.#project = project;
  }

  async finish(): Promise<void> {
    while (this.#steps.size > 0) {
      for (const step of this.#steps) {
        const { misses } = this.#project;
        attempt(step);
        if (this.#project.misses === misses) this.#steps.delete(step);
      }
      await this.#project.load();
    }
  }

  addCallee(callee: Callee): void {
    const { module, name, arity } = callee;
    this.#addOnce(`function ${arity} ${module} ${name}`, () => this.#readCallee(callee));
  }

  #addStruct(module: string): void {
    this.#addOnce(`struct ${module}`, () => this.#readStruct(module));
  }

  #addOnce(key: string, step: () => void): void {
    if (!this.#seen.has(key)) this.#steps.add(step);
    this.#seen.add(key);
  }

  #readCallee({ module, name, arity }: Callee): void {
    const project = this.#project;
    if (project.facts(module) === undefined) return;
    // Asking is what makes the next `load` read the spec.
    project.spec(module, name, arity);
    if (project.book.rule(module, name, arity) !== undefined) return;
    for (const clause of project.definition(module, name, arity)?.clauses ?? []) {
      walk(clause, (node) => this.#readNode(node, module));
    }
  }

  /** A module of the project that code only names may be a schema, as in `Repo.all(User)`. */
  #readNode(node: Syntax, module: string): void {
    const [struct] = argsOf(node, "%") ?? [];
    const named = atomIn(struct ?? node);
    if (named !== undefined && (struct !== undefined || this.#project.isOwn(named))) {
      this.#addStruct(named);
    }
    if (node.kind === "call") {
      this.addCallee({ module: node.module ?? module, name: node.name, arity: node.args.length });
    }
  }

  #readStruct(module: string): void {
    const project = this.#project;
    const ecto = project.shape(module).layout?.ecto;
    if (!ecto) return;
    for (const { type } of ecto.fields) {
      if ("module" in type && type.module) this.#addStruct(type.module);
    }
    // A rule may look for the schemas that have some field.
    this.#addOnce("own modules", () => {
      for (const own of project.ownModules()) project.facts(own);
    });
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
