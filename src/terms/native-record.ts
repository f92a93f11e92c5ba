import type { Term } from "./term.js";
import { TermObject } from "./term-object.js";

/** What a record's declaration fixes: everything in a `NativeRecord` but its values. */
export type RecordDefinition = Pick<NativeRecord, "module" | "name" | "exported" | "fields">;

/** A native record of OTP 29. Only `decode` makes one. */
export class NativeRecord extends TermObject {
  static readonly #nominal: undefined;
  readonly termType = "nativeRecord" as const;
  readonly module: string;
  readonly name: string;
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
