// The package's entries. The build and the tests read this table, and a test holds `exports` in
// package.json to it.

export interface Entry {
  /** What users import. */
  readonly specifier: string;
  /** The name of its files in dist/. */
  readonly file: string;
  readonly source: string;
}

export const ENTRIES: readonly Entry[] = [
  { specifier: "beamterms", file: "index", source: "src/index.ts" },
  { specifier: "beamterms/schema", file: "schema", source: "src/schema/index.ts" },
  { specifier: "beamterms/enum", file: "enum", source: "src/stdlib/enum/index.ts" },
  { specifier: "beamterms/kernel", file: "kernel", source: "src/stdlib/kernel/index.ts" },
  { specifier: "beamterms/erlpack", file: "erlpack", source: "src/bridges/erlpack/index.ts" },
  { specifier: "beamterms/msgpack", file: "msgpack", source: "src/bridges/msgpack/index.ts" },
  { specifier: "beamterms/phoenix", file: "phoenix", source: "src/phoenix/index.ts" },
  { specifier: "beamterms/files", file: "files", source: "src/files/index.ts" },
  { specifier: "beamterms/port", file: "port", source: "src/port/index.ts" },
  {
    specifier: "beamterms/distribution",
    file: "distribution",
    source: "src/distribution/index.ts",
  },
  { specifier: "beamterms/testing", file: "testing", source: "src/testing/index.ts" },
];
