// Says when files have changed and have then been left alone.

import type { Stats } from "node:fs";
import { type FileState, type Files, type Root, Survey } from "./survey.js";

/** One survey serves all the events that come within this time. */
const SURVEY_DELAY_MS = 20;
/** How long the files must stay as they are, so that saving several makes one run. */
const QUIET_MS = 100;

/** A file that is new or has other contents. */
export interface Change {
  readonly path: string;
  readonly stats: Stats;
  /** The versions that the file has had since the last report, without the present one. */
  readonly earlier: readonly Stats[];
}

export class Watcher {
  #roots: readonly Root[];
  readonly #ignored: readonly string[];
  #survey: Survey | undefined;
  #files: Files = new Map();
  #surveyTimer: NodeJS.Timeout | undefined;
  #quietTimer: NodeJS.Timeout | undefined;
  /** Whether there is a change that `changed` has not reported. The start counts as one. */
  #state: "unchanged" | "changing" | "changed" = "changing";
  /** The earlier versions of each file that has changed since the last report. */
  readonly #versions = new Map<string, Stats[]>();
  #reportedAt = 0;
  #isClosed = false;
  #failure: { readonly error: unknown } | undefined;
  #wake: (() => void) | undefined;

  /** `ignored` has the files that the caller itself writes. */
  constructor(roots: readonly Root[], ignored: readonly string[]) {
    this.#roots = roots;
    this.#ignored = ignored;
    this.#look();
    this.#noteChange();
  }

  /**
   * Waits for a change since the last call returned, and reports the files that were written. The
   * first call needs no change.
   */
  async changed(): Promise<Change[]> {
    while (this.#state !== "changed" && !this.#failure) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    if (this.#failure) throw this.#failure.error;
    this.#state = "unchanged";
    this.#reportedAt = Date.now();
    const changes = [...this.#versions].flatMap(([path, earlier]) => {
      const stats = this.#files.get(path)?.stats;
      return stats === undefined ? [] : [{ path, stats, earlier }];
    });
    this.#versions.clear();
    return changes;
  }

  /** Watches other roots. A file that they add is a change only if written since the last report. */
  setRoots(roots: readonly Root[]): void {
    if (this.#isClosed) return;
    this.#roots = roots;
    this.#compare(({ stats }) => stats.ctimeMs > this.#reportedAt - QUIET_MS);
  }

  close(): void {
    this.#isClosed = true;
    this.#survey?.close();
    clearTimeout(this.#surveyTimer);
    clearTimeout(this.#quietTimer);
  }

  /** `isNew` says whether a file that the last survey did not list counts as a change. */
  #compare(isNew: (file: FileState) => boolean = () => true): void {
    const before = this.#look();
    for (const path of new Set([...before.keys(), ...this.#files.keys()])) {
      const [was, is] = [before.get(path), this.#files.get(path)];
      if (was === undefined ? !isNew(is!) : was.digest === is?.digest) continue;
      const versions = this.#versions.get(path) ?? [];
      this.#versions.set(path, was === undefined ? versions : [...versions, was.stats]);
      this.#noteChange();
    }
  }

  /** Surveys the roots again, and returns the files as they were before. */
  #look(): Files {
    const before = this.#files;
    const survey = new Survey(before, () => this.#noteEvent());
    try {
      for (const root of this.#roots) survey.add(root);
    } catch (error) {
      this.#failure ??= { error };
      this.#wake?.();
    }
    for (const path of this.#ignored) survey.files.delete(path);
    // The old watchers close last, so that there is no moment without any.
    this.#survey?.close();
    this.#survey = survey;
    this.#files = survey.files;
    return before;
  }

  #noteEvent(): void {
    this.#surveyTimer ??= setTimeout(() => {
      this.#surveyTimer = undefined;
      this.#compare();
    }, SURVEY_DELAY_MS);
  }

  #noteChange(): void {
    this.#state = "changing";
    clearTimeout(this.#quietTimer);
    this.#quietTimer = setTimeout(() => {
      this.#state = "changed";
      this.#wake?.();
    }, QUIET_MS);
  }
}
