// The names of nodes that were given none. A BEAM keeps each node's name for ever, as an atom, so
// such nodes share a small set of names, and reach beyond it only when those are in use.
//
// OTP's dynamic names would do that too, but they change with each peer and each connection, are
// not known until a node has connected, and need a peer that is a BEAM.

import { randomInt } from "node:crypto";

/** The first name is one of this many. After each name that is in use, the choice doubles. */
const FIRST_CHOICE = 32;
const MAX_CHOICE = 65_536;
const DIGITS = 6;

/**
 * The host in the name of a node that does not listen. It is the same on every machine, and a BEAM
 * that tries to dial it fails at once, without asking DNS.
 */
export const UNLISTED_HOST = "127.0.0.1";

/** What follows the number in every name of the pool. */
export const POOL_MARK = "_beamterms@";

/**
 * A name for a node that has found `collisions` others in use. It starts with a zero, so that it is
 * less than the BEAM's own name. A BEAM then refuses the second of two nodes that dial under one
 * name at the same moment, where it would otherwise drop the first.
 */
export function poolName(host: string, collisions: number): string {
  const number = randomInt(Math.min(FIRST_CHOICE * 2 ** collisions, MAX_CHOICE));
  return `${String(number).padStart(DIGITS, "0")}${POOL_MARK}${host}`;
}

export function isPoolName(name: string): boolean {
  return name.startsWith(POOL_MARK, DIGITS);
}
