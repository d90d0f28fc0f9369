/**
 * `find`, asked once for each object, which must not change afterwards. The answer is kept as long as the object is.
 *
 * This also makes a walk linear where parts are shared. Forty lines of Mesa that each use the last constant twice
 * would take for ever to walk as a tree.
 */
export function remembering<Key extends object, Answer>(find: (key: Key) => Answer): (key: Key) => Answer {
  const known = new WeakMap<Key, Answer>();
  return (key) => {
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key) as Answer;
  };
}

interface Keyed<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** What `map` has for `key`. If it has nothing, it is given what `make` returns. */
export function getOrMake<Key, Value>(map: Keyed<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}
