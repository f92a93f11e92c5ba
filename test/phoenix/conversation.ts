// Has the real `phoenix` client hold the conversation of channel.jsonl, through our serializer.
import { atom, atomName, decode, fromJS, isTagged, strictEqual, toBytes, toJS } from "beamterms";
import { etfSerializer } from "beamterms/phoenix";
import { Presence, Socket } from "phoenix";
import { expect, onTestFinished, vi } from "vitest";
import { fromBase64, readJsonLines } from "../support/json-lines.js";

const ROWS = readJsonLines("phoenix/channel.jsonl");
const NEVER_MS = 1e9;

/**
 * An open socket whose transport is the test: `sent` collects frames, and `receive` delivers one.
 * Its timers fire only when the test says so.
 */
export function openSocket(options) {
  if (!vi.isFakeTimers()) vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const sent = [];
  let transport: Transport;
  class Transport {
    readyState = 1;
    send = (frame) => sent.push(frame);
    close = vi.fn();
    constructor(readonly url) {
      transport = this;
    }
  }
  const socket = new Socket("ws://127.0.0.1/socket", { transport: Transport, ...options });
  socket.connect();
  transport.onopen();
  // A WebSocket gives an `ArrayBuffer`, and long polling a string.
  const receive = (frame) =>
    transport.onmessage({ data: typeof frame === "string" ? frame : new Uint8Array(frame).buffer });
  return { socket, sent, receive, url: transport.url };
}

/** A term as a user of the client has it. */
function forClient(term, payloads) {
  if (isTagged(term, "binary", 2)) return new Uint8Array(toBytes(term.elements[1])).buffer;
  return payloads === "plain" ? toJS(term) : term;
}

/** One user's socket, with what its handlers were given. */
class Client {
  heard = [];
  channels = new Map();
  rejoinMs = NEVER_MS;

  constructor(payloads) {
    const rejoinAfterMs = () => this.rejoinMs;
    // With a logger, the client reads `payload.status`, also of the nil that the server pushes.
    const options = { ...etfSerializer({ payloads }), rejoinAfterMs, logger() {} };
    Object.assign(this, openSocket(options));
  }

  /** Does what makes the client send the recorded message. */
  act({ topic, event, payload }) {
    // Plain objects serve wherever they say the same as the term.
    const isPlain = strictEqual(fromJS(toJS(payload)), payload);
    const value = forClient(payload, isPlain ? "plain" : "terms");
    const channel = this.channels.get(topic);
    if (event === "heartbeat") this.socket.sendHeartbeat();
    else if (event === "phx_leave") channel.leave();
    else if (event !== "phx_join") this.#listen(channel.push(event, value, NEVER_MS));
    else if (channel === undefined) this.#join(topic, value);
    else vi.advanceTimersByTime(1);
    if (event === "crash") this.rejoinMs = 1;
  }

  #join(topic, params) {
    const channel = this.socket.channel(topic, params);
    this.channels.set(topic, channel);
    for (const event of ["pushed", "shouted", "filtered", "phx_error"]) {
      channel.on(event, (payload) => this.heard.push([event, payload]));
    }
    if (topic.startsWith("presence:")) this.presence = new Presence(channel);
    this.#listen(channel.join(NEVER_MS));
  }

  #listen(push) {
    for (const status of ["ok", "error", "queued"]) {
      push.receive(status, (response) => this.heard.push([status, response]));
    }
  }
}

/** Who is in the room after each of these rows, and as what. */
const ZOE = { zoë: { metas: [{ phx_ref: "GPRpeWpsS7SYQAfi", role: "admin", score: 1 }] } };
const BOTH = { ...ZOE, 42: { metas: [{ phx_ref: "GPRpeXmLWq-YQAgC", role: "admin", score: 1 }] } };
const PRESENT = { 35: {}, 36: ZOE, 39: BOTH, 40: BOTH, 44: ZOE };
/** The rows of the second user's socket. */
const SECOND = [37, 38, 40, 41, 42, 43];
/** The replies to a heartbeat and to leaving, and the events that the client handles itself. */
const UNHEARD = /^(2|42|46)$|^presence_|^phx_close$/;

/** A server that knows only the recording. */
export const RECORDED_SERVER = {
  take: (frame, row) => expect(decode(frame)).toEqual(fromBase64(row.frame)),
  give: (row) => Buffer.from(row.frame, "base64"),
};

/** `server.take` checks a frame that the client sent, and `server.give` makes one for it. */
export async function converse(server, payloads) {
  const clients = [new Client(payloads), new Client(payloads)];
  for (const row of ROWS) {
    const client = clients[Number(SECOND.includes(row.seq))];
    const struct = fromBase64(row.etf);
    const [topic, event, status, payload] = ["topic", "event", "status", "payload"].map((name) =>
      struct.get(atom(name)),
    );
    if (row.direction === "in") {
      client.act({ topic, event, payload });
      expect(client.sent, `row ${row.seq}`).toHaveLength(1);
      await server.take(client.sent.pop(), row);
      continue;
    }
    client.receive(await server.give(row));
    const isHeard = !UNHEARD.test(row.seq) && !UNHEARD.test(event);
    const expected = [event ?? atomName(status), forClient(payload, payloads)];
    expect(client.heard.splice(0), `row ${row.seq}`).toStrictEqual(isHeard ? [expected] : []);
    if (row.seq in PRESENT) expect({ ...client.presence.state }).toEqual(PRESENT[row.seq]);
    if (row.seq === 2) expect(client.socket.pendingHeartbeatRef).toBeNull();
  }
  const states = [...clients[0].channels].map(([topic, { state }]) => `${topic} ${state}`);
  expect(states).toEqual([
    "room:café closed",
    "room:bare joined",
    "room:closed errored",
    "nowhere errored",
    "room:crash errored",
    "presence:lobby joined",
    "room:1 closed",
    "room:2 joined",
  ]);
}
