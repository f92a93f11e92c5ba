// Which part of the port stands for which part of the Elixir code.
import { type ServerCommand, unordered } from "beamterms/testing";
import { InvoicesApi, MoneyApi, TillApi } from "./api.js";
import type * as Port from "./port.js";

export const functionsOf = (port: typeof Port) =>
  Object.entries({
    split: { fn: port.split, call: MoneyApi.split },
    percent: { fn: port.percent, call: MoneyApi.percent },
    convert: { fn: port.convert, call: MoneyApi.convert },
    format: { fn: port.format, call: MoneyApi.format },
    total: { fn: port.total, call: InvoicesApi.total },
    kilos: { fn: port.kilos, call: InvoicesApi.kilos },
    bestSellers: { fn: port.bestSellers, call: InvoicesApi.bestSellers },
    dearest: { fn: port.dearest, call: InvoicesApi.dearest },
    bySku: { fn: port.bySku, call: InvoicesApi.bySku, equal: unordered },
    overdue: { fn: port.overdue, call: InvoicesApi.overdue },
  });

export const LIMIT = 500;

export const commands: ServerCommand<Port.Till>[] = [
  { call: TillApi.charge, run: (till, card, cents) => till.charge(card, cents) },
  { call: TillApi.settle, run: (till) => till.settle() },
  { call: TillApi.pending, run: (till) => till.pending() },
  { call: TillApi.closeDay, run: (till) => till.closeDay() },
];
