// The callbacks that checks of the standard library pass. beam/callback_judge.erl has the same
// ones.
import { atom, compare, float, phash2, Range, TermMap, tuple } from "beamterms";

export const rank = (term) => phash2(term, 4);
const byRank =
  (...choices) =>
  (term) =>
    choices[rank(term)];
const [CONT, HALT] = [atom("cont"), atom("halt")];
const ONE_TWO = Range.from(1, 2);

export const CALLBACKS = {
  often: (x) => rank(x) > 0,
  seldom: (x) => rank(x) === 0,
  itself: (x) => x,
  rank,
  tied: byRank(1, float(1), 2, 0.5),
  falsy: byRank(null, false, null, 0),
  wrap: (x) => [x],
  entry: (x) => tuple(rank(x), x),
  several: (x) => byRank([], [x, [x]], ONE_TWO, TermMap.from([[x, 1]]))(x),
  fallback: () => atom("fallback"),
  pair: (a, b) => tuple(a, b),
  triple: (a, b, c) => tuple(a, b, c),
  swap: (a, b) => tuple(b, a),
  until: (x, acc) => tuple(rank(x) === 0 ? HALT : CONT, [x, ...acc]),
  emit: (x, acc) => tuple(byRank(HALT, [], [x, acc], ONE_TWO)(x), x),
  flush: (acc) => (acc.length === 0 ? tuple(CONT, []) : tuple(CONT, acc, [])),
  lists: (x) => byRank([], [x], [x, [x]], [])(x),
  verdict: (x) => byRank(true, false, tuple(true, [x]), tuple(true, null))(x),
  pair_often: (a, b) => rank(tuple(a, b)) > 0,
  pair_verdict: (a, b) => CALLBACKS.verdict(tuple(a, b)),
  script: (a, b) => byRank(null, false, 0, [a, b])(tuple(a, b)),
  at_most: (a, b) => rank(a) <= rank(b),
  below: (a, b) => rank(a) < rank(b),
  descending: (a, b) => compare(a, b) >= 0,
  gather(x, acc) {
    const more = tuple(CONT, [x, ...acc]);
    return byRank(tuple(HALT, acc), tuple(CONT, [x, ...acc], []), more, more)(x);
  },
};
