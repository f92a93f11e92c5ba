// Turns what TypeDoc read into what the reference says: for each name, its declaration, its
// description and its examples.

import {
  Comment,
  type DeclarationReflection,
  ReflectionKind as Kind,
  type ReferenceReflection,
  type SignatureReflection,
  type SomeType,
} from "typedoc";
import ts from "typescript";
import type { Entry } from "../../entries.js";
import { type Code, Declarations } from "./declarations.js";
import { type Converted, convert } from "./typedoc.js";

export interface Page {
  readonly file: string;
  /** What users import. */
  readonly specifier: string;
  readonly description: string;
  readonly exports: readonly Item[];
  /** The other entries that this one exports whole, as `beamterms/erlang` does `lists`. */
  readonly namespaces: readonly { readonly name: string; readonly file: string }[];
  readonly unexported: readonly Unexported[];
}

export interface Item {
  readonly name: string;
  readonly kind: "function" | "class" | "constant" | "type" | "field";
  /** Overloads that have descriptions of their own are separate parts. */
  readonly parts: readonly Part[];
  readonly members: readonly Item[];
}

/** A type that a page's declarations name, and that no entry exports. */
export interface Unexported extends Item {
  /** The first export that leads to it. */
  readonly user: string;
}

export interface Part extends Code {
  readonly description: string;
  readonly examples: readonly string[];
}

/** A page for each of `entries`. Their sources are paths from `root`. */
export async function readPages(root: string, entries: readonly Entry[]): Promise<Page[]> {
  const sources = entries.map(({ source }) => source);
  const converted = await convert(root, sources);
  const reader = new Reader(converted);
  const entryOf = (module: DeclarationReflection) => {
    const { fileName } = converted.nodes.get(module).getSourceFile();
    return entries.find(({ source }) => fileName.endsWith(`/${source}`));
  };
  const isNamespace = (child: DeclarationReflection) =>
    targetOf(child).kindOf(Kind.Module | Kind.Namespace);
  return entries.map((entry) => {
    const { specifier, file } = entry;
    const module = converted.project.children.find((child) => entryOf(child) === entry);
    const named = module.children.filter((child) => !isNamespace(child));
    const exports = named.map((child) => reader.itemOf(child)).sort(byName);
    return {
      file,
      specifier,
      description: descriptionOf(module.comment),
      exports,
      namespaces: module.children
        .filter(isNamespace)
        .map((child) => ({ name: child.name, file: entryOf(targetOf(child)).file })),
      unexported: reader.unexportedOf(exports).sort(byName),
    };
  });
}

/** The public names that have no description, as in `beamterms/schema Issue.path`. */
export function undescribed(pages: readonly Page[]): string[] {
  const within = (item: Item, prefix: string): string[] => [
    ...(item.parts[0].description ? [] : [prefix + item.name]),
    ...item.members.flatMap((member) => within(member, `${prefix}${item.name}.`)),
  ];
  return pages.flatMap(({ specifier, description, exports, unexported }) => [
    ...(description ? [] : [specifier]),
    ...exports.flatMap((item) => within(item, `${specifier} `)),
    // No user can write such a type's name, but they do write those of its fields.
    ...unexported.flatMap(({ name, members }) =>
      members.flatMap((member) => within(member, `${specifier} ${name}.`)),
    ),
  ]);
}

/** What two entries export is a reference in the second. */
function targetOf(exported: DeclarationReflection): DeclarationReflection {
  return exported.kindOf(Kind.Reference)
    ? ((exported as ReferenceReflection).getTargetReflectionDeep() as DeclarationReflection)
    : exported;
}

/** By code unit, since a locale's order could differ between machines. */
function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function byName(a: { name: string }, b: { name: string }): number {
  return compare(a.name.toLowerCase(), b.name.toLowerCase()) || compare(a.name, b.name);
}

class Reader {
  readonly #nodes: Converted["nodes"];
  readonly #declarations: Declarations;

  constructor(converted: Converted) {
    this.#nodes = converted.nodes;
    this.#declarations = new Declarations(converted);
  }

  itemOf(exported: DeclarationReflection): Item {
    const { name } = exported;
    const target = targetOf(exported);
    if (target.kindOf(Kind.Function)) return this.#functionOf(name, `function ${name}`, target);

    const isConstant = target.kindOf(Kind.Variable);
    const members = this.#membersOf(
      [...(target.children ?? []), ...fieldsOf(target.type)],
      isConstant,
    );
    if (isConstant) {
      const code =
        members.length > 0 ? NO_CODE : this.#declarations.ofValue(`const ${name}`, target);
      return { name, kind: "constant", parts: [partOf(code, target.comment)], members };
    }
    // TypeDoc gives a type with no comment that of its base, which describes something else.
    const hasComment = ts.getJSDocCommentsAndTags(this.#nodes.get(target)).length > 0;
    return {
      name,
      kind: target.kindOf(Kind.Class) ? "class" : "type",
      parts: [partOf(this.#declarations.ofType(target), hasComment ? target.comment : undefined)],
      members,
    };
  }

  unexportedOf(exports: readonly Item[]): Unexported[] {
    const found = new Map<DeclarationReflection, Unexported>();
    const visit = ({ parts, members }: Item, user: string): void => {
      for (const type of parts.flatMap(({ unexported }) => unexported)) {
        if (found.has(type)) continue;
        found.set(type, { ...this.itemOf(type), user });
        visit(found.get(type), user);
      }
      for (const member of members) visit(member, user);
    };
    for (const item of exports) visit(item, item.name);
    return [...found.values()];
  }

  /** Fields as the source orders them, and then constructors, static methods and the others. */
  #membersOf(all: readonly DeclarationReflection[], isNamespace = false): Item[] {
    const shown = all.filter((member) => this.#isShown(member));
    const isMethod = (member: DeclarationReflection) =>
      isNamespace ? signaturesOf(member).length > 0 : member.kindOf(Kind.Method | Kind.Constructor);
    const fields = shown.filter((member) => !isMethod(member)).sort(this.#bySource);
    const rank = (member: DeclarationReflection) =>
      member.kindOf(Kind.Constructor) ? 0 : member.flags.isStatic ? 1 : 2;
    const methods = shown.filter(isMethod).sort((a, b) => rank(a) - rank(b) || byName(a, b));
    return [
      ...fields.map((field) => this.#fieldOf(field)),
      ...methods.map((method) => this.#methodOf(method)),
    ];
  }

  #isShown(member: DeclarationReflection): boolean {
    if (member.kindOf(Kind.Constructor)) {
      // TypeDoc makes one up for a class whose own is internal.
      const { members } = this.#nodes.get(member.parent) as ts.ClassDeclaration;
      return members.some(ts.isConstructorDeclaration);
    }
    // Such a field is there to say that it must be absent.
    return !["never", "undefined"].includes(member.type?.toString());
  }

  readonly #bySource = (a: DeclarationReflection, b: DeclarationReflection): number => {
    const [left, right] = [a, b].map((field) => this.#nodes.get(field));
    return (
      Number(a.flags.isInherited) - Number(b.flags.isInherited) ||
      compare(left.getSourceFile().fileName, right.getSourceFile().fileName) ||
      left.pos - right.pos
    );
  };

  /** TypeDoc writes `[Symbol.iterator]` as `[iterator]`. */
  #nameOf(member: DeclarationReflection): string {
    if (!member.name.startsWith("[")) return member.name;
    return ts.getNameOfDeclaration(this.#nodes.get(member)).getText();
  }

  #headOf(member: DeclarationReflection): string {
    if (member.kindOf(Kind.Constructor)) return `new ${member.parent.name}`;
    const { isStatic, isOptional } = member.flags;
    return `${isStatic ? "static " : ""}${this.#nameOf(member)}${isOptional ? "?" : ""}`;
  }

  #fieldOf(field: DeclarationReflection): Item {
    const comment = field.comment ?? (field.getSignature ?? signaturesOf(field)[0])?.comment;
    return {
      name: this.#nameOf(field),
      kind: "field",
      parts: [partOf(this.#declarations.ofValue(this.#headOf(field), field), comment)],
      members: this.#membersOf(fieldsOf(field.type)),
    };
  }

  #methodOf(method: DeclarationReflection): Item {
    return this.#functionOf(this.#nameOf(method), this.#headOf(method), method);
  }

  #functionOf(name: string, head: string, declaration: DeclarationReflection): Item {
    const signatures = signaturesOf(declaration);
    const parts: Part[] = [];
    for (const signature of signatures) {
      const code = this.#declarations.ofSignature(head, signature);
      const part = partOf(code, signature.comment ?? declaration.comment);
      const last = parts.at(-1);
      if (last && ["", last.description].includes(part.description)) {
        const unexported = [...last.unexported, ...part.unexported];
        parts[parts.length - 1] = { ...last, code: `${last.code}\n${part.code}`, unexported };
      } else parts.push(part);
    }
    // The fields of an object of options, where the signature itself spells them out.
    const fields = signatures
      .flatMap(({ parameters }) => parameters ?? [])
      .flatMap(({ type }) => (type.type === "union" ? [] : fieldsOf(type)));
    return { name, kind: "function", parts, members: this.#membersOf(fields) };
  }
}

const NO_CODE: Code = { code: "", unexported: [] };

function signaturesOf({ signatures, type }: DeclarationReflection): SignatureReflection[] {
  return signatures ?? (type?.type === "reflection" ? (type.declaration.signatures ?? []) : []);
}

/** The fields of the object types that are spelled out in `type`. */
function fieldsOf(type: SomeType | undefined): DeclarationReflection[] {
  if (type?.type === "reflection") return type.declaration.children ?? [];
  return type?.type === "union" || type?.type === "intersection"
    ? type.types.flatMap(fieldsOf)
    : [];
}

function descriptionOf(comment: Comment | undefined): string {
  return Comment.combineDisplayParts(comment?.summary).trim();
}

function partOf(code: Code, comment: Comment | undefined): Part {
  const examples = (comment?.getTags("@example") ?? []).map(({ content }) =>
    Comment.combineDisplayParts(content).replace(/^```\w*\n|\n```$/g, ""),
  );
  return { ...code, description: descriptionOf(comment), examples };
}
