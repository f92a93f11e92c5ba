import { Date as Day, NaiveDateTime, Time } from "beamterms/calendar";
import * as Enum from "beamterms/enum";
import { Callback, type GrowthJob } from "./job.js";

const FIRST = Day.newOrThrow(2000, 1, 1);
const NOON = Time.newOrThrow(12, 0, 0);
const NAIVE = NaiveDateTime.newOrThrow(FIRST, NOON);
const lastOf = (size: number) => Day.add(FIRST, size - 1);
const rangeOf = (size: number) => Day.range(FIRST, lastOf(size));

const onRange = (
  original: string,
  ours: GrowthJob["ours"],
  more = (_: number): unknown[] => [],
): GrowthJob => ({
  original,
  ours,
  args: (size) => [rangeOf(size), ...more(size)],
  label: "on a range of dates",
});

export default [
  { original: "Date.range", ours: Day.range, args: (size) => [FIRST, lastOf(size)] },
  { original: "Date.add", ours: Day.add, args: (size) => [FIRST, 100 * size] },
  {
    original: "NaiveDateTime.add",
    ours: NaiveDateTime.add,
    args: (size) => [NAIVE, 10 ** 7 * size],
  },
  {
    original: "Time.add",
    ours: Time.add,
    args: (size) => [NOON, 7n ** BigInt(size)],
    label: "on an amount of many digits",
  },
  onRange("Enum.to_list", Enum.toList),
  onRange("Enum.map", Enum.map, () => [
    new Callback((date) => Day.dayOfWeek(date), "&Date.day_of_week/1"),
  ]),
  onRange("Enum.count", Enum.count),
  onRange("Enum.member?", Enum.has, (size) => [lastOf(size)]),
  onRange("Enum.at", Enum.at, (size) => [size - 1]),
  onRange("Enum.slice", Enum.slice, (size) => [size - 10, 10]),
] satisfies GrowthJob[];
