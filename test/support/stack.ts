// The port of interop/beam/stack_server.erl, and its commands.
import { atom } from "beamterms";
import fc from "fast-check";

const OK = atom("ok");

export class Stack {
  items: number[] = [];
  stored = new Map();

  push(item) {
    this.items.push(item);
    return OK;
  }

  pop() {
    if (this.items.length === 0) throw new RangeError("the stack is empty");
    return this.items.pop();
  }

  drop() {
    this.pop();
    return OK;
  }

  sum() {
    return this.items.reduce((sum, item) => sum + item, 0);
  }

  store(key, value) {
    this.stored.set(key, value);
    return OK;
  }

  fetch(key) {
    return this.stored.get(key) ?? null;
  }
}

export const newStack = () => new Stack();

const INPUTS = {
  push: fc.tuple(fc.nat(100)),
  store: fc.tuple(fc.string({ minLength: 5 }), fc.nat(9)),
  fetch: fc.tuple(fc.string({ minLength: 5 })),
};

export const stackCommand = (name) => ({
  call: `:stack_server.${name}`,
  inputs: INPUTS[name],
  run: (stack, ...args) => stack[name](...args),
});

export const stackOptions = (names = "push pop drop sum store fetch") => ({
  start: { call: ":stack_server.start_link", args: [[]] },
  commands: names.split(" ").map(stackCommand),
  seed: 1,
});
