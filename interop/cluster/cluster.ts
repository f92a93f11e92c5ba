// Real nodes on loopback, with an epmd of their own. Each BEAM is a `Beam` too, so a test can drive
// and inspect it over a pipe, without the connection that is under test.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout } from "node:timers/promises";
import { atom } from "beamterms";
import { startNode } from "beamterms/distribution";
import { startBeam } from "beamterms/testing";
import { freePort } from "../../test/support/ports.js";

export const COOKIE = "oatmeal-raisin";
export const SOURCES = [
  "probe.erl",
  "shop.erl",
  "pubsub_stand_in.erl",
  "../beam/stack_server.erl",
].map((file) => new URL(file, import.meta.url));

const ON_IPV4 = "-kernel inet_dist_use_interface {127,0,0,1}";
const ON_IPV6 = "-proto_dist inet6_tcp -kernel inet_dist_use_interface {0,0,0,0,0,0,0,1}";

async function startEpmd(port: number) {
  const epmd = spawn("epmd", ["-address", "127.0.0.1,::1", "-port", `${port}`], {
    stdio: "ignore",
  });
  await once(epmd, "spawn");
  for (;;) {
    const socket = connect(port, "127.0.0.1");
    const isUp = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isUp) return epmd;
    if (epmd.exitCode !== null) throw new Error(`epmd could not listen on ${port}`);
    await setTimeout(20);
  }
}

/** `startBeam` passes on the environment as it is at the moment of the call. */
function withEnvironment(variables, start) {
  const before = process.env;
  process.env = { ...before, ...variables };
  try {
    return start();
  } finally {
    process.env = before;
  }
}

/**
 * A process stops only once one of its threads has taken the signal, and on a busy machine the
 * others can answer a call before that. This blocks, so that no node counts the wait as silence.
 */
function waitUntilStopped(osPid: number) {
  const deadline = Date.now() + 20_000;
  while (!execFileSync("ps", ["-o", "stat=", "-p", `${osPid}`]).includes("T")) {
    if (Date.now() > deadline) throw new Error(`process ${osPid} did not stop`);
  }
}

export async function startCluster() {
  const epmdPort = await freePort();
  let epmd = await startEpmd(epmdPort);
  const members = [];
  let count = 0;
  const newName = (kind) => `${kind}${++count}@127.0.0.1`;

  return {
    epmdPort,

    /** A BEAM, with `name` and `atom` for its node, and `kill` to end it as a crash would. With the name `null` it is no node yet. */
    async beam({ name = newName("beam"), flags = "", cookie = COOKIE, ...options } = {}) {
      const naming = name === null ? "" : `${/[.:]/.test(name) ? "-name" : "-sname"} ${name}`;
      const local = `-setcookie ${cookie} -start_epmd false ${name?.endsWith("::1") ? ON_IPV6 : ON_IPV4}`;
      const variables = { ERL_FLAGS: `${naming} ${local} ${flags}`, ERL_EPMD_PORT: `${epmdPort}` };
      const beam = await withEnvironment(variables, () =>
        startBeam({ runtime: "erlang", require: SOURCES, timeout: 120_000, ...options }),
      );
      members.push(beam);
      const osPid = Number(String.fromCharCode(...(await beam.call(":os.getpid"))));
      let isKilled = false;
      function signal(name) {
        // Once it is gone, its number may be another process's.
        if (!isKilled) process.kill(osPid, name);
        isKilled ||= name === "SIGKILL";
        if (name === "SIGSTOP") waitUntilStopped(osPid);
      }
      async function kill() {
        signal("SIGKILL");
        await beam.stop();
      }
      return Object.assign(beam, { name, atom: name && atom(name), signal, kill });
    },

    /** One of our nodes, with `atom` for its name and the `errors` that it has reported. */
    async node(options = {}) {
      const defaults = { cookie: COOKIE, name: newName("js"), epmd: { port: epmdPort } };
      const node = await startNode({ ...defaults, timeout: 60_000, ...options });
      members.push(node);
      const errors = [];
      node.on("error", (error) => errors.push(error));
      return Object.assign(node, { atom: atom(node.name), errors });
    },

    async restartEpmd() {
      epmd.kill("SIGKILL");
      await once(epmd, "exit");
      epmd = await startEpmd(epmdPort);
    },

    async stop() {
      await Promise.allSettled(members.map((member) => member[Symbol.asyncDispose]()));
      epmd.kill("SIGKILL");
    },
  };
}
