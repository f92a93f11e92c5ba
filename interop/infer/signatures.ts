import { describeRemote, type Signature } from "../../src/schema/remote.js";

/** The signatures in a generated file, by the function's name in Elixir. */
export async function signaturesIn(file: string): Promise<Map<string, readonly Signature[]>> {
  const apis = Object.entries<object>(await import(file)).filter(([name]) => name.endsWith("Api"));
  const remotes = apis.flatMap(([, api]) => Object.values(api).map((f) => describeRemote(f)!));
  return new Map(remotes.map(({ name, signatures }) => [name, signatures]));
}
