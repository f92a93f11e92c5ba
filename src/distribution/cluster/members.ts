import { clearInterval, clearTimeout, setInterval, setTimeout } from "node:timers";
import { MAX_DELAY_MS } from "../../terms/arguments.js";
import type { Route } from "../client/route.js";
import type { Rpc } from "../client/rpc.js";
import { ConnectError } from "../net/connect-error.js";
import type { Connection } from "../net/connection.js";
import type { Discovery } from "./discovery.js";
import { Member } from "./member.js";

/** Once a member is up, the first search waits no longer than this for the others. */
const STRAGGLER_MS = 1000;
/** How long a call that finds no member waits for a search. */
const SEARCH_MS = 2000;
/** The least time from a failed search to the next, so that a busy program cannot flood DNS. */
const MIN_PAUSE_MS = 100;
const MAX_FAILURES_SHOWN = 3;
/** Where the failure of a lookup is noted, among those of the members. No member has this name. */
const LOOKUP = "";

/** The route that a `Cluster`, its servers and its subscriptions hold on to. */
export interface ClusterRoute extends Route {
  /** The members that get new work. */
  chosen(): Connection[];
}

/** Keeps track of a cluster's members, and chooses among them. */
export class Members {
  readonly #name: string;
  readonly #rpc: Rpc;
  readonly #discovery: Discovery;
  readonly #members = new Map<string, Member>();
  /** The lookup and the visits that are under way. A slow one holds up no other. */
  #lookup: Promise<readonly string[]> | undefined;
  readonly #visits = new Map<string, Promise<void>>();
  /** What went wrong at each place in its latest visit, and under `LOOKUP` in the lookup. */
  readonly #failures = new Map<string, Error>();
  /** Callbacks that run when a member comes up. */
  readonly #waiters = new Set<() => void>();
  #rescue: Promise<void> | undefined;
  #failedAt = Number.NEGATIVE_INFINITY;
  #timer: NodeJS.Timeout | undefined;
  #turn = 0;
  #isClosed = false;

  constructor(rpc: Rpc, discovery: Discovery) {
    this.#name = discovery.name;
    this.#rpc = rpc;
    this.#discovery = discovery;
  }

  #chosen(): Connection[] {
    const up = [...this.#members.values()].filter(({ isUp }) => isUp);
    const sound = up.filter(({ isSound }) => isSound);
    return (sound.length > 0 ? sound : up).map(({ connection }) => connection);
  }

  /** Rejects, and leaves nothing running, if the first search finds no member. */
  async start(interval: number): Promise<ClusterRoute> {
    const { network } = this.#rpc.router;
    // A visit ends within a few times `connectTimeout`, unless a node stalls after its handshake.
    await this.#searchFor(4 * network.settings.connectTimeout, STRAGGLER_MS);
    try {
      this.#next();
    } catch (error) {
      this.#close();
      throw error;
    }
    const route = this.#newRoute();
    const weakRoute = new WeakRef(route);
    this.#timer = setInterval(() => this.#tick(weakRoute), interval).unref();
    for (const error of this.#failures.values()) this.#report(error);
    return route;
  }

  #newRoute(): ClusterRoute {
    return {
      name: this.#name,
      pick: (preferred) => this.#pick(preferred),
      chosen: () => this.#chosen(),
    };
  }

  #pick(preferred?: Connection): Connection | Promise<Connection> {
    this.#rpc.router.network.assertOpen();
    const chosen = this.#chosen();
    if (preferred && chosen.includes(preferred)) return preferred;
    if (chosen.length > 0) return chosen[this.#turn++ % chosen.length]!;
    this.#rescue ??= this.#searchNow();
    return this.#rescue.then(() => this.#next());
  }

  #close(): void {
    this.#isClosed = true;
    clearInterval(this.#timer);
    for (const member of this.#members.values()) member.leave();
    this.#members.clear();
  }

  #next(): Connection {
    this.#rpc.router.network.assertOpen();
    const chosen = this.#chosen();
    if (chosen.length === 0) throw this.#noMembers();
    return chosen[this.#turn++ % chosen.length]!;
  }

  /**
   * A cluster that is garbage collected stops searching, so a cluster per request does not leak.
   */
  #tick(route: WeakRef<ClusterRoute>): void {
    if (this.#rpc.router.network.isClosed || route.deref() === undefined) this.#close();
    else {
      for (const member of this.#members.values()) member.check();
      void this.#search();
    }
  }

  async #searchNow(): Promise<void> {
    const isDue = performance.now() - this.#failedAt >= MIN_PAUSE_MS;
    await (isDue ? this.#searchFor(SEARCH_MS, 0) : undefined);
    if (isDue && this.#chosen().length === 0) this.#failedAt = performance.now();
    this.#rescue = undefined;
  }

  /** Waits for a search: at most `patience`, and at most `grace` once a member is up. */
  #searchFor(patience: number, grace: number): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.#waiters.delete(onUp);
        resolve();
      };
      const onUp = (): void => {
        clearTimeout(timer);
        this.#waiters.delete(onUp);
        timer = setTimeout(end, grace);
      };
      let timer = setTimeout(end, Math.min(patience, MAX_DELAY_MS));
      this.#waiters.add(onUp);
      void this.#search().then(end);
    });
  }

  /** If the lookup fails, the members stay as they are. */
  async #search(): Promise<void> {
    this.#lookup ??= this.#discovery.places().finally(() => (this.#lookup = undefined));
    let places: readonly string[];
    try {
      places = await this.#lookup;
    } catch (error) {
      this.#note(LOOKUP, error as Error);
      return;
    }
    for (const place of this.#failures.keys()) {
      if (!places.includes(place)) this.#failures.delete(place);
    }
    for (const [name, member] of this.#members) {
      member.isListed = places.includes(member.place);
      if (!member.isGone) continue;
      member.leave();
      this.#members.delete(name);
    }
    await Promise.all(places.map((place) => this.#visit(place)));
  }

  #visit(place: string): Promise<void> {
    const visit =
      this.#visits.get(place) ??
      this.#admitAll(place)
        .then(
          () => void this.#failures.delete(place),
          (error) => this.#note(place, error),
        )
        .finally(() => this.#visits.delete(place));
    this.#visits.set(place, visit);
    return visit;
  }

  async #admitAll(place: string): Promise<void> {
    const candidates = await this.#discovery.candidatesAt(place);
    const known = new Set([...this.#members.values()].map(({ candidate }) => candidate));
    const admissions = candidates
      .filter((it) => !known.has(it))
      .map((it) => this.#admit(place, it));
    await Promise.allSettled(admissions);
    await Promise.all(admissions);
  }

  async #admit(place: string, candidate: string): Promise<void> {
    const connection = await this.#discovery.connect(candidate);
    if (this.#isClosed) return;
    const known = this.#members.get(connection.node);
    if (known?.isGone === false) {
      // It has a second address, or a new one.
      if (!known.isListed) Object.assign(known, { place, candidate, isListed: true });
      return;
    }
    known?.leave();
    const member = new Member(this.#rpc, connection, place, candidate);
    this.#members.set(connection.node, member);
    try {
      await member.watch(() => {
        for (const waiter of this.#waiters) waiter();
        this.#rpc.router.wakeRelays(this.#name);
      });
    } catch (error) {
      member.leave();
      throw error;
    }
  }

  #note(place: string, error: Error): void {
    const isNew = this.#failures.get(place)?.message !== error.message;
    this.#failures.set(place, error);
    if (isNew && this.#timer !== undefined) this.#report(error);
  }

  /** Members come and go in every deploy, so only a fault that will not pass is reported. */
  #report(error: Error): void {
    if (isLasting(error) && !this.#isClosed) this.#rpc.router.events.onError(error);
  }

  #noMembers(): Error {
    const failures = [...this.#failures.values()];
    const idle = [...this.#members.keys()].map((name) => `${name} is starting or stopping`);
    const isHopeless = idle.length === 0 && failures.length > 0 && failures.every(isLasting);
    const decisive = this.#failures.get(LOOKUP) ?? (isHopeless ? failures[0] : undefined);
    if (decisive) return decisive;
    const causes = [...idle, ...failures.map(({ message }) => message)].slice(
      0,
      MAX_FAILURES_SHOWN,
    );
    const reason = `no member is up, so try again later (${causes.join("; ") || "none has answered"})`;
    return new ConnectError("no_members", this.#name, reason, failures[0]);
  }
}

function isLasting(error: Error): boolean {
  return error instanceof ConnectError && !error.retryable;
}
