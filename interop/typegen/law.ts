// The law of copies: a copy of a value goes back as the term that it came from, or is refused.
import * as b from "beamterms";
import * as s from "beamterms/schema";

const REFUSED = Symbol("refused");

/** JSON has no big integers, so a program must carry them in some way of its own, as this does. */
function throughJson(value: unknown): unknown {
  const text = JSON.stringify([value], (_, part) =>
    typeof part === "bigint" ? `big ${part}` : part,
  );
  const revive = (_, part) =>
    /^big -?\d+$/.test(typeof part === "string" ? part : "") ? BigInt(part.slice(4)) : part;
  return JSON.parse(text, revive)[0];
}

const isPlain = (value) => value?.constructor === Object;

/** Spreads each array and plain object, at every depth, and gives each result to `change`. */
function spread(value, change = (part) => part) {
  if (Array.isArray(value)) return change(value.map((part) => spread(part, change)));
  if (!isPlain(value)) return change(value);
  const copy = { ...value };
  for (const name of Object.keys(copy)) copy[name] = spread(copy[name], change);
  return change(copy);
}

/** Only `s.term` and `s.number` give these. Bytes, pids and references are not among them. */
const isUntyped = (value) =>
  [b.Atom, b.Float, b.Tuple, b.TermMap].some((kind) => value instanceof kind);

/**
 * The value after the only changes that the law allows `copy` to make, and whether there were any:
 * it drops the fields that the schema does not name. JSON also drops the sign of a zero, and
 * flattens what `term` and `number` hold. Everything else stays, such as the marks of a union.
 */
function withExceptions(value, copy) {
  let isChanged = false;
  const changed = (part) => {
    isChanged = true;
    return part;
  };
  const excepted = spread(value, (part) => {
    if (copy === throughJson && (isUntyped(part) || Object.is(part, -0)))
      return changed(copy(part));
    const kept = isPlain(part) ? part[s.KEPT] : undefined;
    if (kept === undefined || [...kept.keys()].every((key) => key === b.atom("__struct__")))
      return part;
    delete part[s.KEPT];
    return changed(part);
  });
  return { excepted, isChanged };
}

function written(schema, value) {
  const [byTerm, byBytes] = [() => schema.toTerm(value), () => b.decode(schema.encode(value))].map(
    (write) => {
      try {
        return write();
      } catch (error) {
        if (error instanceof s.SchemaError) return REFUSED;
        throw error;
      }
    },
  );
  expectSame("the bytes of a copy", byBytes, byTerm);
  return byTerm;
}

function expectSame(what: string, found, expected) {
  if (
    found === REFUSED || expected === REFUSED ? found === expected : b.strictEqual(found, expected)
  )
    return;
  const text = (term) => (term === REFUSED ? "a refusal" : b.inspect(term));
  throw new Error(`${what} gave ${text(found)}, and not ${text(expected)}`);
}

/**
 * Throws unless the law holds for the value that `term` reads as. `stored` is what the value itself
 * must go back as, which differs only for a column of Ecto's. Gives how many copies came back whole.
 */
export function checkCopies(schema, term, stored = term): number {
  const value = schema.fromTerm(term);
  expectSame("the value", written(schema, value), stored);
  expectSame("the value of its bytes", written(schema, schema.decode(b.encode(term))), stored);
  expectSame("a spread", written(schema, spread(value)), stored);
  let whole = 0;
  for (const copy of [structuredClone, throughJson]) {
    const back = written(schema, copy(value));
    if (back === REFUSED) continue;
    const { excepted, isChanged } = withExceptions(value, copy);
    expectSame(copy.name, back, isChanged ? written(schema, excepted) : stored);
    if (!isChanged) whole++;
  }
  return whole;
}
