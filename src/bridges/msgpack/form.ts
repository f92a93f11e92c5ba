import { oneOf, unsignedArgument } from "../../terms/arguments.js";

/**
 * Chooses between the two ways to map terms to MessagePack. The plain form is what `toJS` gives,
 * and loses types such as atoms and tuples; the exact form keeps them.
 */
export interface FormOptions {
  /**
   * Selects the exact form, which preserves every term. Terms that MessagePack lacks go in an
   * extension type. The default is `false`.
   */
  readonly exact?: boolean | undefined;
  /** The exact form's extension type, from 0 to 127. The default is 69. */
  readonly extensionType?: number | undefined;
}

/** The ASCII code of "E". Stored data depends on it, so it must never change. */
const DEFAULT_EXTENSION_TYPE = 69;
const MAX_EXTENSION_TYPE = 127;

/** `FormOptions`, checked and with the defaults filled in. */
export interface Form {
  readonly exact: boolean;
  readonly extensionType: number;
}

export function formOf(options: FormOptions | undefined): Form {
  const exact = oneOf("exact", options?.exact, [true, false]) ?? false;
  const given = options?.extensionType ?? DEFAULT_EXTENSION_TYPE;
  return { exact, extensionType: unsignedArgument(given, MAX_EXTENSION_TYPE, "extensionType") };
}
