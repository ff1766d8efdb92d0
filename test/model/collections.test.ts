import fc from "fast-check";
import { Deque, HandleMap, Roster } from "../../src/model/basics/collections";

const SEEDED = { seed: 7, numRuns: 200 };

// Few enough to collide and to recur, and some too large for a number.
const key = fc.oneof(
  fc.integer({ min: 0, max: 60 }).map((n) => n * 2 ** 28),
  fc.bigInt({ min: 0n, max: 20n }).map((n) => 2n ** 64n - 1n - n),
);
const changes = (item) => fc.array(fc.tuple(fc.boolean(), item), { maxLength: 300, size: "max" });

test("a HandleMap holds what a Map would", () => {
  fc.assert(
    fc.property(changes(key), (steps) => {
      const map = new HandleMap();
      const reference = new Map();
      for (const [adds, key] of steps) {
        if (adds) map.add(reference.set(key, { key }).get(key));
        else for (const each of [map, reference]) each.delete(key);
      }
      expect(steps.every(([, key]) => map.get(key) === reference.get(key))).toBe(true);
      expect([map.size, [...map].length]).toEqual([reference.size, reference.size]);
    }),
    SEEDED,
  );
});

test("a Roster holds what a Set would", () => {
  fc.assert(
    fc.property(changes(fc.nat(20)), (steps) => {
      const items = Array.from({ length: 21 }, () => ({ index: -1 }));
      const roster = new Roster((item) => item);
      const reference = new Set();
      for (const [adds, n] of steps) {
        for (const set of [roster, reference]) set[adds ? "add" : "delete"](items[n]);
      }
      expect(items.map((item) => roster.has(item))).toEqual(
        items.map((item) => reference.has(item)),
      );
      expect(roster.size).toBe(reference.size);
    }),
    SEEDED,
  );
});

test("a Deque holds what an array would", () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom("push", "push", "shift", "pop"), { maxLength: 300, size: "max" }),
      (steps) => {
        const deque = new Deque();
        const reference = [];
        steps.forEach((step, n) => [deque, reference].forEach((list) => list[step](n)));
        expect(Array.from({ length: deque.length }, (_, index) => deque.at(index))).toEqual(
          reference,
        );
        expect(deque.search((n) => n >= 100)).toBe(reference.filter((n) => n < 100).length);
      },
    ),
    SEEDED,
  );
});
