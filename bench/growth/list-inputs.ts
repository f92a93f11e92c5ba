// The arguments that the jobs of `/list` and `/erlang` share.
import { tuple } from "beamterms";
import { Callback } from "./job.js";

export const upTo = (size: number) => Array.from({ length: size }, (_, i) => i);
/** The same integers in no order. The factor is a prime, so each comes once. */
export const shuffled = (size: number) => upTo(size).map((i) => (i * 7919) % size);
export const pairsOf = (keys: number[]) => keys.map((key) => tuple(key, 0));
export const nested = (depth: number) =>
  upTo(depth).reduce<unknown[]>((inner, i) => [inner, i], []);

export const ITSELF = new Callback((x) => x, "& &1");
export const FIRST_OF_TWO = new Callback((x) => x, "fn x, _ -> x end");

/** Makes jobs for the functions of a module, which have upstream's names in camel case. */
export const jobsOf =
  (module: string, functions: object, names: Record<string, string> = {}) =>
  (originals: string, args: (size: number) => unknown[], more = {}) =>
    originals.split(" ").map((name) => {
      const camel = name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
      const ours = Reflect.get(
        functions,
        names[name] ?? camel.replace("!", "OrThrow").replace("?", ""),
      );
      return { original: `${module}.${name}`, ours, args, ...more };
    });
