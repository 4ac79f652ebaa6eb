interface Cache<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value that the cache holds for the key, made first if there is none. */
export function memo<Key, Value>(
  cache: Cache<Key, Value>,
  key: Key,
  make: () => NoInfer<Value>,
): Value {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}
