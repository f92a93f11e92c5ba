// Writes declarations as TypeScript. Types are copied from the source where they can be, since
// TypeDoc expands aliases, reorders unions, and loses the `keyof` of a mapped type.

import {
  type DeclarationReflection,
  type ParameterReflection,
  type Reflection,
  ReflectionKind,
  type SignatureReflection,
  type SomeType,
} from "typedoc";
import ts from "typescript";
import type { Converted } from "./typedoc.js";

export interface Code {
  readonly code: string;
  /** The types that it names and that no entry exports. */
  readonly unexported: readonly DeclarationReflection[];
}

const LINE_WIDTH = 100;

/** An error's `Code<T>` is only a device to keep `T` open, so the reference shows `T`. */
const CODE = /\bCode<([^>]*)>/g;

export class Declarations {
  readonly #converted: Converted;

  constructor(converted: Converted) {
    this.#converted = converted;
  }

  /** A constant, a property or a getter. */
  ofValue(head: string, value: DeclarationReflection): Code {
    const { type: node } = this.#converted.nodes.get(value) as ts.PropertySignature;
    const type = this.#typeOf(value, node, (value.getSignature ?? value).type);
    return this.#code(`${head}: ${value.flags.isOptional ? defined(type) : type}`, [node]);
  }

  /** An alias in full, or the first line of a class or an interface. */
  ofType(type: DeclarationReflection): Code {
    const node = this.#converted.nodes.get(type) as
      | ts.InterfaceDeclaration
      | ts.TypeAliasDeclaration;
    const name = type.name + typeParametersOf(node);
    if (ts.isTypeAliasDeclaration(node)) {
      // Its fields are listed after it.
      if (ts.isTypeLiteralNode(node.type)) return this.#code(`type ${name} = { … }`, []);
      const line = `type ${name} = ${oneLine(node.type)}`;
      const laidOut = uncommented(node).replace(/^export |;$/g, "");
      return this.#code(line.length <= LINE_WIDTH ? line : laidOut, [node]);
    }
    const bases = (type.extendedTypes ?? []).filter((base) => this.#isNameable(base));
    const heritage = bases.length > 0 ? ` extends ${bases.join(", ")}` : "";
    const keyword = type.kindOf(ReflectionKind.Class) ? "class" : "interface";
    return this.#code(`${keyword} ${name}${heritage}`, node.typeParameters ?? []);
  }

  ofSignature(head: string, signature: SignatureReflection): Code {
    const node = this.#converted.nodes.get(signature) as ts.SignatureDeclaration;
    const member = signature.parent;
    const parameters = node.parameters.map((parameter, i) =>
      this.#parameterOf(member, parameter, signature.parameters[i]),
    );
    const start = head + typeParametersOf(node);
    const end = ts.isConstructorDeclaration(node)
      ? ""
      : `: ${this.#typeOf(member, node.type, signature.type)}`;
    const line = `${start}(${parameters.join(", ")})${end}`;
    const lines = `${start}(\n  ${parameters.join(",\n  ")}\n)${end}`;
    return this.#code(line.length <= LINE_WIDTH || parameters.length === 0 ? line : lines, [
      ...(node.typeParameters ?? []),
      ...node.parameters.map(({ type }) => type),
      node.type,
    ]);
  }

  #parameterOf(
    member: Reflection,
    node: ts.ParameterDeclaration,
    read: ParameterReflection,
  ): string {
    const name = ts.isIdentifier(node.name) ? node.name.text : "options";
    const type = this.#typeOf(member, node.type, read.type);
    const fallback = node.initializer?.getText();
    if (/^(\d+|"\w*"|true|false|null)$/.test(fallback)) return `${name}: ${type} = ${fallback}`;
    return `${node.dotDotDotToken ? "..." : ""}${name}${node.questionToken || fallback ? "?" : ""}: ${type}`;
  }

  /** Only TypeDoc knows a type that is inferred, or that names a base's own type parameter. */
  #typeOf(member: Reflection, written: ts.TypeNode | undefined, read: SomeType): string {
    if (!written) return String(read);
    if (!member.flags.isInherited) return oneLine(written);
    const { nodes } = this.#converted;
    const [ofBase, ofHeir] = [nodes.get(member).parent, nodes.get(member.parent)].map(
      (type: ts.ClassDeclaration) => type.typeParameters?.map(({ name }) => name.text) ?? [],
    );
    const words = oneLine(written).match(/\w+/g) ?? [];
    const isGeneric = words.some((word) => ofBase.includes(word) && !ofHeir.includes(word));
    return isGeneric ? String(read) : oneLine(written);
  }

  /** Whether a base type is JavaScript's own, or one that an entry exports. */
  #isNameable(base: SomeType): boolean {
    if (base.type !== "reference") return false;
    if (base.package === "typescript") {
      const [first] = base.typeArguments ?? [];
      return first?.type !== "reference" || this.#isNameable(first);
    }
    return this.#converted.project.children.some((entry) => entry === base.reflection?.parent);
  }

  #code(code: string, nodes: readonly (ts.Node | undefined)[]): Code {
    const shown = code.replace(CODE, "$1");
    const unexported = nodes
      .flatMap((node) => (node ? this.#converted.unexportedIn(node) : []))
      .filter(({ name }) => new RegExp(`\\b${name}\\b`).test(shown));
    return { code: shown, unexported };
  }
}

function typeParametersOf({ typeParameters }: ts.DeclarationWithTypeParameterChildren): string {
  return typeParameters ? `<${typeParameters.map(oneLine).join(", ")}>` : "";
}

/** An optional field may always be `undefined`, which the reference need not repeat. */
function defined(type: string): string {
  return type.replace(/^\((.*=>.*)\) \| undefined$/, "$1").replace(/ \| undefined$/, "");
}

function uncommented(node: ts.Node): string {
  return node.getText().replace(/^[ |]*(\/\*[\s\S]*?\*\/|\/\/.*)\n/gm, "");
}

function oneLine(node: ts.Node): string {
  return uncommented(node)
    .replace(/([(<[])\n\s*(\| )?/g, "$1")
    .replace(/,?\n\s*([)>\]])/g, "$1")
    .replace(/;?\n\s*}/g, " }")
    .replace(/\n\s*/g, " ")
    .replace(/(^|: )\| /g, "$1")
    .replace(/(readonly \w+\?: [^;{}]*) \| undefined/g, "$1")
    .replace(/readonly (?=\w+\??:)/g, "");
}
