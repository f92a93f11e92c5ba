import { isPlainObject } from "../base/properties.js";
import { refusal } from "./arguments.js";

/**
 * A schema reads a record, a result and a variant as an object, so that one may stand for the very
 * tuple or atom that a search wants. Passing over it would say that the key is absent.
 */
export function refusePlainObject(caller: string, role: string, value: unknown): void {
  if (!isPlainObject(value)) return;
  const reason = `${role} is a plain object, which may stand for a tuple or an atom`;
  throw refusal(caller, `${reason}; its schema's toTerm gives the term`);
}
