// Moves that create, update and destroy objects.
import { IN_USE } from "../../../setups/holding";
import type { Choices } from "./choices";
import { isWhole, type Kind, type Thing, type World } from "./world";

export type Move = (world: World, choose: Choices) => void;

export const BINDINGS = ["storage", "storage*2", "combined", "storage/after-bind"];

/** The descriptors of those bindings. The first three can be reached by a write that runs over. */
export const SLOTS = [
  { binding: 0, element: 0, type: "storage", room: 3 },
  { binding: 1, element: 0, type: "storage", room: 2 },
  { binding: 1, element: 1, type: "storage", room: 1 },
  { binding: 2, element: 0, type: "combined", room: 1 },
  { binding: 3, element: 0, type: "storage", room: 1 },
];
export const ARRAY = 1;
export const AFTER_BIND = 3;

type Slot = (typeof SLOTS)[number];

function resource(world: World, kind: "buffer" | "image", memory?: Thing): Thing {
  const name = world.newName(kind);
  world.lines.push(`${kind} ${name} ${memory ? `memory=${memory.name}` : ""}`);
  return world.add(kind, name, [memory ?? world.add("memory", `${name}.memory`)]);
}

const CREATORS: Partial<Record<Kind, (world: World, choose: Choices) => void>> = {
  buffer: (world, choose) =>
    resource(world, "buffer", choose.oneIn(3) ? choose.whole("memory") : undefined),
  imageView(world, choose) {
    const image = (choose.oneIn(3) ? choose.whole("image") : undefined) ?? resource(world, "image");
    const { name } = world.add("imageView", world.newName("view"), [image]);
    world.lines.push(`view ${name} ${image.name}`);
  },
  sampler: (world) =>
    world.lines.push(`sampler ${world.add("sampler", world.newName("sampler")).name}`),
  pipeline(world, choose) {
    const pipeline = world.add("pipeline", world.newName("kernel"));
    pipeline.uses = [...BINDINGS.keys()].filter(() => choose.oneIn(2));
    const list = (used: boolean) =>
      BINDINGS.flatMap((binding, number) =>
        pipeline.uses.includes(number) === used ? [`${number}:${binding}`] : [],
      ).join() || "-";
    world.lines.push(
      `shader code ${choose.among(["uses", "callee"])}=${list(true)} declares=${list(false)}`,
      `pipeline ${pipeline.name} code layout=layout`,
      "destroy code",
    );
  },
  set(world, choose) {
    const pool = choose.whole("descriptorPool") ?? createPool(world);
    const { name } = world.add("set", world.newName("set"), [pool]);
    world.lines.push(`allocate-sets ${pool.name} ${name} layout=bindings`);
  },
};

function createPool(world: World): Thing {
  const pool = world.add("descriptorPool", world.newName("sets"));
  world.lines.push(`descriptor-pool ${pool.name} after-bind`);
  return pool;
}

export const create: Move = (world, choose) =>
  choose.among([...Object.values(CREATORS), createPool])?.(world, choose);

/** A whole object, which is created if there is none. */
export function obtain(world: World, choose: Choices, kind: Kind): Thing {
  for (;;) {
    const thing = choose.whole(kind);
    if (thing) return thing;
    CREATORS[kind === "image" ? "imageView" : kind]?.(world, choose);
  }
}

export const destroy: Move = (world, choose) => {
  const alive = world.things.filter((thing) => thing.alive);
  const held = alive.filter((thing) => world.holders([thing]).length > 0);
  const thing = choose.among(choose.oneIn(2) ? held : alive);
  if (!thing) return;
  const { name, kind, holds } = thing;
  const sets = alive.filter((set) => set.holds[0] === thing);
  if (kind === "set") world.end(`free-sets ${holds[0]?.name} ${name}`, [thing], IN_USE.freedSet);
  else if (kind !== "descriptorPool")
    world.end(`${choose.oneIn(8) ? "worker: " : ""}destroy ${name}`, [thing], IN_USE[kind]);
  else if (choose.oneIn(2)) world.end(`reset-sets ${name}`, sets, IN_USE.resetPool);
  else world.end(`destroy ${name}`, [thing, ...sets], IN_USE.descriptorPool);
};

function update(
  world: World,
  line: string,
  set: Thing,
  slot: Slot,
  contents: Thing["descriptors"],
) {
  if (world.change(line, slot.binding === AFTER_BIND ? [] : [set], IN_USE.updatedSet))
    contents.forEach((objects, index) => (set.descriptors[SLOTS.indexOf(slot) + index] = objects));
}

const someOf = ({ room }: Slot, choose: Choices) => choose.among([1, 2, 3].slice(0, room)) ?? 1;

export function writeSlot(world: World, choose: Choices, set: Thing, slot: Slot): void {
  const { binding, element, type } = slot;
  const kinds: Kind[] = type === "combined" ? ["imageView", "sampler"] : ["buffer"];
  const contents = Array.from({ length: someOf(slot, choose) }, () =>
    kinds.map((kind) => obtain(world, choose, kind)),
  );
  const objects = contents.map((things) => things.map(({ name }) => name).join(":")).join();
  const line = `write ${set.name} ${binding}:${type} ${objects} element=${element}`;
  if (!choose.oneIn(4)) return update(world, line, set, slot, contents);
  world.lines.push(
    `template form bindings ${binding}:${type}*${contents.length} element=${element}`,
  );
  update(world, `${line} template=form`, set, slot, contents);
  world.lines.push("destroy form");
}

export const write: Move = (world, choose) => {
  const slot = choose.among(SLOTS);
  if (slot) writeSlot(world, choose, obtain(world, choose, "set"), slot);
};

export const copySet: Move = (world, choose) => {
  const [source, slot] = [choose.whole("set"), choose.among(SLOTS)];
  const target = choose.among(
    world.things.filter((thing) => thing.kind === "set" && isWhole(thing) && thing !== source),
  );
  if (!source || !target || !slot) return;
  const { binding, element } = slot;
  const count = someOf(slot, choose);
  update(
    world,
    `copy-set ${source.name} ${target.name} from=${binding} fromElement=${element} to=${binding} element=${element} count=${count}`,
    target,
    slot,
    Array.from({ length: count }, (_, index) => source.descriptors[SLOTS.indexOf(slot) + index]),
  );
};
