// billing/lib/billing.ex, in TypeScript.
import { float, Queue, Range, TermMap } from "beamterms";
import * as Dates from "beamterms/calendar/date";
import * as Enum from "beamterms/enum";
import * as Kernel from "beamterms/kernel";
import * as Strings from "beamterms/string";
import type { Invoice, Line } from "./api.js";

type Cents = number | bigint;

export function split(cents: Cents, parts: number): Kernel.Numeric[] {
  const share = Kernel.div(cents, parts);
  const left = Kernel.rem(cents, parts);
  const oddCent = left < 0 ? -1 : 1;
  return Enum.map(Range.from(1, parts), (part) =>
    part <= Number(Kernel.abs(left)) ? Kernel.add(share, oddCent) : share,
  );
}

export function percent(cents: Cents, rate: number): Cents {
  return Kernel.round(Kernel.divide(Kernel.multiply(cents, rate), 100));
}

export function convert(cents: Cents, rate: number): number {
  // The rate is a float even when it is whole, which a plain number cannot say.
  const units = Kernel.divide(Kernel.multiply(cents, float(rate)), 100);
  return Kernel.roundFloat(units, 2).value;
}

export function format(cents: Cents): string {
  const digits = Strings.graphemes(Kernel.toString(Kernel.div(Kernel.abs(cents), 100)));
  const groups = Enum.map(Enum.chunkEvery(Enum.reverse(digits), 3), (group) => Enum.reverse(group));
  const units = Enum.mapJoin(Enum.reverse(groups), ",", (group) => Enum.join(group));
  const fraction = Strings.padLeading(Kernel.toString(Kernel.rem(Kernel.abs(cents), 100)), 2, "0");
  return `${cents < 0 ? "-" : ""}${units}.${fraction}`;
}

export function total({ lines, discount }: Invoice): Kernel.Numeric {
  const subtotal = Kernel.asInteger(Enum.sumBy(lines, amount));
  if (subtotal <= 0 || discount === null) return subtotal;
  if (discount[0] === "percent") return Kernel.subtract(subtotal, percent(subtotal, discount[1]));
  return Kernel.max(Kernel.subtract(subtotal, discount[1]), 0);
}

export function kilos({ lines }: Invoice) {
  return Enum.sumBy(lines, (line) => Kernel.multiply(line.kilos, line.quantity));
}

export function bestSellers({ lines }: Invoice, count: number): string[] {
  const ranked = Enum.sortBy(lines, (line) => line.quantity, "desc");
  return Enum.take(Enum.uniq(Enum.map(ranked, (line) => line.sku)), count);
}

export function dearest({ lines }: Invoice): Line {
  return Enum.maxBy(lines, (line) => line.cents);
}

export function bySku({ lines }: Invoice): [string, Kernel.Numeric][] {
  const groups = Enum.groupBy(lines, (line) => line.sku, amount);
  return Enum.map(groups, ({ elements: [sku, amounts] }) => [sku, Enum.sum(amounts)]);
}

export function overdue(invoices: Invoice[], today: string): [Cents, number][] {
  const late = Enum.filter(
    invoices,
    ({ paid_on, due_on }) => paid_on === null && Dates.isBefore(due_on, today),
  );
  const oldestFirst = Enum.sortBy(late, (invoice) => invoice.due_on, Dates);
  return Enum.map(oldestFirst, ({ number, due_on }) => [number, Dates.diff(today, due_on)]);
}

function amount(line: Line): Kernel.Numeric {
  return Kernel.multiply(line.cents, line.quantity);
}

export class Till {
  readonly #limit: number;
  #spent = TermMap.from<string, number>();
  #pending = Queue.from<[card: string, cents: number]>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  charge(card: string, cents: number): "ok" | ["over_limit", number] {
    const spent = this.#spent.get(card, 0) + cents;
    if (spent > this.#limit) return ["over_limit", spent - this.#limit];
    this.#spent = this.#spent.put(card, spent);
    this.#pending = this.#pending.in([card, cents]);
    return "ok";
  }

  /** Throws if none is pending, where the server crashes. */
  settle(): [card: string, cents: number] {
    const payment = this.#pending.get();
    this.#pending = this.#pending.drop();
    return payment;
  }

  pending(): number {
    return this.#pending.size;
  }

  closeDay(): "ok" {
    this.#spent = TermMap.from();
    return "ok";
  }
}
