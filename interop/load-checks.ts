import { readdirSync } from "node:fs";
import type { Check } from "./check.js";

const FOLDER = new URL("checks/", import.meta.url);

/** The checks whose names start with one of the comma-separated prefixes in `CHECK`, or all. */
export async function loadChecks(): Promise<Check[]> {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith(".ts"));
  const modules = await Promise.all(
    files.map((file) => import(`./checks/${file.slice(0, -3)}.ts`)),
  );
  const checks: Check[] = modules.flatMap((module) => module.default);
  const twice = checks.find((check, i) => checks.findIndex(({ name }) => name === check.name) < i);
  if (twice) throw new Error(`two checks are named ${twice.name}`);

  const prefixes = (process.env.CHECK ?? "").split(",");
  const chosen = checks.filter(({ name }) => prefixes.some((prefix) => name.startsWith(prefix)));
  if (chosen.length === 0) throw new Error(`no check's name starts with ${process.env.CHECK}`);
  return chosen;
}

export function fixtureOf(check: Check): URL {
  return new URL(`fixtures/${check.name}.jsonl`, import.meta.url);
}
