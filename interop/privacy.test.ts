// No error about a call to the BEAM shows a struct's fields. test/privacy.test.ts has the others.
import { inspect as nodeInspect } from "node:util";
import { atom, encode, ex, inspect, struct, TermMap, tuple } from "beamterms";
import { agree } from "beamterms/testing";
import { afterAll, describe, expect, test, vi } from "vitest";
import { beamterms } from "../test/support/command.js";
import { rejection } from "../test/support/errors.js";
import { COOKIE, startCluster } from "./cluster/cluster.js";
import { skipElixir } from "./live.js";

const HASH = "s3cret";
const EMAIL = "ann@example.com";
const user = struct("Vault.User", { email: EMAIL, hash: HASH });
/** Elixir prints a struct that lacks a field as a map, whatever its `Inspect` says. */
const partial = user.delete(atom("email"));

const cluster = await startCluster();
afterAll(() => cluster.stop());
// The command finds the cluster's epmd through this.
vi.stubEnv("ERL_EPMD_PORT", `${cluster.epmdPort}`);
afterAll(() => void vi.unstubAllEnvs());
const node = await cluster.node();

function logged(error) {
  const plain = nodeInspect(error, { depth: null, showHidden: true, customInspect: false });
  return `${error.stack} ${plain} ${JSON.stringify(error)}`;
}

const ANYWHERE = [
  [":erlang.throw", [tuple(atom("bad"), user)], "threw {:bad, %Vault.User{...}}"],
  [":erlang.exit", [TermMap.fromKeys([user, partial], 1)], "exited with %{%Vault.User{...} => 1"],
  [":erlang.error", [tuple(atom("bad"), [user])], "{:bad, [%Vault.User{...}]}|{bad,"],
  [":erlang.error", [tuple(atom("badarg"), user)], "Vault.User"],
  [":erlang.length", [user], "not a list"],
  [":lists.reverse", [user], "no function clause"],
  [":maps.get", [atom("name"), user], "key :name not found|bad key: name"],
  [":lists.reverse", [ex`%{"user" => %{"new_password" => ${HASH}, "age" => "7"}}`], 'age.*"7"'],
  [":maps.get", [ex`:user`, ex`[password: ${HASH}]`], 'password: "[FILTERED]"'],
  [":erlang.throw", [ex`%{api_token: ${HASH}, tokens: 7}`], 'api_token: "[FILTERED]", tokens: 7'],
];

const child = ex`%Ecto.Changeset{errors: [pin: :short], changes: %{pin: ${HASH}}, params: nil}`;
const changeset = ex`%Ecto.Changeset{errors: [], changes: %{keys: [${child}], old: [${HASH}]}, params: %{"pin" => ${HASH}}}`;

const IN_ELIXIR = [
  ["Vault.reject", [changeset], 'keys: [{[pin: :short], %{pin: "..redacted.."}'],
  ["Map.fetch!", [user, atom("name")], "key :name not found in:\\s+%Vault.User{...}"],
  ["Keyword.fetch!", [[tuple(atom("a"), user)], atom("b")], "key :b not found"],
  ["Enum.count", [user], "Enumerable not implemented for .*Vault.User"],
  ["Vault.only_integers", [user], "no function clause matching in Vault.only_integers/1"],
  ["Vault.unwrap", [tuple(atom("error"), user)], "no match of right hand side"],
  ["Vault.complain", [partial], "no place for %Vault.User{...}"],
  ["Vault.lose_link", [user], "exited with {:shutdown, %Vault.User{...}}"],
];

describe.each(skipElixir ? ["erlang"] : ["erlang", "elixir"])("under %s", async (runtime) => {
  const isElixir = runtime === "elixir";
  const require = isElixir ? [new URL("beam/vault.exs", import.meta.url)] : [];
  const beam = await cluster.beam({ runtime, require });
  const peer = await node.connect(beam.name);
  const cases = isElixir ? [...ANYWHERE, ...IN_ELIXIR] : ANYWHERE;
  const command = (name, args) =>
    beamterms(
      ["call", beam.name, name, ...args.map((arg) => inspect(arg, { structs: false }))],
      "",
      { env: { RELEASE_COOKIE: COOKIE } },
    );

  test.each(cases)("%s says what failed, and shows no field", async (name, args, useful) => {
    const errors = [await rejection(beam.call(name, args)), await rejection(peer.call(name, args))];
    const { status, err } = await command(name, args);
    expect(status).toBe(2);
    for (const text of [...errors.map(logged), err]) {
      expect(text).toMatch(new RegExp(useful.replace(/[{}[\]]/g, "\\$&")));
      expect(text).not.toMatch(new RegExp(`${HASH}|${EMAIL}|beamterms_struct`));
    }
  });

  test("the reason still holds the struct", async () => {
    for (const caller of [beam, peer]) {
      const { reason } = await rejection(caller.call(":erlang.throw", [user]));
      expect(encode(reason, { deterministic: true })).toEqual(
        encode(user, { deterministic: true }),
      );
    }
  });

  test("a call that cannot be made does not show its arguments' fields", async () => {
    const error = await rejection(beam.call(":lists.missing", [user]));
    expect(error.message).toContain(":lists.missing(%Vault.User{...})");
    expect(logged(error)).not.toContain(HASH);
  });

  test("a handler of ours that throws a struct is reported without its fields", async () => {
    node.expose(`${runtime}_thrower`, { run: () => Promise.reject(user) });
    await beam.call(":erpc.cast", [node.atom, atom(`${runtime}_thrower`), atom("run"), []]);
    await expect.poll(() => node.errors.length).toBe(1);
    const error = node.errors.pop();
    expect(error.cause).toBe(user);
    expect(logged(error)).not.toContain(HASH);
  });

  test("a mismatch shows every field", async () => {
    const options = { beam, call: ":erlang.hd", inputs: [[[user]]] };
    const error = await rejection(agree(() => partial, options));
    expect(error.message).toContain(`expected: returned ${inspect(user)}`);
  });

  test.runIf(isElixir)("an exception's own message is kept, also when a server ends", async () => {
    const server = peer.server((await beam.call("Vault.start")).elements[1]);
    for (const failing of [
      () => beam.call("Vault.deny", [user]),
      () => peer.call("Vault.deny", [user]),
      () => server.call(tuple(atom("deny"), user)),
    ]) {
      const error = await rejection(failing());
      expect(error.message).toContain(`${EMAIL} may not enter`);
      expect(logged(error)).not.toContain(HASH);
    }
  });

  test.runIf(isElixir)("a server that ends does not show its stack's arguments", async () => {
    const server = peer.server((await beam.call("Vault.start")).elements[1]);
    const error = await rejection(server.call(tuple(atom("only_integers"), user)));
    expect(error.message).toContain("{Vault, :only_integers, [%Vault.User{...}]");
    expect(logged(error)).not.toContain(HASH);
  });
});
