// Finds the changes that Mnesia would make to a table's file as it starts. Mnesia appends each
// transaction to LATEST.LOG. From time to time it renames that log to PREVIOUS.LOG, and moves the
// changes into each table's own log, NAME.DCL. The terms are these:
//
//   change:    {{Table, Key}, Value, write | delete | delete_object | update_counter | clear_table}
//   commit:    {commit, Node, Decision, RamChanges, DiscChanges, DiscOnlyChanges, Ext, SchemaOps}
//   decision:  {decision, Id, Outcome, DiscNodes, RamNodes}
//
// A commit whose `Decision` is `presume_commit` counts as it is. Any other commit counts only once a
// decision with the same `Id` says `committed`, in one of those two logs or in DECISION_TAB.LOG.

import { Budget, isOverBudget, TERM_SHARE } from "../../base/budget.js";
import { DecodeError } from "../../base/errors.js";
import { atom } from "../../terms/atom.js";
import { isTuple } from "../../terms/guards.js";
import { atomNameOf, pairElements } from "../../terms/kind.js";
import { EMPTY_MAP, type TermMap } from "../../terms/map/term-map.js";
import { strictEqual } from "../../terms/order.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { LogReader } from "../disk-log.js";
import type { Reading } from "../reading.js";
import { chunksOf, inFile, statOf, withFile } from "./disk.js";
import { type Change, checkedChange } from "./mnesia-change.js";
import { damaged, fieldsOf, mnesiaLogKind, propertyOf } from "./rows.js";

/** A table, and where Mnesia keeps its rows: `disc_only_copies` in DETS, and others in a .DCD. */
export interface MnesiaTable {
  readonly name: string;
  readonly isDets: boolean;
  /** Whether `mnesia:dump_tables` has left a file that is still to replace the table's file. */
  readonly hasNewDump: boolean;
}

/** One transaction's part in the table. */
interface Commit {
  readonly changes: readonly Change[];
  /** The fields of its `#decision{}`, unless it counts as it is. */
  readonly decision?: readonly Term[] | undefined;
  readonly node?: Term | undefined;
  /** The name of a change to the schema that replaces or moves the table's files. */
  readonly move?: string | undefined;
  readonly path: string;
  readonly offset: number;
}

/** The operations on the schema that leave a table's rows as they are. */
const HARMLESS = new Set([
  ...["create_table", "transform", "merge_schema", "add_table_copy", "change_table_frag"],
  ...["add_index", "del_index", "add_snmp", "del_snmp", "write_property", "delete_property"],
  ...["change_table_access_mode", "change_table_majority", "change_table_load_order"],
]);

/** The records in a log that say nothing about any table's rows. */
const NOTES = ["log_header", "mnesia_up", "mnesia_down", "master_nodes", "trans_tid"];

/** What a change takes in the replay, beyond the tuples around its row, which are counted but dropped. */
const CHANGE_BYTES = 64;

const CLEAR: Change = { operation: "clear_table", key: null };
/** `mnesia:restore` can delete a table and make it again, which clears the table too. */
const RECREATE: Change = { operation: "recreate", key: null };

export class MnesiaLogs {
  readonly #table: MnesiaTable;
  readonly #reading: Reading;
  /** Counts the terms that are kept, since the changes are held until the table has been read. */
  readonly #kept: Budget;
  /** The commits of each log that has been read. */
  readonly #logs: Commit[][] = [];
  /** Whether each transaction that has been decided was committed, by its id. */
  #outcomes: TermMap = EMPTY_MAP;

  constructor(table: MnesiaTable, reading: Reading) {
    this.#table = table;
    this.#reading = reading;
    this.#kept = new Budget(reading.settings);
  }

  /** Reads a log, if there is one. The logs must be read oldest first. */
  async read(path: string): Promise<void> {
    // A crash just after Mnesia made a log leaves the file empty.
    if (!(await statOf(path))?.size) return;
    this.#logs.push([]);
    await withFile(path, async (file) => {
      const log = new LogReader(this.#reading);
      for await (const chunk of chunksOf(file.growing)) {
        for (const item of log.items(chunk)) {
          const budget = new Budget(this.#reading.settings, TERM_SHARE);
          const count = this.#note(log.decode(item, budget), path, item.offset);
          if (count > 0) this.#spend(budget.spent + item.bytes.length, count, item.offset);
        }
      }
      log.end();
    });
  }

  /** The changes of the committed transactions, as a list for each log. */
  settled(): Change[][] {
    return this.#logs.map((commits) => {
      const committed = commits.filter((commit) => this.#isCommitted(commit));
      for (const [i, commit] of committed.entries()) this.#checkReplayable(commit, i === 0);
      return committed.flatMap((commit) => commit.changes);
    });
  }

  #spend(termBytes: number, count: number, offset: number): void {
    try {
      this.#kept.spend(termBytes + count * CHANGE_BYTES);
    } catch (error) {
      if (!isOverBudget(error)) throw error;
      throw new DecodeError(error.code, offset, `for the logged changes, ${error.message}`);
    }
  }

  /** Keeps what a log's term says about the table, and returns how many things it kept. */
  #note(term: Term, path: string, offset: number): number {
    const decisions =
      fieldsOf(term, "decision_list")?.[0] ?? (fieldsOf(term, "decision") && [term]);
    if (Array.isArray(decisions)) return decisions.filter((one) => this.#noteOutcome(one)).length;
    const commit = this.#commitOf(term, path, offset);
    if (commit.changes.length === 0 && commit.move === undefined) return 0;
    this.#logs.at(-1)!.push(commit);
    return 1 + commit.changes.length;
  }

  #noteOutcome(term: Term): boolean {
    const [id = null, outcome] = fieldsOf(term, "decision") ?? [];
    const name = atomNameOf(outcome);
    if (name !== "committed" && name !== "aborted") return false;
    this.#outcomes = this.#outcomes.put(id, name === "committed");
    return true;
  }

  #commitOf(term: Term, path: string, offset: number): Commit {
    if (path.endsWith(".DCL") && mnesiaLogKind(term) === undefined) {
      return { changes: this.#changesIn([term], offset), path, offset };
    }
    const fields = fieldsOf(term, "commit");
    if (NOTES.some((record) => fieldsOf(term, record))) return { changes: [], path, offset };
    if (fields === undefined) throw damaged(offset, "a term is not one that Mnesia logs");
    const [node, decision, , disc, discOnly, , schemaOps] = fields;
    const own = this.#table.isDets ? discOnly : disc;
    const pending = fieldsOf(decision, "decision");
    const isDecision = pending?.length === 4 || atomNameOf(decision) === "presume_commit";
    if (!isDecision || !Array.isArray(own) || !Array.isArray(schemaOps)) {
      throw damaged(offset, "a transaction is not in Mnesia's form");
    }
    const effects = schemaOps.map((op) => this.#effectOf(op, node, offset));
    const changes = effects.filter((effect) => typeof effect !== "string").flat();
    return {
      changes: changes.concat(this.#changesIn(own, offset)),
      move: effects.find((effect) => typeof effect === "string"),
      decision: pending,
      node,
      path,
      offset,
    };
  }

  /** Those of the changes that are to this table. */
  #changesIn(terms: readonly Term[], offset: number): Change[] {
    return terms.flatMap((term) => {
      const [target, value, operation] = isTuple(term) ? term.elements : [];
      const [table, key] = pairElements(target) ?? [];
      if (table !== undefined && atomNameOf(table) !== this.#table.name) return [];
      return checkedChange(operation, key, value, offset);
    });
  }

  /** The changes that an operation on the schema makes to the table, or else its name. */
  #effectOf(op: Term, node: Term | undefined, offset: number): Change[] | string {
    const [kind, ...args] = fieldsOf(op, "op") ?? [];
    const name = atomNameOf(kind) ?? "";
    if (name === "rec") return this.#transformed(args, offset);
    // One of the arguments is the table's definition, a list of its properties.
    const definition = args.find((arg) => atomNameOf(propertyOf(arg, "name")) === this.#table.name);
    if (definition === undefined) return [];
    if (name === "clear_table") return isInMemory(definition, node) ? [] : [CLEAR];
    if (name === "restore_recreate") return [RECREATE];
    if (name === "dump_table") return this.#table.hasNewDump ? name : [];
    if (name === "del_table_copy") return strictEqual(args[1] ?? null, node ?? null) ? name : [];
    return HARMLESS.has(name) ? [] : name;
  }

  /** `mnesia:transform_table` logs `{op, rec, Storage, {{Table, Key}, Values, Operation}}`. */
  #transformed([storage, change]: readonly Term[], offset: number): Change[] {
    if (atomNameOf(storage) === "ram_copies") return [];
    const [target = null, values, operation = null] = isTuple(change) ? change.elements : [];
    if (!Array.isArray(values)) throw damaged(offset, "a change is not in Mnesia's form");
    return this.#changesIn(
      values.map((value) => new Tuple([target, value, operation])),
      offset,
    );
  }

  #checkReplayable(commit: Commit, isFirstInLog: boolean): void {
    if (commit.move !== undefined) {
      const cause = `the table has an unfinished ${show(atom(commit.move))}`;
      throw unsettled(commit, cause, "Start Mnesia on a copy of the directory, which finishes it");
    }
    // In replaying this, Mnesia deletes the .DCL that it has open, and goes on writing to that file.
    if (commit.changes.includes(RECREATE) && !isFirstInLog && !this.#table.isDets) {
      const cause = "a restore made the table anew, and Mnesia would lose its rows on a restart";
      throw unsettled(commit, cause, "Call :mnesia.dump_log() if it still runs, or restore again");
    }
  }

  #isCommitted(commit: Commit): boolean {
    if (commit.decision === undefined) return true;
    const [id, , discNodes, ramNodes] = commit.decision as [Term, Term, Term, Term];
    const outcome = this.#outcomes.fetch(id);
    if (outcome !== undefined) return outcome === true;
    const others = [discNodes, ramNodes].flat().filter((node) => !strictEqual(node, commit.node!));
    // With no other node to ask, Mnesia takes the transaction as aborted.
    if (others.length === 0) return false;
    const cause = `only the other nodes, ${show(others)}, know if a transaction was committed`;
    throw unsettled(commit, cause, "Start Mnesia with those nodes running, and stop it again");
  }
}

/** The file of a `ram_copies` table is a dump, which only `mnesia:dump_tables` changes. */
function isInMemory(definition: Term, node: Term | undefined): boolean {
  const nodes = propertyOf(definition, "ram_copies");
  return Array.isArray(nodes) && nodes.some((other) => strictEqual(other, node ?? null));
}

function unsettled({ path, offset }: Commit, cause: string, cure: string): unknown {
  return inFile(new DecodeError("unsettled_table", offset, `${cause}. ${cure}`), path);
}
