// What `beamterms/string` makes of every code point, as hashes that the BEAM has recorded.
// interop/beam/string_judge.exs computes the same.
import { phash2 } from "beamterms";
import * as Text from "beamterms/string";

/** Each of the last three is a list of texts, and the code point goes between each two of those. */
export function digests(first, last, graphemes, cases, forms) {
  const characters = [];
  for (let code = first; code <= last; code++) {
    if (code < 0xd800 || code > 0xdfff) characters.push(String.fromCodePoint(code));
  }
  const probe = (parts) => characters.map((character) => parts.join(character)).join("");
  const [forCases, forForms] = [probe(cases), probe(forms)];
  return [
    Text.graphemes(probe(graphemes)).join("|"),
    Text.upcase(forCases),
    Text.downcase(forCases, "greek"),
    characters.map((character) => Text.capitalize(character)).join(""),
    characters.map((character) => Text.trim(character)).join(""),
    [...Text.split(forCases), ...Text.chunk(forCases, "printable")].join("|"),
    ...["nfc", "nfd", "nfkc", "nfkd"].map((form) => Text.normalize(forForms, form)),
  ].map((text) => phash2(text));
}
