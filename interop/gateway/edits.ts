// Changes that a later deploy makes to a type. Going back from the newer type to the older one gives
// the opposite change, such as a field that is removed.

import { allIn, FAMILIES, leaf, node, type Tree, type TreeDrawer } from "./random-types.js";

/** Whether a reader that was built for one type must read, or must refuse, the values of another. */
export type Verdict = "reads on" | "stale" | "either";

interface Edit {
  readonly name: string;
  /** For an older reader of newer values, and for a newer reader of older values. */
  readonly results: readonly [Verdict, Verdict];
  /** Whether an older argument, and whether a newer one, always fits the other end. */
  readonly arguments: readonly [boolean, boolean];
  /** The changed node, or `false` if the edit is not for such a node. */
  apply(tree: Tree, drawer: TreeDrawer): Tree | false;
}

const is = (tree: Tree, ...forms: Tree["form"][]) => forms.includes(tree.form);
const isType = (tree: Tree) => !is(tree, "field");

function inserted(tree: Tree, part: Tree, drawer: TreeDrawer): Tree {
  const index = drawer.pick([...tree.parts.keys(), tree.parts.length]);
  return { ...tree, parts: tree.parts.toSpliced(index, 0, part) };
}

function rotated({ parts, ...tree }: Tree): Tree | false {
  return parts.length > 1 && { ...tree, parts: [...parts.slice(1), parts[0]] };
}

/** The names sort before, among and after those that are drawn. */
const newName = (drawer: TreeDrawer) => drawer.pick(["Added", "bb", "zz"]);
const newPart = (form: Tree["form"], drawer: TreeDrawer): Tree => ({
  ...node(form, drawer.type(drawer.pick([0, 1]))),
  text: newName(drawer),
});

const EDITS: readonly Edit[] = [
  {
    name: "a field is added",
    results: ["reads on", "stale"],
    arguments: [false, false],
    apply: (tree, drawer) =>
      is(tree, "map", "struct") && inserted(tree, newPart("field", drawer), drawer),
  },
  {
    name: "an optional field is added",
    results: ["reads on", "either"],
    arguments: [true, false],
    apply: (tree, drawer) =>
      is(tree, "map") && inserted(tree, { ...newPart("field", drawer), isOptional: true }, drawer),
  },
  {
    name: "fields are moved",
    results: ["reads on", "reads on"],
    arguments: [true, true],
    apply: (tree) => is(tree, "map", "struct") && rotated(tree),
  },
  {
    name: "a field is renamed",
    results: ["either", "either"],
    arguments: [false, false],
    apply: (tree, drawer) => is(tree, "field") && { ...tree, text: newName(drawer) },
  },
  {
    name: "a key becomes optional",
    results: ["stale", "reads on"],
    arguments: [true, false],
    apply: ({ parts: [first, ...others], ...tree }) =>
      tree.form === "map" &&
      !first.isOptional && { ...tree, parts: [{ ...first, isOptional: true }, ...others] },
  },
  {
    name: "an enum gets a value",
    results: ["stale", "reads on"],
    arguments: [true, false],
    apply: (tree, drawer) =>
      is(tree, "enum") && inserted(tree, leaf(`:${newName(drawer)}`), drawer),
  },
  {
    name: "an enum's values are moved",
    results: ["reads on", "reads on"],
    arguments: [true, true],
    apply: (tree) => is(tree, "enum") && rotated(tree),
  },
  {
    name: "a union gets a tagged member",
    results: ["stale", "reads on"],
    arguments: [true, false],
    apply: (tree, drawer) =>
      isOpenToMembers(tree) && inserted(tree, newPart(tree.parts[0].form, drawer), drawer),
  },
  {
    name: "a union's tagged members are moved",
    results: ["reads on", "reads on"],
    arguments: [true, true],
    apply: (tree) => is(tree, "taggedUnion") && rotated(tree),
  },
  {
    name: "a union gets a member",
    results: ["either", "either"],
    arguments: [false, false],
    apply: (tree, drawer) => is(tree, "union") && inserted(tree, drawer.type(1), drawer),
  },
  {
    name: "a union's members are moved",
    results: ["either", "either"],
    arguments: [false, false],
    apply: (tree) => is(tree, "union") && rotated(tree),
  },
  {
    name: "a type becomes nullable",
    results: ["stale", "reads on"],
    arguments: [true, false],
    apply: (tree) => is(tree, "list", "map", "struct", "enum", "result") && node("nullable", tree),
  },
  {
    name: "a type gets a name",
    results: ["reads on", "reads on"],
    arguments: [true, true],
    apply: (tree, drawer) =>
      is(tree, "list", "map", "struct", "enum", "result") && drawer.declare(node("named", tree)),
  },
  {
    name: "a nullable type becomes nullable again, under two names",
    results: ["reads on", "reads on"],
    arguments: [true, true],
    apply(tree, drawer) {
      const named = (body: Tree) => drawer.declare(node("named", body));
      const holdsValue = is(tree, "nullable") && tree.parts[0].text !== "nil";
      return holdsValue && named(node("nullable", named(tree)));
    },
  },
  {
    name: "a type is put in a list",
    results: ["stale", "stale"],
    arguments: [false, false],
    apply: (tree) => is(tree, "map", "struct", "enum", "result") && node("list", tree),
  },
  {
    name: "a list may become empty",
    results: ["reads on", "reads on"],
    arguments: [true, false],
    apply: (tree) => is(tree, "nonEmptyList") && { ...tree, form: "list" },
  },
  {
    name: "a leaf is retyped as one that is like it",
    results: ["either", "either"],
    arguments: [false, false],
    apply(tree, drawer) {
      const family = is(tree, "leaf") && FAMILIES.find((leaves) => leaves.includes(tree.text));
      return !!family && leaf(drawer.pick(family.filter((text) => text !== tree.text)));
    },
  },
  {
    name: "a type becomes a union's member",
    results: ["either", "either"],
    arguments: [false, false],
    apply: (tree, drawer) => isType(tree) && node("union", drawer.type(0), tree),
  },
  {
    name: "a leaf is retyped",
    results: ["either", "either"],
    arguments: [false, false],
    apply: (tree, drawer) => is(tree, "leaf") && drawer.type(0),
  },
  {
    name: "a type is drawn again",
    results: ["either", "either"],
    arguments: [false, false],
    apply: (tree, drawer) => isType(tree) && drawer.type(1),
  },
];

/** A union of only `:ok` and `:error` is a result, which a third member makes into tuples. */
function isOpenToMembers({ form, parts }: Tree): boolean {
  return form === "taggedUnion" && parts.every(({ text }) => text !== "ok" && text !== "error");
}

export interface Change extends Omit<Edit, "apply"> {
  readonly older: Tree;
  readonly newer: Tree;
}

function replaced(tree: Tree, target: Tree, by: Tree): Tree {
  if (tree === target) return by;
  return { ...tree, parts: tree.parts.map((part) => replaced(part, target, by)) };
}

/**
 * The nodes whose edits have their stated effect. A plain union's members may merge, or come to look
 * alike; a nullable type hides an inner `nil`; and an enum's or a map's leaves are its names or keys.
 */
function clearIn(tree: Tree): Tree[] {
  if (is(tree, "union", "enum")) return [tree];
  return [tree, ...tree.parts.flatMap(clearIn)];
}

/** A random type, and the same after the edit whose turn it is. */
export function randomChange(turn: number, drawer: TreeDrawer): Change {
  const { apply, ...edit } = EDITS[turn % EDITS.length];
  for (;;) {
    const older = drawer.type(3);
    const target = drawer.pick(allIn(older));
    const changed = apply(target, drawer);
    if (changed === false) continue;
    const change = { ...edit, older, newer: replaced(older, target, changed) };
    if (clearIn(older).includes(target) && !mayHideNil(older, edit)) return change;
    return { ...change, results: ["either", "either"], arguments: [false, false] };
  }
}

function mayHideNil(tree: Tree, { name }: Omit<Edit, "apply">): boolean {
  const hasNil = ({ form, text }: Tree) => form === "nullable" || text === "item | nil";
  return name.endsWith("nullable") && allIn(tree).some(hasNil);
}
