import assert from "node:assert";
import * as Enum from "beamterms/enum";
import { race } from "../race.js";
import { shuffled } from "../random.js";
import { duration, ratio, table } from "../table.js";

const SIZE = 100_000;
const LIST = shuffled(Array.from({ length: SIZE }, (_, i) => i % 1000));

// Each callback is written where it is used, as in a program. That lets the JIT inline it into an
// array's own method, which is that method at its fastest.
const FIELD = {
  "`map`": {
    array: () => LIST.map((n) => n * 2),
    Enum: () => Enum.map(LIST, (n) => n * 2),
  },
  "`filter`": {
    array: () => LIST.filter((n) => n % 3 === 0),
    Enum: () => Enum.filter(LIST, (n) => n % 3 === 0),
  },
  "`reduce`": {
    array: () => LIST.reduce((sum, n) => sum + n, 0),
    Enum: () => Enum.reduce(LIST, 0, (n, sum) => sum + n),
  },
  "`sort`": {
    array: () => LIST.toSorted((a, b) => a - b),
    Enum: () => Enum.sort(LIST),
  },
  "`sort` with a comparator": {
    array: () => LIST.toSorted((a, b) => b - a),
    Enum: () => Enum.sort(LIST, (a, b) => b - a),
  },
};

/** A program passes each function many callbacks and kinds of list, and the JIT has seen them all. */
function useAsAProgramWould(): void {
  const lists = [["a", "b"], [1.5, 2], [[1], [2]], new Set([1, 2]), LIST.slice(0, 9)];
  for (let round = 0; round < 2000; round++) {
    for (const list of lists) {
      for (const change of [String, Boolean, (x) => x, (x) => [x]]) {
        Enum.map(list, change);
        Enum.reduce(list, 0, change);
      }
      for (const test of [Boolean, Array.isArray, (x) => x === 1]) Enum.filter(list, test);
      for (const sorter of ["asc", () => 0, (a, b) => (a < b ? -1 : 1)]) Enum.sort(list, sorter);
    }
  }
}

export default async function enumSection() {
  for (const { array, Enum: ours } of Object.values(FIELD)) assert.deepStrictEqual(ours(), array());
  const alone = await race(FIELD);
  useAsAProgramWould();
  const among = await race(FIELD);
  const cost = ({ array, Enum: ours }) => ratio(ours / array);
  const rows = Object.keys(FIELD).map((name) => [
    name,
    duration(alone[name].array),
    cost(alone[name]),
    cost(among[name]),
  ]);
  const heading = [
    `Node ${process.versions.node}`,
    "The array's own",
    "`Enum`",
    "`Enum`, after other callbacks",
  ];
  return { enum: [table(heading, rows)] };
}
