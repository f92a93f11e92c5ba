import { oneOf, unsignedArgument } from "../../terms/arguments.js";

/** Which of the two forms is written or read. */
export interface FormOptions {
  /** Keeps every term as it is, by putting what MessagePack lacks in an extension type. */
  readonly exact?: boolean | undefined;
  /** The exact form's extension type, from 0 to 127. The default is 69. */
  readonly extensionType?: number | undefined;
}

/** The letter E. Stored data depends on it, so it never changes. */
const DEFAULT_EXTENSION_TYPE = 69;
const MAX_EXTENSION_TYPE = 127;

export interface Form {
  readonly exact: boolean;
  readonly extensionType: number;
}

export function formOf(options: FormOptions | undefined): Form {
  const exact = oneOf("exact", options?.exact, [true, false]) ?? false;
  const given = options?.extensionType ?? DEFAULT_EXTENSION_TYPE;
  return { exact, extensionType: unsignedArgument(given, MAX_EXTENSION_TYPE, "extensionType") };
}
