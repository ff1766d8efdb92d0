// Every place in the arguments of a vkCmd* command, found by a walk that the product does not share.
import {
  PROMOTED_NAMES,
  isStruct,
  membersOf,
  structsExtending,
  type Declaration,
} from "./declarations";

/** A member of a command or structure. For `pNext`, its type is the structure that is chained. */
export interface Turn {
  readonly owner: string;
  readonly member: Declaration;
}

export interface Place extends Turn {
  readonly command: string;
  /** From the command's parameter to the place itself. */
  readonly route: readonly Turn[];
}

export const keyOf = ({ owner, member }: Turn) => `${owner}.${member.name}`;

function* routesFrom(owner: string, before: Turn[]): Generator<Turn[]> {
  for (const declared of membersOf(owner)) {
    const types = declared.name === "pNext" ? structsExtending(owner) : [declared.type];
    for (const type of types) {
      const route = [...before, { owner, member: { ...declared, type } }];
      if (!isStruct(type)) yield route;
      else if (route.every((turn) => turn.owner !== type)) yield* routesFrom(type, route);
    }
  }
}

const label = ({ member }: Turn) => (member.name === "pNext" ? member.type : member.name);

/** By a name such as `vkCmdCopyBuffer2 pCopyBufferInfo.srcBuffer`. */
function placesWhere(isWanted: (member: Declaration) => boolean): Record<string, Place> {
  return Object.fromEntries(
    PROMOTED_NAMES.filter((name) => name.startsWith("vkCmd")).flatMap((command) =>
      [...routesFrom(command, [])]
        .filter((route) => isWanted(route.at(-1)!.member))
        .map((route) => [
          `${command} ${route.map(label).join(".")}`,
          { command, route, ...route.at(-1)! },
        ]),
    ),
  );
}

export const handlePlaces = () =>
  placesWhere(({ scalar, type }) => scalar === "handle" && type !== "VkCommandBuffer");

export const addressPlaces = () => placesWhere(({ type }) => type === "VkDeviceAddress");

export const passes = ({ route }: Pick<Place, "route">, key: string) =>
  route.some((turn) => keyOf(turn) === key || turn.owner === key);
