// JInterface, OTP's library for Java, as a peer. It has no monitors, aliases or spawning.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { atom, erl, tuple } from "beamterms";
import { afterAll, expect, test } from "vitest";
import { COOKIE, startCluster } from "../interop/cluster/cluster.js";
import { rejection } from "../test/support/errors.js";
import { root } from "../test/support/examples.js";
import { started } from "../test/support/processes.js";

const JAR = process.env.JINTERFACE_JAR ?? "/usr/share/java/OtpErlang.jar";
const NAME = "java@127.0.0.1";

const cluster = await startCluster();
afterAll(() => cluster.stop());

test("a JInterface node is called, left idle, linked to, and calls us", async () => {
  expect(existsSync(JAR), `JInterface is not at ${JAR}; set JINTERFACE_JAR`).toBe(true);
  const program = ["java", "-cp", JAR, join(root, "system/jobs/Echo.java"), NAME, COOKIE];
  const java = started("env", [`ERL_EPMD_PORT=${cluster.epmdPort}`, ...program]);
  expect(await java.line()).toBe("ready");
  const node = await cluster.node({ tickSeconds: 2 });
  const downs = [];
  node.on("nodedown", (_, cause) => downs.push(cause.message));
  const peer = await node.connect(NAME);
  const echo = peer.server("echo");

  expect(await echo.call(erl`{1, [a]}`)).toEqual(erl`{1, [a]}`);
  await setTimeout(5000);
  expect((await rejection(peer.call(":erlang.node"))).reason).toEqual(erl`{erpc, notsup}`);

  const [linked, unlinked] = [node.mailbox(), node.mailbox()];
  const pid = await echo.call(atom("self"));
  for (const inbox of [unlinked, linked]) inbox.link(pid);
  unlinked.monitor(pid);
  unlinked.unlink(pid);
  unlinked.close(atom("unheard"));
  linked.close(erl`{shutdown, 1}`);
  expect(await java.line()).toBe("exit {shutdown,1}");

  node.expose("m", { twice: (n) => 2 * n });
  const rpc = tuple(atom("call"), atom("m"), atom("twice"), [21], atom("user"));
  await echo.send(tuple(atom("ask_rex"), atom(node.name), rpc));
  expect(await java.line()).toBe("{rex,42}");

  await echo.send(atom("last"));
  expect({ downs, errors: node.errors }).toEqual({ downs: [], errors: [] });
  await node.close();
  expect(await java.line()).toBe("last");
});
