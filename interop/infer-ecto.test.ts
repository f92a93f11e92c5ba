// `beamterms gen` on an Ecto application that has no specs. infer/ecto/ has its source, and what the
// real Ecto and PostgreSQL made of it: record.exs there says how that was recorded.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { atom, decode, inspect, type Term, tuple } from "beamterms";
import type { Schema } from "beamterms/schema";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { describeRemote, type RemoteDescription, signatureFor } from "../src/schema/remote.js";
import { beamterms } from "../test/support/command.js";
import { root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { typeErrors } from "../test/support/type-check.js";
import { skipElixir } from "./live.js";

const scratch = scratchFolder();
const source = (name: string) => join(root, "interop/infer/ecto", name);
const linesOf = (file: string) => readFileSync(file, "utf8").trimEnd().split("\n");
const gen = (...args: string[]) =>
  beamterms(["gen", "--functions", "--strip", "Market", "--path", scratch("market/ebin"), ...args]);

/** Generated files are inside the project, where they can import the package by its name. */
const OUTPUT = join(root, ".tmp", `infer-ecto-${process.pid}`);
const GENERATED = join(OUTPUT, "market.ts");

const USAGE = join(OUTPUT, "usage.ts");

const CALLS = linesOf(source("recorded/calls.jsonl"))
  .map((line) => JSON.parse(line))
  .map(({ call, typed, terms }) => {
    const [args, result] = decode(Buffer.from(terms, "base64")) as [Term[], Term];
    return { call, typed, args, result };
  });

describe.skipIf(skipElixir)("an Ecto application with no specs", () => {
  let generated: Record<string, Record<string, CallableFunction>>;
  let remotes: Map<string, RemoteDescription>;

  beforeAll(async () => {
    mkdirSync(OUTPUT, { recursive: true });
    execFileSync("elixir", [source("build.exs"), scratch()], { stdio: "pipe" });
    const { status, err } = await gen("-o", GENERATED);
    expect(status, err).toBe(0);
    copyFileSync(source("usage.ts"), USAGE);
    generated = await import(GENERATED);
    const apis = Object.entries(generated).filter(([name]) => name.endsWith("Api"));
    const described = apis.flatMap(([, api]) => Object.values(api).map(describeRemote));
    remotes = new Map(described.filter(Boolean).map((remote) => [remote.name, remote]));
  });
  afterAll(() => rmSync(OUTPUT, { recursive: true, force: true }));

  /** What `check` throws, for each of the calls with its generated signature. */
  function faults(calls: typeof CALLS, check) {
    return calls.flatMap((each) => {
      try {
        const remote = remotes.get(each.call);
        if (remote === undefined) return [`${each.call}: it was not generated`];
        check(signatureFor(remote, each.args.length), each);
        return [];
      } catch (error) {
        return [`${each.call}: ${error.message}`];
      }
    });
  }

  test("each real result is read by its function's schema", () => {
    expect(faults(CALLS, (signature, { result }) => signature.result.fromTerm(result))).toEqual([]);
  });

  test("each real argument is read by its schema, and can be sent again", () => {
    const typed = CALLS.filter((call) => call.typed);
    const resend = (signature, { args }) =>
      signature.args.map((schema, i) => schema.toTerm(schema.fromTerm(args[i])));
    expect(faults(typed, resend)).toEqual([]);
  });

  test("the file compiles, and its types are as precise as the rules say", () => {
    const claims = join(OUTPUT, "precision.ts");
    copyFileSync(source("precision.ts"), claims);
    const lines = linesOf(claims);
    const withSource = (error: string) =>
      error.replace(/^.*precision\.ts:(\d+): /, (_, line) => `${lines[line - 1]}\n  `);
    const errors = typeErrors([GENERATED, USAGE, claims], { noUnusedLocals: true });
    expect(errors.map(withSource)).toEqual([]);
  });

  describe("attributes", () => {
    /** The argument that a call with these attributes sends. */
    const sent = (name: string, attrs: object) =>
      remotes.get(`Market.${name}`).signatures[0].args[0].toTerm(attrs);
    const recorded = (name: string) => CALLS.find(({ call }) => call === `Market.${name}`).args[0];

    test.each([
      ["Writes.insert", { name: "Mug", price: "2.50" }],
      ["Attrs.by_branch", { status: "live" }],
      ["Attrs.assoc_many", { reviews: [{ stars: 4 }] }],
      ["Attrs.also_indexed", { name: "Mug", note: "gift" }],
      ["Attrs.also_in_params", { name: "Mug", dry_run: true }],
      ["Attrs.put_string_key", { name: "Mug", price: "2.50" }],
      // Ecto raises on a map that has keys of both kinds, so this one goes with atoms.
      ["Attrs.put_atom_key", { name: "Mug" }],
      ["Attrs.put_new_atom_key", { name: "Mug" }],
      ["Attrs.merged_atom_key", { name: "Mug" }],
      ["Attrs.into_defaults", { name: "Mug" }],
      // With strings as keys, these would drop or take nothing.
      ["Attrs.drop_atom_key", { name: "Mug" }],
      ["Attrs.delete_atom_key", { name: "Mug" }],
      ["Attrs.take_atom_keys", { name: "Mug" }],
      ["Attrs.take_string_keys", { name: "Mug" }],
      ["Attrs.drop_in_branch", { name: "Mug", stock: 1 }],
      // The code compares this one with an atom.
      ["Attrs.enum_under_atom", { status: "live" }],
    ])("%s sends the term that Ecto took", (name, attrs) => {
      expect(inspect(sent(name, attrs))).toBe(inspect(recorded(name)));
    });

    test.each([
      ["Writes.insert", { name: "Mug", seller_id: 2 }, "seller_id"],
      ["Attrs.assoc_many", { reviews: [{ product_id: 2 }] }, "product_id"],
      ["Attrs.embed_with", { address: { city: "Rome" } }, "city"],
      ["Attrs.reflected", { id: 2 }, "id"],
      ["Attrs.drop_atom_key", { stock: 2 }, "stock"],
      ["Attrs.drop_string_key", { stock: 2 }, "stock"],
      ["Attrs.delete_atom_key", { stock: 2 }, "stock"],
      ["Attrs.take_string_keys", { stock: 2 }, "stock"],
    ])("%s refuses a field that is not permitted", (name, attrs, field) => {
      expect(() => sent(name, attrs)).toThrow(field);
    });
  });

  test("an enum that the code casts is sent as the atom with which it is also compared", () => {
    const [, status] = remotes.get("Market.Arguments.cast_and_compared").signatures[0].args;
    expect(status.toTerm("live")).toBe(atom("live"));
  });

  test("a row's field of which the code shows no type is sent as the row's schema has it", () => {
    const { call, args } = CALLS.find(({ call }) => call.endsWith("field_of_any_type"));
    const product = (generated.Product as never as Schema<unknown>).fromTerm(args[0]);
    const sent = remotes.get(call).signatures[0].args[0].toTerm(product);
    expect(sent.get(atom("released_on"))).toEqual(args[0].get(atom("released_on")));
  });

  test("only a function that does nothing but subscribe is generated on listen", async () => {
    const peer = { call: async () => atom("ok"), listen: async () => "a mailbox" };
    const { call, args } = CALLS.find(({ call }) => call.endsWith("subscribe_and_write"));
    const scope = signatureFor(remotes.get(call), 1).args[0].fromTerm(args[0]);
    expect(await generated.ScopedApi.subscribe(peer, scope)).toBe("a mailbox");
    expect(await generated.ScopedApi.subscribeAndWrite(peer, scope)).toBe("ok");
  });

  test("the examples of the docs run, on the recorded results", async () => {
    const { store, list, watch } = await import(USAGE);
    const recorded = (name: string) => CALLS.find(({ call }) => call === name);
    const shop = { call: async (name: string) => recorded(name).result };
    const [scope] = recorded("Market.Scoped.list").args;
    const user = (generated.User as never as Schema<unknown>).fromTerm(scope.get(atom("user")));
    const product = await store(shop);
    expect(product).toMatchObject({ id: expect.any(Number), name: expect.any(String) });
    expect(await list(shop, user)).toContainEqual(expect.objectContaining({ seller_id: user.id }));
    const created = tuple(atom("created"), recorded("Market.Reads.get!").result);
    const listen = async (_remote, _args, { schema }) => ({
      receive: async () => schema.fromTerm(created),
    });
    expect(await watch({ ...shop, listen }, user)).toEqual(product);
  });

  test("the repo and a hidden function are left out, and a module only named Repo is not", () => {
    expect(remotes.has("Market.Legacy.Repo.get")).toBe(true);
    expect(remotes.has("Market.Repo.get")).toBe(false);
    expect(remotes.has("Market.Transactions.fetch")).toBe(false);
  });

  test("a second run gives the same bytes", async () => {
    expect((await gen()).out).toBe(readFileSync(GENERATED, "utf8"));
  });
});
