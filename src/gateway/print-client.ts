// The client's file: the list of what is exposed, the types, `createClient`, and what that needs.

import { isInherited } from "../base/properties.js";
import {
  type Code,
  call,
  docComment,
  generic,
  key,
  layOut,
  object,
  objectType,
  quote,
} from "../typegen/code.js";
import { compareText, freeName, functionName, moduleLabel, numbered } from "../typegen/names.js";
import { ReaderPrinter } from "./print-readers.js";
import { printSignatures } from "./print-signatures.js";
import { printProperties, printType } from "./print-type.js";
import type { Signatures } from "./shapes.js";
import { printSummary } from "./summary.js";
import { type Exposed, keyOf, type Named, reachable, typesOf } from "./wire.js";

/** A client has `with`, and one that had `then` would be taken for a promise. */
const RESERVED_METHODS = ["with", "then"];

export function printClient(
  module: string,
  functions: readonly Exposed[],
  signatures: Signatures,
): string {
  const named = reachable(functions.flatMap(typesOf))
    .filter((type) => type.kind === "named")
    .sort((a, b) => compareText(a.name, b.name));
  // A project's own `Client` keeps the name that `gen` gives it.
  const client = freeName(
    "Client",
    named.map(({ name }) => name),
  );
  const methods = methodsOf(functions);
  const readers = new ReaderPrinter();
  const table = methods.map((method) => printReaders(method, readers));
  const blocks: Code[] = [
    printSummary(module, functions, "//"),
    'import * as gateway from "beamterms/client";',
    ...named.map(printDeclaration),
    printInterface(client, module, methods),
    printSignatures(signatures),
    ["const READERS: gateway.Readers = ", object(table, true), ";"],
    [
      "/** Makes a client, which posts each call to `url/name`. */\n",
      "export const createClient: (options: gateway.ClientOptions) => ",
      client,
      " = ",
      call("gateway.connect", "SIGNATURES", "READERS"),
      ";",
    ],
    ...readers.helpers(),
  ];
  return `${blocks.map(layOut).join("\n\n")}\n`;
}

type Method = readonly [name: string, arities: readonly Exposed[]];

function methodsOf(functions: readonly Exposed[]): Method[] {
  const names = [...new Set(functions.map(({ name }) => name))];
  const taken = numbered([...RESERVED_METHODS, ...names.map(functionName)]);
  const methods = taken.slice(RESERVED_METHODS.length);
  return names.map((name, i) => [methods[i]!, functions.filter((one) => one.name === name)]);
}

function printReaders([method, arities]: Method, readers: ReaderPrinter): Code {
  const entry = (one: Exposed): Code => [
    `${quote(keyOf(one))}: `,
    readers.reader(one.result, [one.name]),
  ];
  // TypeScript would take the type for a name such as `toString` from `Object`, and not from `Readers`.
  const check = isInherited(method) ? " satisfies gateway.Readers[string]" : "";
  return [`${key(method)}: `, object(arities.map(entry)), check];
}

function printDeclaration({ name, doc, body }: Named): Code {
  if (body.kind !== "row") return [docComment(doc), `export type ${name} = `, printType(body), ";"];
  return [docComment(doc), `export interface ${name} `, objectType(printProperties(body), true)];
}

function printInterface(name: string, module: string, methods: readonly Method[]): Code {
  const members = [
    [
      "/** Gives a client whose calls all have these options. */\n",
      `with(options: gateway.CallOptions): ${name}`,
    ],
    ...methods.flatMap(([method, arities]) => arities.map((one) => printMethod(method, one))),
  ];
  return [
    docComment(`The functions of ${moduleLabel(module)}.`),
    `export interface ${name} `,
    objectType(members, true),
  ];
}

function printMethod(method: string, { kind, doc, args, result }: Exposed): Code {
  const parameters = args.map(({ name, type }) => [`${name}: `, printType(type)]);
  // Unquoted, `new` would declare a constructor.
  const name = method === "new" ? quote(method) : key(method);
  const gives = generic(kind === "call" ? "Promise" : "gateway.Stream", [printType(result)]);
  return [docComment(doc), call(name, ...parameters), ": ", gives];
}
