// Runs TypeDoc over some entries. This file holds its configuration.

import { join } from "node:path";
import {
  Application,
  type Context,
  Converter,
  DeclarationReflection,
  type ProjectReflection,
  type Reflection,
  ReflectionKind,
  TSConfigReader,
} from "typedoc";
import ts from "typescript";

export interface Converted {
  /** A module for each entry, and one for the types that none exports. */
  readonly project: ProjectReflection;
  /** Where each name and signature is declared. */
  readonly nodes: ReadonlyMap<Reflection, ts.Declaration>;
  /** The types that no entry exports, among those that `node` names. */
  unexportedIn(node: ts.Node): DeclarationReflection[];
}

/** Reads the entries `sources`, which are paths from `root`, the folder of a tsconfig.json. */
export async function convert(root: string, sources: readonly string[]): Promise<Converted> {
  const app = await Application.bootstrap(
    {
      entryPoints: sources.map((source) => join(root, source).replaceAll("\\", "/")),
      tsconfig: join(root, "tsconfig.json"),
      alwaysCreateEntryPointModule: true,
      excludeInternal: true,
      excludePrivate: true,
      excludeProtected: true,
      // What a class inherits from `Error`, and the like.
      excludeExternals: true,
      // `npm run typecheck` does that.
      skipErrorChecking: true,
      disableGit: true,
      disableSources: true,
      readme: "none",
      logLevel: "Error",
    },
    [new TSConfigReader()],
  );
  const nodes = new Map<Reflection, ts.Declaration>();
  let unexportedIn: Converted["unexportedIn"];
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    nodes.set(reflection, context.getSymbolFromReflection(reflection)?.declarations?.[0]);
  });
  app.converter.on(Converter.EVENT_CREATE_SIGNATURE, (_context, reflection, node) => {
    nodes.set(reflection, node);
  });
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, (context) => {
    unexportedIn = addUnexported(context, nodes);
  });
  const project = await app.convert();
  if (!project || app.logger.hasErrors()) throw new Error("TypeDoc could not read the source");
  return { project, nodes, unexportedIn };
}

/**
 * TypeDoc reads only what is exported, but signatures also name types that are not, such as those
 * of some options. This has it read those too, into a module of their own.
 */
function addUnexported(context: Context, nodes: Converted["nodes"]): Converted["unexportedIn"] {
  const { project, converter } = context;
  const [program] = context.programs;
  const checker = program.getTypeChecker();
  const module = new DeclarationReflection("unexported", ReflectionKind.Module, project);
  project.registerReflection(module, undefined, undefined);
  context.setActiveProgram(program);

  const added = new Map<ts.Symbol, DeclarationReflection>();
  // Converting a type adds to `nodes`, so the loop also reaches the types that it names.
  for (const node of nodes.values()) {
    if (!node || ts.isSourceFile(node) || ts.isClassDeclaration(node)) continue;
    for (const symbol of typesIn(node, checker)) {
      if (context.getReflectionFromSymbol(symbol)) continue;
      converter.convertSymbol(context.withScope(module), symbol);
      added.set(symbol, context.getReflectionFromSymbol(symbol) as DeclarationReflection);
    }
  }
  context.setActiveProgram(undefined);
  return (node) => typesIn(node, checker).flatMap((symbol) => added.get(symbol) ?? []);
}

/** The project's own interfaces and aliases that `node` names, outside any function's body. */
function typesIn(node: ts.Node, checker: ts.TypeChecker): ts.Symbol[] {
  const found: ts.Symbol[] = [];
  const visit = (inner: ts.Node): void => {
    if (ts.isBlock(inner)) return;
    ts.forEachChild(inner, visit);
    if (!ts.isTypeReferenceNode(inner)) return;
    const named = checker.getSymbolAtLocation(inner.typeName);
    if (!named) return;
    const symbol = named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
    const isType = symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias);
    const file = symbol.declarations?.[0]?.getSourceFile();
    if (isType && file && !file.isDeclarationFile) found.push(symbol);
  };
  visit(node);
  return found;
}
