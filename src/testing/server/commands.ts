import type { Arbitrary } from "fast-check";
import { ArgumentError } from "../../base/errors.js";
import { elixirSpelling, parseTarget } from "../../beam/call.js";
import type { Caller } from "../../schema/remote.js";
import { assertFields, assertFunction } from "../../terms/arguments.js";
import { show } from "../../terms/print/flat.js";
import { type Spec, specOf } from "../callee.js";
import type { CompareOptions } from "../judge.js";

/** The inferred `Args`, or else the argument types that `run` declares. */
type Known<Args> = Args extends readonly unknown[] ? Args : never[];

/** One request to send to both the server and the object under test, whose type is `Port`. */
export interface ServerCommand<Port, Args = unknown> {
  /**
   * A function on the BEAM whose first argument is the server's pid, such as `"Limiter.hit"`. If
   * `call` is a typed call, its schemas generate the other arguments, and convert the arguments and
   * the result.
   */
  readonly call:
    | string
    | ((caller: Caller, server: never, ...args: Args & Known<Args>) => Promise<unknown>);
  /**
   * An arbitrary of the arguments after the pid, or an array of argument lists to pick from. By
   * default there are no arguments, unless `call` is a typed call.
   */
  readonly inputs?: Arbitrary<Args> | readonly Args[];
  /** Sends the request to the object under test, and returns the reply. May be asynchronous. */
  readonly run: (port: Port, ...args: Known<Args>) => unknown;
  /** Compares this command's replies, in place of the option `equal`. */
  readonly equal?: (ours: never, theirs: never) => boolean | Promise<boolean>;
}

/** A `ServerCommand`, checked. */
export interface Command {
  readonly call: string;
  /** Which of the commands with that `call` it is, counting from 1. */
  readonly nth: number;
  readonly spec: Spec | undefined;
  readonly inputs: unknown;
  readonly run: (port: unknown, ...args: never[]) => unknown;
  readonly equal: CompareOptions["equal"] | undefined;
}

export function commandsOf(given: unknown): Command[] {
  if (!Array.isArray(given) || given.length === 0) {
    throw new ArgumentError(`commands must list at least one command, not ${show(given)}`);
  }
  const commands: Command[] = [];
  for (const command of given) {
    assertFields(command);
    const { inputs, run, equal } = command;
    const spec = specOf(command.call, 1);
    const call = functionName(spec?.name ?? command.call);
    assertFunction(run, `run in the command ${call}`);
    const nth = 1 + commands.filter((earlier) => earlier.call === call).length;
    commands.push({ call, nth, spec, inputs, run, equal });
  }
  return commands;
}

/** A function's name, checked, and spelled so that it can be printed as Elixir. */
export function functionName(text: string): string {
  return elixirSpelling(parseTarget(text).text);
}
