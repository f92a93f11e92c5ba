// The package's entries. The build and the tests read this table, and a test holds `exports` in
// package.json to it.

export interface Entry {
  /** What users import. */
  readonly specifier: string;
  /** The name of its files in dist/. */
  readonly file: string;
  readonly source: string;
}

/** The entry `beamterms/${path}`, whose source is the `index.ts` of a folder in `src/`. */
function entry(path: string, folder: string = path): Entry {
  return {
    specifier: `beamterms/${path}`,
    file: path.replace("/", "-"),
    source: `src/${folder}/index.ts`,
  };
}

const STANDARD_LIBRARY = [
  "enum",
  "kernel",
  "string",
  "list",
  "decimal",
  "calendar",
  "calendar/date",
  "calendar/time",
  "calendar/naive-date-time",
  "calendar/date-time",
  "erlang",
  "erlang/lists",
  "erlang/maps",
];

export const ENTRIES: readonly Entry[] = [
  { specifier: "beamterms", file: "index", source: "src/index.ts" },
  entry("schema"),
  ...STANDARD_LIBRARY.map((path) => entry(path, `stdlib/${path}`)),
  entry("erlpack", "bridges/erlpack"),
  entry("msgpack", "bridges/msgpack"),
  entry("client"),
  entry("phoenix"),
  entry("files"),
  entry("port"),
  entry("distribution"),
  entry("testing"),
];
