// Literals that cost far more to read than their length suggests, beyond what printing the hostile
// terms gives.

const listOf = (unit: string, megabytes = 60) =>
  `[${`${unit},`.repeat(Math.ceil((megabytes * 1e6) / (unit.length + 1)))}${unit}]`;
const nest = (depth: number, open: string, middle: string, close: string) =>
  open.repeat(depth) + middle + close.repeat(depth);

/** Each gives its text in Elixir, then in Erlang. */
export const TEXTS: Record<string, () => [string, string]> = {
  "empty lists": () => [listOf("[]"), listOf("[]")],
  integers: () => [listOf("1"), listOf("1")],
  maps: () => [listOf("%{a: 1}"), listOf("#{a=>1}")],
  bitstrings: () => [listOf("<<1::1>>"), listOf("<<1:1>>")],
  "one charlist": () => [`~c"${"a".repeat(6e7)}"`, `"${"a".repeat(6e7)}"`],
  escapes: () => [`"${"\\n".repeat(3e7)}"`, `<<"${"\\n".repeat(3e7)}">>`],
  "huge integers": () => [listOf("7".repeat(1.2e6)), listOf("7".repeat(1.2e6))],
  "one endless integer": () => ["7".repeat(6e7), `36#${"z".repeat(6e7)}`],
  "huge segments": () => [listOf("<<0::536870912>>", 0.01), listOf("<<0:536870912>>", 0.01)],
  "nested segments": () => [
    nest(50, "<<", "<<0::536870912>>", "::binary>>"),
    nest(50, "<<", "<<0:536870912>>", "/binary>>"),
  ],
  "deep lists": () => [nest(1e6, "[", "", "]"), nest(1e6, "[", "", "]")],
  "a fault after many lines": () => [`[${"\n".repeat(6e7)})`, `[${"\n".repeat(6e7)})`],
};
