// The server's file, before it is formatted. Its first module has all that is particular to the
// project. The others are the same in every gateway, and are copied from priv/gateway/.

import { readFileSync } from "node:fs";
import { privFile } from "../beam/launch.js";
import { typesIn } from "../client/signature.js";
import { moduleLabel } from "../typegen/names.js";
import { atomLiteral, enclosed, literal, RESULTS } from "./elixir.js";
import { printArgument, printArguments } from "./print-arguments.js";
import { WriterPrinter } from "./print-writers.js";
import type { Shape, Signatures } from "./shapes.js";
import { printSummary } from "./summary.js";
import { type Exposed, keyOf, reachable } from "./wire.js";

/** In the order in which a request meets them. */
const FIXED_MODULES = [
  "http",
  "call",
  "request",
  "versions",
  "arguments",
  "texts",
  "results",
  "times",
  "decimals",
  "data",
  "subscription",
  "failure",
];

export function printServer(
  module: string,
  functions: readonly Exposed[],
  signatures: Signatures,
): string {
  const gateway = `${moduleLabel(module)}.Gateway`;
  const writers = new WriterPrinter();
  const exposed = printExposed(module, functions, signatures, writers);
  const body = [
    "## What is exposed. Each function's arities, with the types of the arguments after the context.",
    exposed,
    ...printNamedArguments(functions),
    "## What crosses of each result. A term of any other form raises here, and is not sent.",
    ...writers.helpers(),
    "## What a client sees of each result. These are read only for a client that was built for others.",
    printSignatures(signatures),
  ].join("\n\n");
  // The compiler would warn of an alias that is not used.
  const alias = writers.usesResults ? `alias __MODULE__.${RESULTS}` : "";
  return [
    printSummary(module, functions, "#"),
    `defmodule ${gateway} do\n${printHead(module)}\n\n${alias}\n\n${body}\nend`,
    `# The rest of this file is the same in every gateway.\nalias ${gateway}`,
    ...FIXED_MODULES.map((name) => readFileSync(privFile(`gateway/${name}.ex`), "utf8")),
  ].join("\n\n");
}

function printHead(module: string): string {
  return `@moduledoc """
A Plug that serves the functions of \`${moduleLabel(module)}\` to its generated client.

    forward "/api", ${moduleLabel(module)}.Gateway, context: {MyAuth, :context}

The function under \`:context\` takes the conn. It gives \`{:ok, context}\`, for the first argument
of each call, or \`:error\`. The other options are \`:max_body\` in bytes and, for streams,
\`:heartbeat\` and \`:lifetime\` in milliseconds and \`:max_backlog\` in messages.
"""

@doc false
def init(options), do: __MODULE__.Http.init(options)

@doc false
def call(conn, options), do: __MODULE__.Http.call(conn, options)

@doc """
Answers a request's body with \`{status, iodata}\`, and needs no Plug. A stream that has opened
gives \`{:stream, frames}\` instead, an enumerable of iodata that ends with the calling process.
"""
def dispatch(name, body, context, options \\\\ []) do
__MODULE__.Call.dispatch(name, body, context, options)
end`;
}

function printExposed(
  module: string,
  functions: readonly Exposed[],
  signatures: Signatures,
  writers: WriterPrinter,
): string {
  const printArity = (one: Exposed): string => {
    const types = one.args.map(({ type }) => type);
    const properties = [
      `call: {${atomLiteral(module)}, ${atomLiteral(one.name)}}`,
      `kind: ${literal(one.kind)}`,
      `args: ${printArguments(types)}`,
      `write: ${writers.writer(one.result, [one.name])}`,
      `digests: ${enclosed("{", signatures.functions[keyOf(one)]!.digests.map(literal), "}")}`,
    ];
    return enclosed("%{", properties, "}", true);
  };
  const clauses = [...new Set(functions.map(({ name }) => name))].map((name) => {
    const arities = functions.filter((one) => one.name === name).map(printArity);
    return `def __exposed__(${literal(name)}) do\n${enclosed("[", arities, "]")}\nend`;
  });
  return `@doc false\n${clauses.join("\n\n")}\n\ndef __exposed__(_), do: []`;
}

function printNamedArguments(functions: readonly Exposed[]): string[] {
  const named = reachable(functions.flatMap(({ args }) => args.map(({ type }) => type))).filter(
    (type) => type.kind === "named",
  );
  const types = named.map(({ name, body }) => `${literal(name)} => ${printArgument(body)}`);
  return [`@doc false\ndef __types__ do\n${enclosed("%{", types, "}", true)}\nend`];
}

function printSignatures({ types, functions }: Signatures): string {
  const results = new Map(
    Object.values(functions).map(({ digests, result }) => [digests[1], result]),
  );
  const table = (name: string, shapes: Iterable<[string, Shape]>): string => {
    const items = [...shapes].map(([key, shape]) => `${literal(key)} => ${literal(shape)}`);
    return `@doc false\ndef ${name} do\n${enclosed("%{", items, "}", true)}\nend`;
  };
  return `${table("__results__", results)}\n\n${table("__shapes__", typesIn([...results.values()], types))}`;
}
