import { atom, TermMap, tuple } from "beamterms";
import { lists, maps } from "beamterms/erlang";
import { Callback, type GrowthJob } from "./job.js";
import { FIRST_OF_TWO, ITSELF, jobsOf, nested, pairsOf, shuffled, upTo } from "./list-inputs.js";

const [ofLists, ofMaps] = [jobsOf(":lists", lists), jobsOf(":maps", maps)];
const mapOf = (size: number) => TermMap.from(pairsOf(shuffled(size)));
const singles = (size: number) => shuffled(size).map((i) => [i]);

const YES = new Callback(() => true, "fn _ -> true end");
const NO = new Callback(() => false, "fn _ -> false end");
const YES_OF_TWO = new Callback(() => true, "fn _, _ -> true end");
const FIRST_OF_THREE = new Callback((x) => x, "fn x, _, _ -> x end");
const PAIR = new Callback((a, b) => tuple(a, b), "&{&1, &2}");
const AT_MOST = new Callback((a, b) => a <= b, "&<=/2");
const WITH_A_FUNCTION = { label: "with a function" };

export default [
  ofLists("last droplast reverse enumerate flatten flatlength sum concat", (n) => [upTo(n)]),
  ofLists("flatten flatlength", (n) => [nested(n)], { label: "on deep nesting", size: 1000 }),
  ofLists("sort usort uniq min max", (n) => [shuffled(n)]),
  ofLists("sort usort", (n) => [AT_MOST, shuffled(n)], WITH_A_FUNCTION),
  ofLists("append merge umerge", (n) => [singles(n)], { label: "on many lists" }),
  ofLists("append merge umerge prefix suffix zip", (n) => [upTo(n), upTo(n)]),
  ofLists("merge umerge", (n) => [AT_MOST, upTo(n), upTo(n)], WITH_A_FUNCTION),
  ofLists("merge3 umerge3 zip3", (n) => [upTo(n), upTo(n), upTo(n)]),
  ofLists("subtract", (n) => [upTo(n), shuffled(n)]),
  ofLists("seq", (n) => [1, n]),
  ofLists("duplicate", (n) => [n, 0]),
  ofLists("nth nthtail split member delete join", (n) => [n - 1, upTo(n)]),
  ofLists("sublist", (n) => [upTo(n), n]),
  ofLists("map foreach filter filtermap partition all takewhile dropwhile splitwith", (n) => [
    YES,
    upTo(n),
  ]),
  ofLists("any search", (n) => [NO, upTo(n)]),
  ofLists("flatmap", (n) => [ITSELF, singles(n)]),
  ofLists("foldl foldr", (n) => [FIRST_OF_TWO, 0, upTo(n)]),
  ofLists("mapfoldl mapfoldr", (n) => [PAIR, 0, upTo(n)]),
  ofLists("zipwith", (n) => [FIRST_OF_TWO, upTo(n), upTo(n)]),
  ofLists("zipwith3", (n) => [FIRST_OF_THREE, upTo(n), upTo(n), upTo(n)]),
  ofLists("unzip", (n) => [pairsOf(upTo(n))]),
  ofLists("unzip3", (n) => [upTo(n).map((i) => tuple(i, i, i))]),
  ofLists("keyfind keysearch keymember keydelete keytake", (n) => [n - 1, 1, pairsOf(upTo(n))]),
  ofLists("keyreplace keystore", (n) => [n - 1, 1, pairsOf(upTo(n)), tuple(0)]),
  ofLists("keymap", (n) => [ITSELF, 1, pairsOf(upTo(n))]),
  ofLists("keysort ukeysort", (n) => [1, pairsOf(shuffled(n))]),
  ofLists("keymerge ukeymerge", (n) => [1, pairsOf(upTo(n)), pairsOf(upTo(n))]),
  ofMaps("size keys values to_list iterator", (n) => [mapOf(n)]),
  ofMaps("iterator", (n) => [mapOf(n), atom("ordered")], { label: "in order" }),
  ofMaps("next", (n) => [maps.iterator(mapOf(n))], { label: "at the start" }),
  ofMaps("get find is_key remove take", (n) => [7, mapOf(n)]),
  ofMaps("put update", (n) => [7, 1, mapOf(n)]),
  ofMaps("update_with", (n) => [7, ITSELF, mapOf(n)]),
  ofMaps("with without", (n) => [upTo(n), mapOf(n)]),
  ofMaps("merge intersect", (n) => [mapOf(n), mapOf(n)]),
  ofMaps("merge intersect", (n) => [mapOf(n), mapOf(1)], { label: "with one entry" }),
  ofMaps("merge_with intersect_with", (n) => [FIRST_OF_THREE, mapOf(n), mapOf(n)]),
  ofMaps("from_list", (n) => [pairsOf(shuffled(n))]),
  ofMaps("from_keys", (n) => [shuffled(n), 0]),
  ofMaps("groups_from_list", (n) => [ITSELF, shuffled(n)]),
  ofMaps("map filter filtermap foreach", (n) => [YES_OF_TWO, mapOf(n)]),
  ofMaps("fold", (n) => [FIRST_OF_THREE, 0, mapOf(n)]),
].flat() satisfies GrowthJob[];
