// Random programs that create, bind, update and destroy objects.
import fc from "fast-check";
import { Choices } from "./choices";
import { dispatch, execute, goOnWhenInvalid, render, submit, use, wait } from "./commands";
import { BINDINGS, copySet, create, destroy, write } from "./resources";
import { World } from "./world";

const MOVES = {
  create,
  destroy,
  write,
  copySet,
  use,
  render,
  dispatch,
  execute,
  goOnWhenInvalid,
  submit,
  wait,
};

const WEIGHTS: Record<keyof typeof MOVES, number> = {
  create: 3,
  destroy: 6,
  write: 2,
  copySet: 3,
  use: 4,
  render: 1,
  dispatch: 5,
  execute: 2,
  goOnWhenInvalid: 1,
  submit: 5,
  wait: 2,
};

const turn = fc.record({
  move: fc.constantFrom(
    ...Object.entries(WEIGHTS).flatMap(([move, weight]) =>
      Array<keyof typeof MOVES>(weight).fill(move as keyof typeof MOVES),
    ),
  ),
  numbers: fc.array(fc.nat(9999), { minLength: 13, maxLength: 13 }),
});

export type Turn = typeof turn extends fc.Arbitrary<infer Value> ? Value : never;

export const turns = fc.array(turn, { minLength: 40, maxLength: 120, size: "max" });

export function linesOf(chosen: readonly Turn[]): string[] {
  const world = new World();
  const names = (isSecondary: boolean) =>
    world.buffers.flatMap((buffer) => (buffer.isSecondary === isSecondary ? [buffer.name] : []));
  world.lines.push(
    "queue q1 index=1",
    "pool p flags=reset",
    `allocate p ${names(false).join()}`,
    `allocate p ${names(true).join()} level=secondary`,
    `set-layout bindings ${BINDINGS.join()}`,
    "pipeline-layout layout bindings",
    "set-layout pushed storage push",
    "pipeline-layout pushing pushed",
  );
  for (const { move, numbers } of chosen) MOVES[move](world, new Choices(world, numbers));
  return world.lines;
}
