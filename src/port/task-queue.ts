type Task = () => Promise<void>;

/** Runs tasks, which must not reject, in the order given and a limited number at a time. */
export class TaskQueue {
  readonly #limit: number;
  // A queue as two stacks, since `shift` is slow on a long array.
  #arrived: Task[] = [];
  #due: Task[] = [];
  #running = 0;
  #onIdle: (() => void) | undefined;

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(task: Task): void {
    this.#arrived.push(task);
    if (this.#running < this.#limit) void this.#work();
  }

  /** Resolves when all tasks are done, or after `milliseconds`, dropping those that still wait. */
  async finish(milliseconds: number): Promise<void> {
    if (this.#running === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#onIdle = resolve;
      timer = setTimeout(resolve, milliseconds);
    });
    clearTimeout(timer);
    [this.#arrived, this.#due] = [[], []];
  }

  async #work(): Promise<void> {
    this.#running++;
    for (let task = this.#next(); task !== undefined; task = this.#next()) await task();
    if (--this.#running === 0) this.#onIdle?.();
  }

  #next(): Task | undefined {
    if (this.#due.length === 0) [this.#due, this.#arrived] = [this.#arrived.reverse(), []];
    return this.#due.pop();
  }
}
