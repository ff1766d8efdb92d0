// C that finds the handles and addresses in a call's arguments: through pointers, arrays, unions and
// pNext chains. See layer/capture/names.h.
import { DRAWS, NEVER_HELD, NOTES, OPENINGS, UNBINDERS, type Note } from "./naming-notes";
import { Scope } from "./scope";
import {
  extensionsOf,
  extentOf,
  isPointer,
  membersOf,
  structNamed,
  type Declaration,
} from "./vulkan-types";

type Place = readonly [path: string, id: string];

/** Where a handle must be valid, and where a pointer must. The first of each stands for nowhere. */
export const PLACES: Place[] = [["", ""]];
export const POINTER_PLACES: Place[] = [["", ""]];

function placeIn(places: Place[], path: string, id: string): number {
  const known = places.findIndex((place) => place[0] === path && place[1] === id);
  return known < 0 ? places.push([path, id]) - 1 : known;
}

const indices = (loops: number): Record<string, string | undefined> => ({
  outer_index: loops > 0 ? "i0" : undefined,
  inner_index: loops > 1 ? "i1" : undefined,
});

/** A statement that adds a name with those members. */
const addName = (scope: Scope, members: Record<string, string | number | undefined>): string =>
  `NAMES_ADD(names, ${Object.entries(members)
    .filter(([, value]) => value !== undefined)
    .map(([member, value]) => `.${member} = ${scope.expand(String(value))}`)
    .join(", ")});`;

const isRange = (type: string): boolean => /DeviceAddressR(ange|egion)KHR$/.test(type);
const mayBeHostAddress = (type: string): boolean => type.startsWith("VkDeviceOrHostAddress");
const isAddress = (type: string): boolean =>
  type === "VkDeviceAddress" || isRange(type) || mayBeHostAddress(type);
const isObject = ({ scalar, type }: Declaration): boolean =>
  scalar === "handle" && type !== "VkCommandBuffer";

const block = (opening: string, lines: string[]): string[] =>
  lines.length > 0 ? [`${opening} {`, ...lines.map((line) => `    ${line}`), "}"] : [];

/** How a walk got somewhere. */
interface Route {
  /** As findings show it, with `[]` for each index. */
  readonly path: string;
  readonly loops: number;
  /** The structures on the way, which are not entered again. */
  readonly inside: readonly string[];
}

/** Where one value of a member's type lies. A parameter that is passed by value has no address. */
interface Element extends Route {
  readonly address: string | undefined;
  readonly value: string;
}

export class Walker {
  private variables = 0;

  /** With `only`, it finds just the handles that have a note there, and none must be valid. */
  constructor(
    private readonly command: string,
    private readonly only?: Readonly<Record<string, Note | undefined>>,
  ) {}

  walk(): string[] {
    return this.members(new Scope(this.command), { path: "", loops: 0, inside: [] });
  }

  private members(scope: Scope, route: Route, selector?: string): string[] {
    const lines = scope.declarations.flatMap((member) => {
      const notes = this.only ?? NOTES;
      const note =
        notes[`${this.command}:${member.name}`] ?? notes[`${scope.owner}.${member.name}`];
      const found = this.member(scope, member, note, { ...route, path: route.path + member.name });
      const selected = member.selection?.map((value) => `${String(selector)} == ${value}`);
      const condition = selector === undefined ? note?.onlyIf : (selected?.join(" || ") ?? "false");
      return condition === undefined ? found : block(`if (${scope.expand(condition)})`, found);
    });
    const opening = OPENINGS[scope.owner];
    return opening === undefined || lines.length === 0 ? lines : [scope.expand(opening), ...lines];
  }

  private member(
    scope: Scope,
    member: Declaration,
    note: Note | undefined,
    route: Route,
  ): string[] {
    if (note?.instead !== undefined) {
      const path = `${route.path}[]`;
      const place = isObject(member) ? placeIn(PLACES, path, this.idOf(scope, member)) : 0;
      return [
        ...this.checkPointer(scope, member, note, route),
        scope.expand(note.instead).replace("PLACE", String(place)),
      ];
    }
    const isLeaf = isObject(member) || isAddress(member.type);
    if (isLeaf ? this.only && !note : !this.mayLeadToNames(member.type, route.inside)) return [];
    const visit = (element: Element): string[] =>
      isLeaf ? this.leaf(scope, member, note, element) : this.struct(scope, member, element);
    if (isPointer(member)) {
      const lines = this.pointer(scope, member, route, visit);
      return lines.length > 0 ? [...this.checkPointer(scope, member, note, route), ...lines] : [];
    }
    const address = scope.base === undefined ? undefined : scope.addressOf(member.name);
    const value = member.scalar === undefined ? "" : scope.valueOf(member.name);
    return visit({ ...route, path: route.path + (isLeaf ? "" : "."), address, value });
  }

  private idOf(scope: Scope, member: Declaration, id?: string): string {
    return `VUID-${id === undefined ? `${scope.owner}-${member.name}-parameter` : `${this.command}-${id}`}`;
  }

  /** Names the pointer itself, if it must be readable and is not. */
  private checkPointer(
    scope: Scope,
    member: Declaration,
    note: Note | undefined,
    { path, loops }: Route,
  ): string[] {
    if (this.only || (member.isUnchecked && note?.id === undefined) || member.type === "void")
      return [];
    const pointer = scope.valueOf(member.name);
    const count = scope.lengthOf(member);
    const size = member.form.includes("**") ? 8 : extentOf(member).size;
    const isNeeded = (member.mayBeNull ?? member.isUnchecked) ? `${pointer} && ` : "";
    return block(`if (${isNeeded}!may_read_all(${pointer}, ${count}, ${size}))`, [
      addName(scope, {
        handle: `(uintptr_t)${pointer}`,
        detail: member.length === undefined ? undefined : count,
        role: "ROLE_BAD_POINTER",
        place: placeIn(POINTER_PLACES, path, this.idOf(scope, member, note?.id)),
        ...indices(loops),
      }),
    ]);
  }

  /** Spares working out the layout of structures that have nothing to find. */
  private mayLeadToNames(type: string, inside: readonly string[]): boolean {
    if (inside.includes(type)) return false;
    const deeper = [...inside, type];
    return (
      membersOf(type).some(
        (member) =>
          isObject(member) || isAddress(member.type) || this.mayLeadToNames(member.type, deeper),
      ) || extensionsOf(type).some((extension) => this.mayLeadToNames(extension, deeper))
    );
  }

  private pointer(
    scope: Scope,
    member: Declaration,
    route: Route,
    visit: (element: Element) => string[],
  ): string[] {
    // The driver writes there.
    if (!member.form.startsWith("const")) return [];
    const at = `at${this.variables++}`;
    const { size } = extentOf(member);
    const pointer = scope.valueOf(member.name);
    const isLeaf = member.scalar !== undefined;
    const element = (path: string, loops: number): Element => ({
      ...route,
      path,
      loops,
      address: at,
      value: `READ(uint64_t, ${at})`,
    });
    const ifReadable = (address: string, lines: string[]): string[] =>
      lines.length > 0
        ? [`const char *${at} = ${address};`, ...block(`if (may_read(${at}, ${size}))`, lines)]
        : [];
    if (member.length === undefined)
      return ifReadable(pointer, visit(element(route.path + (isLeaf ? "" : "->"), route.loops)));

    const index = `i${route.loops}`;
    const isIndirect = member.form.includes("**");
    const stride = isIndirect ? 8 : size;
    const path = `${route.path}[]${isLeaf ? "" : isIndirect ? "->" : "."}`;
    const lines = visit(element(path, route.loops + 1));
    if (lines.length === 0) return [];
    if (route.loops === 2) throw new Error(`a name has room for two indices, unlike ${path}`);
    const address = `${pointer} + (size_t)${index} * ${stride}`;
    const count = `elements_to_read(${pointer}, ${scope.lengthOf(member)}, ${stride})`;
    return block(
      `for (uint32_t ${index} = 0, ${at}_count = ${count}; ${index} < ${at}_count; ${index}++)`,
      isIndirect
        ? ifReadable(`READ(const char *, ${address})`, lines)
        : [`const char *${at} = ${address};`, ...lines],
    );
  }

  private struct(outer: Scope, { type, selector }: Declaration, element: Element): string[] {
    const scope = new Scope(type, element.address);
    const route = { ...element, inside: [...element.inside, type] };
    if (structNamed(type).isUnion)
      return selector === undefined ? [] : this.members(scope, route, outer.valueOf(selector));
    return [...this.members(scope, route), ...this.chain(scope, route)];
  }

  private chain(head: Scope, route: Route): string[] {
    const walk = `walk${this.variables++}`;
    const links = extensionsOf(head.owner)
      .filter((type) => this.mayLeadToNames(type, route.inside))
      .flatMap((type) => {
        const { sType, size } = structNamed(type);
        const found = this.members(new Scope(type, `(const char *)${walk}.link`), {
          ...route,
          path: `${route.path}pNext<${type}>.`,
          inside: [...route.inside, type],
        });
        return block(
          `if (${walk}.type == ${Number(sType)} && may_read(${walk}.link, ${size}))`,
          found,
        );
      });
    if (links.length === 0) return [];
    const start = `{.next = ${head.valueOf("pNext")}, .budget = LIMIT_CHAIN_LINKS}`;
    return block(`for (Walk ${walk} = ${start}; walk_trusting(&${walk});)`, links);
  }

  private leaf(scope: Scope, member: Declaration, note: Note | undefined, at: Element): string[] {
    if (isAddress(member.type)) {
      if (!note && (member.isUnchecked ?? mayBeHostAddress(member.type))) return [];
      const size = isRange(member.type)
        ? new Scope(member.type, at.address).valueOf("size")
        : (note?.size ?? "1");
      const handle =
        member.scalar === undefined ? `READ(uint64_t, ${String(at.address)})` : at.value;
      const slot = note?.usage === undefined ? note?.slot : note.usage + 1;
      return [addName(scope, { handle, detail: size, role: "ROLE_ADDRESS", slot })];
    }

    const mustBeValid = !this.only && (!member.isUnchecked || note?.id !== undefined);
    const placeFor = (id?: string): number =>
      placeIn(PLACES, at.path, this.idOf(scope, member, id));
    const place = mustBeValid ? placeFor(note?.id) : 0;
    const mayBeNull = note?.isOptional ?? member.isOptional ?? false;
    const placeIfNull =
      note?.idIfNull === undefined ? (mayBeNull ? 0 : place) : placeFor(note.idIfNull);
    return [
      addName(scope, {
        handle: at.value,
        detail: note?.detail,
        type: `OBJECT_TYPE_${member.type}`,
        role: note?.role ?? (NEVER_HELD.includes(member.type) ? "ROLE_MENTIONED" : "ROLE_HELD"),
        slot: note?.slot,
        place: place === placeIfNull ? place : `${at.value} ? ${place} : ${placeIfNull}`,
        ...indices(at.loops),
      }),
    ];
  }
}

const pointsIn = (table: typeof DRAWS, command: string): string | undefined =>
  table.find(([commands]) => commands.test(command))?.[1];

export const drawPointsOf = (command: string): string | undefined => pointsIn(DRAWS, command);

/** Statements that fill in `names` for a `vkCmd*` command. None if it has nothing to do with objects. */
export function namingOf(command: string): string[] {
  const effects = {
    ROLE_UNBIND_SETS: pointsIn(UNBINDERS, command),
    ROLE_UNBIND_ALL: command === "vkCmdExecuteCommands" ? "ALL_BIND_POINTS" : undefined,
    ROLE_DRAW: drawPointsOf(command),
  };
  return [
    ...new Walker(command).walk(),
    ...Object.entries(effects).flatMap(([role, detail]) =>
      detail === undefined ? [] : addName(new Scope(command), { role, detail }),
    ),
  ];
}
