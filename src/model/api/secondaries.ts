/** Every secondary that `buffer` executes, however deeply nested, once each. */
export function allSecondaries<B extends { readonly secondaries: ReadonlyMap<B, unknown> }>(
  buffer: B,
  follows: (parent: B, secondary: B) => boolean = () => true,
): Set<B> {
  const found = new Set<B>();
  const addThoseOf = (parent: B): void => {
    for (const secondary of parent.secondaries.keys()) {
      if (follows(parent, secondary)) found.add(secondary);
    }
  };
  addThoseOf(buffer);
  for (const secondary of found) addThoseOf(secondary);
  return found;
}
