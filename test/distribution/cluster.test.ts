// Clusters whose members are our own nodes. interop/node-deploy.test.ts has BEAMs.
import { once } from "node:events";
import { createServer } from "node:net";
import { ArgumentError } from "beamterms";
import { ConnectError } from "beamterms/distribution";
import * as s from "beamterms/schema";
import { describe, expect, onTestFinished, test } from "vitest";
import { rejection } from "../support/errors.js";
import { freePort } from "../support/ports.js";
import { tunnelTo } from "../support/tunnel.js";
import { testNode } from "./mock-peer.js";

/** An epmd that knows the nodes in `ports`, and a client that asks it. */
async function setUp(clientOptions = {}) {
  const ports = new Map();
  function answer(request) {
    if (request[2] === 110) {
      const lines = [...ports].map(([alive, port]) => `name ${alive} at port ${port}\n`);
      return `\0\0\0\0${lines.join("")}`;
    }
    const port = ports.get(`${request.subarray(3)}`);
    return Buffer.from(port ? [119, 0, port >> 8, port & 255] : [119, 1]);
  }
  const epmd = createServer((socket) =>
    socket.on("error", () => {}).once("data", (request) => socket.end(answer(request))),
  ).listen(0, "127.0.0.1");
  onTestFinished(() => void epmd.close());
  await once(epmd, "listening");
  const client = await testNode({ epmd: epmd.address(), listen: undefined, ...clientOptions });

  async function member(alive, { host = "127.0.0.1", ...options } = {}) {
    const node = await testNode({ name: `${alive}@${host}`, ...options });
    node.expose("m", { name: () => node.name });
    node.serve("s", { call: () => node.name });
    ports.set(alive, node.port);
    return Object.assign(node, { stop: () => ports.delete(alive) && node.close() });
  }
  const cluster = (options) =>
    client.cluster({ dns: "shop.test", resolve: () => ["127.0.0.1"], interval: 20, ...options });
  return { client, member, cluster, ports };
}

const namesOf = async (count, call) =>
  (await Promise.all(Array.from({ length: count }, call))).sort();

test("calls take turns, typed or not, and a server stays with one member while it can", async () => {
  const { member, cluster } = await setUp();
  const [a, b] = [await member("shop-a"), await member("shop-b"), await member("other")];
  const shop = await cluster({ name: "shop" });
  expect([shop.name, shop.members]).toEqual(["shop.test", [a.name, b.name]]);
  const name = s.remote(":m.name", [], s.string);
  for (const call of [
    () => shop.call(":m.name"),
    () => name(shop.with({})),
    () => shop.call(name, []),
  ]) {
    expect(await namesOf(4, call)).toEqual([a.name, a.name, b.name, b.name]);
  }
  const server = shop.server("s");
  const [first, ...rest] = await namesOf(4, () => server.call(1));
  expect(rest).toEqual([first, first, first]);
  const [gone, left] = first === a.name ? [a, b] : [b, a];
  await gone.stop();
  expect(await server.call(1)).toBe(left.name);
});

test("a call that was sent is not sent again", async () => {
  const { member, cluster } = await setUp();
  const calls = [];
  for (const node of [await member("shop-a"), await member("shop-b")]) {
    node.expose("m", { quit: () => calls.push(node.name) && node.stop() });
  }
  const shop = await cluster({ name: "shop" });
  expect((await rejection(shop.call(":m.quit"))).code).toBe("no_connection");
  expect([calls.length, shop.members.length]).toEqual([1, 1]);
});

test("with no member up a call says so, and the next member is found at once", async () => {
  const { member, cluster } = await setUp();
  const first = await member("shop1");
  const shop = await cluster({ interval: 600_000 });
  await first.stop();
  for (const use of [() => shop.call(":m.name"), () => shop.server("s").cast(1)]) {
    const error = await rejection(use());
    expect(error).toBeInstanceOf(ConnectError);
    expect(error).toMatchObject({ code: "no_members", node: "shop.test", retryable: true });
  }
  const second = await member("shop2");
  await expect.poll(() => shop.server("s").call(1).catch(String)).toBe(second.name);
});

test("a list of one node that is down has no members, as a longer list has none", async () => {
  const { client } = await setUp();
  const error = await rejection(client.cluster({ nodes: ["gone@127.0.0.1"] }));
  expect(error).toMatchObject({ code: "no_members", retryable: true });
});

test("a member whose connection is lost again and again is dialled at once each time", async () => {
  const { client, member, cluster } = await setUp();
  const only = await member("shop");
  const tunnel = await tunnelTo(only.port);
  const shop = await cluster({ port: tunnel.port, name: "shop", interval: 600_000 });
  for (let i = 0; i < 3; i++) {
    await new Promise((resolve) => client.on("nodedown", resolve) && tunnel.cut());
    expect(await shop.call(":m.name")).toBe(only.name);
  }
});

test("calls that find no member share one search", async () => {
  const { member, cluster } = await setUp();
  const only = await member("shop");
  let lookups = 0;
  const shop = await cluster({ interval: 600_000, resolve: () => ++lookups && ["127.0.0.1"] });
  await only.stop();
  await namesOf(100, () => rejection(shop.call(":m.name")));
  await rejection(shop.call(":m.name"));
  expect(lookups).toBe(2);
});

test("members outlast a failure of DNS", async () => {
  const { client, member, cluster } = await setUp();
  const only = await member("shop");
  let lookups = 0;
  const shop = await cluster({ resolve: async () => (lookups++ === 0 ? ["127.0.0.1"] : []) });
  await expect.poll(() => lookups).toBeGreaterThan(3);
  expect([await shop.call(":m.name"), client.errors]).toEqual([only.name, []]);
});

test.each([undefined, "mine@127.0.0.1"])(
  "a member whose name does not end in its address is asked for it, by a node named %s",
  async (name) => {
    const { client, member, cluster } = await setUp({ name });
    const only = await member("shop", { host: "web1" });
    await client.connect(only.name, { host: "127.0.0.1" });
    expect((await cluster({})).members).toEqual(["shop@web1"]);
    expect(only.downs).toEqual([]);
  },
);

test("a list of nodes needs only one of them, and a port needs no epmd", async () => {
  const { client, member } = await setUp();
  const a = await member("a");
  const listed = await client.cluster({ nodes: [a.name, "b@127.0.0.1"], interval: 20 });
  expect(listed.members).toEqual([a.name]);
  const b = await member("b");
  await expect.poll(() => listed.members).toEqual([a.name, b.name]);
  const lonely = await testNode();
  const byPort = await lonely.cluster({ dns: "x", resolve: () => ["127.0.0.1"], port: b.port });
  expect(byPort.members).toEqual([b.name]);
});

test("a member that refuses us for good is reported once, and the others serve", async () => {
  const { client, member, cluster } = await setUp();
  const [good, stale] = [await member("shop-a"), await member("shop-b", { cookie: "stale" })];
  const shop = await cluster({ name: "shop" });
  await expect.poll(() => stale.errors.length).toBeGreaterThan(6);
  expect([shop.members, client.errors]).toMatchObject([[good.name], [{ code: "wrong_cookie" }]]);
});

describe("a cluster does not start", () => {
  const notFound = () => Promise.reject(Object.assign(new Error(), { code: "ENOTFOUND" }));

  test.each([
    ["if its name does not resolve", { resolve: notFound }, "unreachable", true, "ENOTFOUND"],
    ["if its name has no records", { resolve: () => [] }, "unreachable", true, "no records"],
    [
      "if DNS is silent",
      { resolve: () => new Promise(() => {}) },
      "unreachable",
      true,
      "no address",
    ],
    [
      "if resolve gives no addresses",
      { resolve: () => ["a b"] },
      "unreachable",
      false,
      "IP addresses",
    ],
    ["if no name matches", { name: "cart" }, "no_members", true, "starts with cart"],
    [
      "among several nodes",
      {},
      "ambiguous_name",
      false,
      "(rabbit, shop); choose by the option name",
    ],
    ["with a wrong cookie", { name: "rabbit" }, "wrong_cookie", false, "cookies differ"],
  ])("%s", async (_, options, code, retryable, cause) => {
    const { client, member, cluster, ports } = await setUp({ connectTimeout: 500 });
    await Promise.all([member("shop"), member("rabbit", { cookie: "another" })]);
    ports.set("rpc-1f2e-shop", await freePort());
    const error = await rejection(cluster(options));
    expect(error).toBeInstanceOf(ConnectError);
    expect(error).toMatchObject({ code, retryable, message: expect.stringContaining(cause) });
    expect(client.errors).toEqual([]);
  });

  test.each([
    [{}, "either dns or nodes"],
    [{ dns: "a", nodes: ["a@b"] }, "either dns or nodes"],
    [{ nodes: [] }, "nodes must be an array"],
    [{ nodes: ["a@b"], name: "a" }, "go with dns"],
    [{ dns: "shop@shop.test" }, "with no @"],
    [{ dns: "a", resolve: [] }, "resolve"],
    [{ dns: "a" }, "needs the option port"],
    [{ dns: "a", port: 0 }, "port"],
    [{ nodes: ["a@b"], interval: 0 }, "interval"],
  ])("with %j", async (options, cause) => {
    const error = await rejection((await testNode()).cluster(options));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toContain(cause);
  });
});

test("closing the node ends a search that is under way", async () => {
  const { client, cluster } = await setUp({ connectTimeout: 600_000 });
  const searching = rejection(cluster({ resolve: () => new Promise(() => {}) }));
  await client.close();
  expect((await searching).code).toBe("node_closed");
});

test("a cluster ends with its node", async () => {
  const { client, member, cluster } = await setUp();
  await member("shop");
  const shop = await cluster({});
  await client.close();
  expect([(await rejection(shop.call(":m.name"))).code, shop.members]).toEqual(["node_closed", []]);
});
