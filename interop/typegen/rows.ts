import { readFileSync } from "node:fs";
import { parse, type TermMap } from "beamterms";

/** The structs of ecto-rows.exs, by name. */
export const ROWS = parse(
  readFileSync(new URL("ecto-rows.exs", import.meta.url), "utf8"),
) as TermMap;
