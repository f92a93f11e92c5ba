// Lists the files that are watched, and puts a watcher on each folder that could change the list.

import { createHash } from "node:crypto";
import {
  type FSWatcher,
  lstatSync,
  readdirSync,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
  watch,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileError } from "../../base/file-error.js";
import { show } from "../../terms/print/flat.js";

/** A file, or a folder with the parts of it that matter. It need not exist yet. */
export interface Root {
  readonly path: string;
  takesFile(path: string): boolean;
  takesFolder(path: string): boolean;
}

export interface FileState {
  readonly stats: Stats;
  /** Mix touches some sources when it compiles them, so only other contents count as a change. */
  readonly digest: string;
}

export type Files = ReadonlyMap<string, FileState>;

/** These errors mean that a path has gone, or that a compiler could not read it either. */
const UNREADABLE = ["ENOENT", "ENOTDIR", "EISDIR", "EACCES", "EPERM", "ELOOP"];

/**
 * One pass over the roots. It watches folders and not files, because an editor that saves by
 * renaming replaces the file. Each folder is watched before it is read, so no change falls between
 * the two. The option `recursive` of `watch` is no use, as it cannot skip `deps` or `node_modules`.
 */
export class Survey {
  readonly files: Map<string, FileState> = new Map();
  readonly #watchers: FSWatcher[] = [];
  readonly #earlier: Files;
  readonly #onEvent: () => void;

  /** `onEvent` is called whenever a new survey might find something else. */
  constructor(earlier: Files, onEvent: () => void) {
    this.#earlier = earlier;
    this.#onEvent = onEvent;
  }

  add(root: Root): void {
    this.#watchName(root.path);
    this.#visit(root.path, root, new Set());
  }

  close(): void {
    for (const watcher of this.#watchers) watcher.close();
  }

  #visit(path: string, root: Root, entered: Set<string>): void {
    ifReadable(path, () => {
      const stats = statSync(path);
      const isRoot = path === root.path;
      if (stats.isFile() && (isRoot || root.takesFile(path))) this.#addFile(path, stats);
      if (stats.isDirectory() && (isRoot || root.takesFolder(path))) {
        this.#addFolder(path, root, entered);
      }
    });
  }

  #addFolder(folder: string, root: Root, entered: Set<string>): void {
    // Symbolic links can form a circle.
    const real = realpathSync(folder);
    if (entered.has(real)) return;
    entered.add(real);
    // The event "rename" also stands for a new or deleted entry, which may be a folder.
    this.#watch(folder, (name, event) => event === "rename" || root.takesFile(join(folder, name)));
    for (const name of readdirSync(folder).sort()) this.#visit(join(folder, name), root, entered);
  }

  #addFile(path: string, stats: Stats): void {
    if (lstatSync(path).isSymbolicLink()) this.#watchName(realpathSync(path));
    const earlier = this.#earlier.get(path);
    const digest = earlier && isUntouched(earlier.stats, stats) ? earlier.digest : digestOf(path);
    this.files.set(path, { stats, digest });
  }

  /** Notices when `path` is made, changed or deleted, from the nearest folder that exists. */
  #watchName(path: string): void {
    const folder = dirname(path);
    if (folder === path) return;
    const isWatched = ifReadable(folder, () => {
      this.#watch(folder, (name) => name === basename(path) || name === basename(folder));
    });
    if (!isWatched) this.#watchName(folder);
  }

  #watch(folder: string, matters: (name: string, event: string) => boolean): void {
    const watcher = watch(folder, (event, name) => {
      if (!name || matters(name, event)) this.#onEvent();
    });
    // Windows reports a deleted folder as an error.
    this.#watchers.push(watcher.on("error", this.#onEvent));
  }
}

/** File times are coarse, so a file that has only just changed may change again at the same time. */
const COARSEST_TIME_MS = 2000;

function isUntouched(before: Stats, now: Stats): boolean {
  const isSame = (["ino", "size", "ctimeMs"] as const).every((key) => before[key] === now[key]);
  return isSame && Date.now() - now.ctimeMs > COARSEST_TIME_MS;
}

function digestOf(file: string): string {
  return createHash("sha256").update(readFileSync(file)).digest("base64");
}

/** Runs `work`, and returns whether `path` was there to be read. */
function ifReadable(path: string, work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (UNREADABLE.includes((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw fileError(error, `cannot watch ${show(path)}`);
  }
}
