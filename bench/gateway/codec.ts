// Takes the place of `beamterms/client` under a copy of the generated client, to reach the writer
// and the reader of each method without the request that lies between them.
import { readWhole } from "../../src/client/reader.js";
import { remoteOf } from "../../src/client/remote.js";
import { mapValues } from "../race.js";

export const connect = (signatures, readers) => () =>
  mapValues(readers, (arities) => {
    const [[key, read]] = Object.entries(arities);
    const remote = remoteOf(key, signatures, read);
    return { write: (args) => remote.body(args), read: (bytes) => readWhole(bytes, read) };
  });
