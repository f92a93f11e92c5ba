/**
 * Erlang and Elixir values in TypeScript, with their binary format, their text and their
 * collections. Start with `decode` and `encode`, which read and write the External Term Format
 * (ETF) of Erlang's `term_to_binary`. `toJS` and `fromJS` convert to and from plain JavaScript, and
 * `inspect` and `parse` to and from source text.
 *
 * The collections are persistent: a method that adds or removes something returns a new collection,
 * and leaves the old one as it was.
 *
 * ```ts
 * import { atom, decode, encode, inspect, tuple } from "beamterms";
 * ```
 *
 * @packageDocumentation
 */

export type { CostLimits } from "./base/budget.js";
export {
  ArgumentError,
  BadMapError,
  BeamTermsError,
  type BeamTermsErrorOptions,
  DecodeError,
  EncodeError,
  KeyError,
  ParseError,
  type Path,
} from "./base/errors.js";
export { type FromJSOptions, fromJS, type KeyStyle } from "./convert/from-js.js";
export { type PlainValue, type ToJSOptions, toJS } from "./convert/to-js.js";
export { decode, decodeFirst } from "./etf/decode.js";
export { decodeJS } from "./etf/decode-js.js";
export { type EncodeOptions, encode, encodeInto } from "./etf/encode.js";
export { type DecodeOptions, type PacketSize, UNTRUSTED_LIMITS } from "./etf/options.js";
export { decodeStream, StreamDecoder, type StreamOptions } from "./etf/stream/stream.js";
export type { MinorVersion } from "./etf/write/leaves.js";
export { Access } from "./structures/access/access.js";
export type { Accessor } from "./structures/access/accessors.js";
export type { Accessible } from "./structures/access/containers.js";
export { getAndUpdateIn, getIn, popIn, putIn, updateIn } from "./structures/access/nested.js";
export type { KeywordList } from "./structures/keyword/entries.js";
export { Keyword } from "./structures/keyword/keyword.js";
export { MapSet } from "./structures/map-set.js";
export { Proplists } from "./structures/proplists/proplists.js";
export { Queue } from "./structures/queue.js";
export { Range } from "./structures/range.js";
export { AvlTree, type AvlTreeOptions } from "./structures/trees/avl-tree.js";
export { BalancedTree } from "./structures/trees/balanced-tree.js";
export type { Comparator, TreeOptions } from "./structures/trees/core/key-order.js";
export type { ToTermOptions } from "./structures/trees/core/term-format.js";
export { GbSet } from "./structures/trees/gb-set.js";
export { GbTree } from "./structures/trees/gb-tree.js";
export { RbTree } from "./structures/trees/rb-tree.js";
export { RedBlackTree } from "./structures/trees/red-black-tree.js";
export { ShallowTree, type ShallowTreeOptions } from "./structures/trees/shallow-tree.js";
export { SplayTree } from "./structures/trees/splay-tree.js";
export { Atom, type AtomOf, atom, atomName } from "./terms/atom.js";
export { Bitstring, bitstring } from "./terms/bitstring.js";
export { charlist, keyword, struct } from "./terms/builders.js";
export { Float, float } from "./terms/float.js";
export { ExternalFun, externalFun, LocalFun } from "./terms/funs.js";
export * from "./terms/guards.js";
export { compareTerms } from "./terms/hash/compare-terms.js";
export { phash } from "./terms/hash/phash.js";
export { phash2 } from "./terms/hash/phash2.js";
export { Pid, Port, pid, port, Reference, reference } from "./terms/identifiers.js";
export { ImproperList, improperList } from "./terms/improper-list.js";
export { toBytes, toText } from "./terms/iodata.js";
export { typeOf } from "./terms/kind.js";
export { TermMap } from "./terms/map/term-map.js";
export { NativeRecord } from "./terms/native-record.js";
export { compare, compareStrict, equal, strictEqual } from "./terms/order.js";
export type { AnyAtom, Term, TermLike, TermType, Widen } from "./terms/term.js";
export { Tuple, tuple } from "./terms/tuple.js";
export { POP } from "./terms/update.js";
export { type InspectOptions, inspect } from "./text/inspect.js";
export { erl, ex, type ParseOptions, parse } from "./text/parse.js";
export { parseAll } from "./text/parse-all.js";
export type { Syntax } from "./text/syntax.js";
