// What an observation proves: the work without which it could not have been made.
//
// Usually each dependency has one possible source, and following them gives the answer. A wait-any,
// or a timeline value that several queues could have signalled, has more. Then a lane's work is
// proven as far as that lane must run while all the others run as far as they can.
import { isProven, type Dependency, type Lane, type Point } from "./lane";

/** Past this many gates, everything that might have been needed is taken as proven. */
const LARGEST_SIMULATION = 4096;

/** Met by all of its points, or if `anyOf` by one. */
interface Need {
  readonly points: readonly Point[];
  readonly anyOf: boolean;
  /** No known signal meets it, so `points` is a guess. */
  readonly unexplained?: true;
}

interface LaneReach {
  serial: number;
  readonly gates: { readonly serial: number; readonly needs: readonly Need[] }[];
  /** Every serial in this lane that some need names. */
  readonly named: number[];
}

function needOf(dependency: Dependency): Need {
  if ("lane" in dependency) return { points: [dependency], anyOf: false };
  const { timeline, value } = dependency;
  if (timeline.hasReached(value)) return { points: [], anyOf: false };
  const points = timeline.candidates(value);
  // With no signal high enough the cause is unknown, and must not lead to an accusation.
  return points.length > 0
    ? { points, anyOf: points.length > 1 }
    : { points: timeline.lastSignals(), anyOf: false, unexplained: true };
}

/** Everything that may have been needed, with the gates on the way. */
function reachOf(start: readonly Need[]): {
  lanes: Map<Lane, LaneReach>;
  ambiguous: boolean;
  size: number;
} {
  const reach = { lanes: new Map<Lane, LaneReach>(), ambiguous: false, size: 0 };
  const todo = [...start];
  for (let need = todo.pop(); need; need = todo.pop()) {
    reach.ambiguous ||= need.anyOf;
    for (const { lane, serial } of need.points) {
      if (serial <= lane.proven) continue;
      const known = reach.lanes.get(lane) ?? { serial: lane.proven, gates: [], named: [] };
      reach.lanes.set(lane, known);
      known.named.push(serial);
      for (
        let gate = lane.gates.at(known.gates.length);
        gate && gate.serial <= serial;
        gate = lane.gates.at(known.gates.length)
      ) {
        const needs = gate.dependencies.map(needOf);
        known.gates.push({ serial: gate.serial, needs });
        for (const next of needs) todo.push(next);
        reach.size++;
      }
      known.serial = Math.max(known.serial, serial);
    }
  }
  return reach;
}

function leastSerial(
  held: Lane,
  lanes: Map<Lane, LaneReach>,
  options: readonly (readonly Need[])[],
): number {
  const gatesPassed = new Map<Lane, number>();
  let limit = held.proven;
  const nextGate = (lane: Lane): LaneReach["gates"][number] | undefined =>
    lanes.get(lane)?.gates[gatesPassed.get(lane) ?? 0];
  const isDone = (point: Point): boolean =>
    isProven(point) ||
    ((point.lane !== held || point.serial <= limit) &&
      point.serial < (nextGate(point.lane)?.serial ?? Infinity));
  const isMet = ({ points, anyOf, unexplained }: Need): boolean =>
    !unexplained && (anyOf ? points.some(isDone) : points.every(isDone));
  const passGate = (lane: Lane): boolean => {
    if (nextGate(lane)?.needs.every(isMet) !== true) return false;
    gatesPassed.set(lane, (gatesPassed.get(lane) ?? 0) + 1);
    return true;
  };

  const all = [...lanes.keys()];
  for (limit of [held.proven, ...(lanes.get(held)?.named ?? [])].sort((a, b) => a - b)) {
    while (all.some(passGate));
    if (options.some((needs) => needs.every(isMet))) break;
  }
  // If no limit explains the observation, the last one stands, which errs towards silence.
  return limit;
}

/** The program saw that all dependencies of at least one option were met. */
export function infer(options: readonly (readonly Dependency[])[]): Point[] {
  const needs = options.map((option) => option.map(needOf));
  const { lanes, ambiguous, size } = reachOf(needs.flat());
  const simulate = (ambiguous || options.length > 1) && size <= LARGEST_SIMULATION;
  return Array.from(lanes, ([lane, { serial }]) => ({
    lane,
    serial: simulate ? leastSerial(lane, lanes, needs) : serial,
  }));
}
