// Runs for each live test file, and leaves the worker as the next file expects to find it.
import { afterAll } from "vitest";
import { probeElixir } from "./elixir-version.js";
import { stopLiveBeams } from "./live.js";

probeElixir();

const environment = { ...process.env };

afterAll(async () => {
  await stopLiveBeams();
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, environment);
});
