// Decodes a term just within one default limit and just past it, and prints both outcomes.
// Usage: limits.js NAME [MAX_MEMORY]
import { deflateSync } from "node:zlib";
import { decode } from "beamterms";

function header(tag, count) {
  const bytes = Buffer.from([131, tag, 0, 0, 0, 0]);
  bytes.writeUInt32BE(count, 2);
  return bytes;
}

function binary(size) {
  const bytes = Buffer.alloc(size, 255);
  header(109, size - 6).copy(bytes);
  return bytes;
}

const repeated = (count, unit) => Buffer.alloc(count * unit.length, Buffer.from(unit));
const atoms = (count) =>
  Buffer.from(Array.from({ length: count }, (_, i) => `w\x07${1e6 + i}`).join(""));

const INPUTS = {
  maxBytes: (extra) => binary(2 ** 28 + extra),
  inflated: (extra) => {
    const body = binary(2 ** 28 + 1 + extra).subarray(1);
    return Buffer.concat([header(80, body.length), deflateSync(body, { level: 1 })]);
  },
  maxElements: (extra) => Buffer.concat([header(105, 2e7 + extra), repeated(2e7 + extra, [97, 1])]),
  maxDepth: (extra) =>
    Buffer.concat([Buffer.of(131), repeated(1e5 + extra, [104, 1]), Buffer.of(106)]),
  maxAtoms: (extra) => Buffer.concat([header(105, 2 ** 20 + extra), atoms(2 ** 20 + extra)]),
  emptyLists: (extra) =>
    Buffer.concat([header(108, 19e6 + extra), repeated(19e6 + extra + 1, [106])]),
  integer: (extra) => Buffer.concat([header(111, 524_280 + extra), repeated(524_281 + extra, [1])]),
};

const [name, maxMemory] = process.argv.slice(2);
const options = maxMemory === undefined ? undefined : { maxMemory: Number(maxMemory) };

function outcome(extra) {
  try {
    decode(INPUTS[name](extra), options);
    return "read";
  } catch (error) {
    return error.code ?? error.message;
  }
}

console.log(JSON.stringify([outcome(0), outcome(1)]));
