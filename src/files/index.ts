/**
 * Reads the files that Erlang and Elixir systems leave on disk: DETS, ETS and Mnesia tables, logs of
 * terms, and compiled modules. `readTable` needs a file system. The other functions take bytes or
 * streams, so they run anywhere.
 *
 * @packageDocumentation
 */

export { beamChunks } from "./beam-file.js";
export { readDiskLog } from "./disk-log.js";
export { readTable, type TableOptions } from "./tables/read-table.js";
