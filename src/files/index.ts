/**
 * Reads the files that Erlang and Elixir systems leave on disk: logs of terms, dumps of ETS tables,
 * and compiled modules. It takes bytes or streams, so it runs anywhere.
 *
 * @packageDocumentation
 */

export { beamChunks } from "./beam-file.js";
export { readDiskLog } from "./disk-log.js";
