import fc from "fast-check";

const oddities = [
  ...'\n\r\t \u00a0\0"\\[]<>/!+*,#-09é←',
  "--",
  "\ud800",
  "99999999999999999999",
  "__proto__",
];

/** Each takes the text before a place, a stretch from there, and the rest. */
const mutations = [
  (before, _stretch, after) => before + after,
  (before, stretch, after) => before + stretch + stretch + after,
  (before, stretch, after) => stretch + before + after,
  (before, stretch, after, oddity) => before + oddity + stretch + after,
  (before, _stretch, after, oddity) => before + oddity + after,
  (before) => before,
];

/** Texts that differ from `sample` by a few deletions, repeats, moves and odd characters. */
export function mutationsOf(sample) {
  const edit = fc.tuple(
    fc.constantFrom(...mutations),
    fc.nat(sample.length),
    fc.nat(24),
    fc.constantFrom(...oddities),
  );
  const apply = (text, [mutate, at, length, oddity]) =>
    mutate(text.slice(0, at), text.slice(at, at + length), text.slice(at + length), oddity);
  return fc.array(edit, { minLength: 1, maxLength: 6 }).map((edits) => edits.reduce(apply, sample));
}
