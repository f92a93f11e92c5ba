import type { Term } from "./term.js";
import { TermObject } from "./term-object.js";

/** What a record's declaration fixes: everything in a `NativeRecord` but its values. */
export type RecordDefinition = Pick<NativeRecord, "module" | "name" | "exported" | "fields">;

/**
 * A value with named fields that a module declares, new in Erlang/OTP 29. Older records are tuples.
 * Only `decode` makes one.
 */
export class NativeRecord extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "nativeRecord" as const;
  /** The name of the module that declares the record. */
  readonly module: string;
  /** The record's name. */
  readonly name: string;
  /** Whether the module exports the record, so that others may use its fields. */
  readonly exported: boolean;
  /** The fields' names, in declaration order. */
  readonly fields: readonly string[];
  /** One value for each field. */
  readonly values: readonly Term[];

  /** @internal */
  constructor(definition: RecordDefinition, values: readonly Term[]) {
    super();
    this.module = definition.module;
    this.name = definition.name;
    this.exported = definition.exported;
    this.fields = definition.fields;
    this.values = values;
  }
}
