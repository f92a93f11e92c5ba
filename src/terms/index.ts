export { Atom, atom, atomName } from "./atom.js";
export { Bitstring, bitstring } from "./bitstring.js";
export { charlist, keyword, struct } from "./builders.js";
export {
  ArgumentError,
  BadMapError,
  BeamTermsError,
  DecodeError,
  EncodeError,
  KeyError,
  ParseError,
} from "./errors.js";
export { Float, float } from "./float.js";
export { ExternalFun, externalFun, LocalFun } from "./funs.js";
export * from "./guards.js";
export { Pid, Port, pid, port, Reference, reference } from "./identifiers.js";
export { ImproperList, improperList } from "./improper-list.js";
export { toBytes, toText } from "./iodata.js";
export { typeOf } from "./kind.js";
export { TermMap } from "./map/term-map.js";
export { NativeRecord } from "./native-record.js";
export { compare, compareStrict, equal, strictEqual } from "./order.js";
export type { AnyAtom, Term, TermType } from "./term.js";
export { Tuple, tuple } from "./tuple.js";
export { POP } from "./update.js";
