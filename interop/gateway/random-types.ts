// Random Elixir types that can cross a gateway, as trees that an edit can change in one place.
// Their few names and many unions make members look alike.

/** A whole number below the bound. */
export type Random = (below: number) => number;

export interface Tree {
  readonly form: Form;
  /** A leaf's source, a field's name, a member's tag, or the definition of a generic type. */
  readonly text?: string;
  readonly isOptional?: boolean;
  /** Numbers the type or the struct's module that this node declares. */
  readonly id?: number;
  readonly parts: readonly Tree[];
}

type Form =
  | "leaf"
  | "list"
  | "nonEmptyList"
  | "mapSet"
  | "tuple"
  | "taggedTuple"
  | "taggedMap"
  | "result"
  | "dictionary"
  | "field"
  | "map"
  | "struct"
  | "nullable"
  | "enum"
  | "union"
  | "taggedUnion"
  | "named"
  | "generic";

/** The field that every struct has and no gateway lists, and its default. */
export const UNLISTED = { name: "unlisted", default: "the default" };

export const words = (text: string) => text.trim().split(/\s+/);

/** The leaves, with those together that JavaScript sees alike. */
export const FAMILIES = [
  `integer() pos_integer() neg_integer() non_neg_integer() byte() 0..9 -3..300 7 timeout() float()
    number() -9007199254740993..9007199254740993 18446744073709551615..18446744073709551617`,
  "boolean() true false nil",
  ":ok :error :none String.t() charlist() nonempty_charlist() Ecto.UUID.t() Ecto.UUID.raw()",
  "String.t() binary() nonempty_binary() <<_::16>>",
  "Date.t() Time.t() NaiveDateTime.t() DateTime.t() Decimal.t()",
  "[] {} %{} [byte()] [0..9,...]",
].map(words);
const LEAVES = FAMILIES.flat();
const KEYS = words(`String.t() String.t() Ecto.UUID.t() :a|:b|:__proto__ binary() integer() float()
  boolean() Date.t() {0..1,String.t()} String.t()|integer()`);
/** No request may make an atom or a changeset, so only a result can hold these. */
const RESULT_LEAVES = words("atom() atom() keyword(integer()) Ecto.Changeset.t()");

/** Some are what a result, a variant or every object has, and some are code in one language. */
const NAMES = [
  ...words("a b c a b c id ok error value tag __proto__ constructor toString length then 0 do"),
  ...["valid?", "two words", "é😀", 'a"b\\', "#{a}", "*/ `a`", "a\nb", "Elixir.A"],
];

/** `self` stands for the type that is being defined, and `item` for its parameter. */
const GENERICS = [
  "%{items: [item], next: String.t() | nil}",
  "{item, item}",
  "item | nil",
  "%{item: item, children: [self]}",
  "nil | {item, self}",
  "{:leaf, item} | {:node, self, self}",
];

export const node = (form: Form, ...parts: Tree[]): Tree => ({ form, parts });
export const leaf = (text: string): Tree => ({ form: "leaf", text, parts: [] });

/** An atom's source. */
export const atomOf = (name: string) => `:${JSON.stringify(name).replaceAll("#", "\\#")}`;

export const allIn = (tree: Tree): Tree[] => [tree, ...tree.parts.flatMap(allIn)];

export const canBeArgument = (tree: Tree) =>
  !allIn(tree).some(({ form, text }) => form === "leaf" && RESULT_LEAVES.includes(text));

export class TreeDrawer {
  #random: Random;
  #declared = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.#random(items.length)];
  }

  type(depth: number): Tree {
    if (depth === 0) return leaf(this.pick(this.#random(20) === 0 ? RESULT_LEAVES : LEAVES));
    const part = () => this.type(this.#random(depth));
    const fields = () => this.#names().map((name) => ({ ...node("field", part()), text: name }));
    const mayLack = (field: Tree) => ({ ...field, isOptional: this.#random(3) === 0 });
    const members = (form: Form) => this.#names().map((text) => ({ ...node(form, part()), text }));
    const key = () => leaf(this.#random(12) === 0 ? "atom()" : this.pick(KEYS));
    return this.pick<() => Tree>([
      () => node(this.pick(["list", "list", "nonEmptyList", "mapSet"]), part()),
      () => node("tuple", ...this.#names().map(part)),
      () => node("result", part(), part()),
      () => node("dictionary", key(), part()),
      () => node("map", ...fields().map(mayLack)),
      () => this.declare(node("struct", ...fields())),
      () => node("nullable", part()),
      () => node("enum", ...this.#names().map((name) => leaf(atomOf(name)))),
      () => node("union", part(), part(), ...this.#names().slice(2).map(part)),
      () => node("union", ...this.#twins(() => this.type(depth - 1))),
      () => node("taggedUnion", ...members(this.pick(["taggedTuple", "taggedMap"]))),
      () => this.declare(node("named", part())),
      () => this.declare({ ...node("generic", part()), text: this.pick(GENERICS) }),
      () => this.declare(node("named", node("map", ...fields(), this.#recursion()))),
    ])();
  }

  /** One to three names that differ. */
  #names(): string[] {
    return [...new Set([this.pick(NAMES), this.pick(NAMES), this.pick(NAMES)])].slice(
      0,
      1 + this.#random(3),
    );
  }

  #recursion(): Tree {
    const type = this.pick(["[self]", "self | nil", "%{optional(String.t()) => self}"]);
    return { ...node("field", leaf(type)), text: "more" };
  }

  declare(tree: Tree): Tree {
    return { ...tree, id: this.#declared++ };
  }

  /** Two types that `make` gives from nearly the same numbers, and so differ in few places. */
  #twins(make: () => Tree): Tree[] {
    const outer = this.#random;
    const numbers: number[] = [];
    this.#random = (below) => numbers[numbers.push(outer(below)) - 1];
    const first = make();
    numbers[outer(numbers.length)] = outer(1000);
    this.#random = (below) => (numbers.shift() ?? outer(below)) % below;
    const second = make();
    this.#random = outer;
    return [first, second];
  }
}
