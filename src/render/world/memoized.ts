/** The function, worked out once for each object. Every level of a preview asks the same things of its scene. */
export function memoized<Key extends object, Value>(workOut: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => (known.has(key) ? known : known.set(key, workOut(key))).get(key) as Value;
}
