type MapLike<K, V> = { get(key: K): V | undefined; set(key: K, value: NoInfer<V>): unknown };

/** The value of `key` in a `Map` or a `WeakMap`. If there is none, `create` makes one, which is stored. */
export function getOrInsert<K, V>(map: MapLike<K, V>, key: K, create: () => NoInfer<V>): V {
  const known = map.get(key);
  if (known !== undefined) return known;
  const value = create();
  map.set(key, value);
  return value;
}
