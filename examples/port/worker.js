import { toText } from "beamterms";
import { servePort } from "beamterms/port";

// Splits text into words by Unicode's rules, which Node has and the BEAM lacks.
await servePort(
  (request) => {
    const [locale, text] = request.elements.map(toText);
    const segments = new Intl.Segmenter(locale, { granularity: "word" }).segment(text);
    return [...segments].filter((part) => part.isWordLike).map((part) => part.segment);
  },
  { stdio: false },
);
