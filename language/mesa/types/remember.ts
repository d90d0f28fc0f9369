/**
 * Types and typed code share their parts: a constant or a default is the same object wherever it is used. Forty
 * lines that each use the last twice would take for ever to walk as a tree, so a walk keeps what it has found.
 */
export function remembering<Part extends object, Answer>(
  find: (part: Part) => Answer,
): (part: Part) => Answer {
  const known = new WeakMap<Part, Answer>();
  return (part) => {
    if (!known.has(part)) known.set(part, find(part));
    return known.get(part) as Answer;
  };
}
