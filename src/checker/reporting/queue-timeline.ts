// A snapshot of a device's queues and the semaphores between them, for the HTML report.
import type { CallSite, SemaphoreUse } from "../../model/api/views";
import { describeTarget } from "../../model/api/wording";
import type { TrackedDevice } from "../../model/device/device";
import type { QueueTimeline } from "../../findings/schema";

const SHOWN_CALLS = 12;
const SHOWN_LINKS = 48;
const ACQUIRES = "acquires";

interface Entry {
  readonly lane: string;
  readonly call: CallSite;
  readonly text: string;
  readonly waits: readonly SemaphoreUse[];
  readonly signals: readonly SemaphoreUse[];
}

function entriesOf({ activity, recentAcquires }: TrackedDevice): Entry[] {
  const submissions = activity
    .filter((entry) => entry.kind === "submission")
    .map(({ queue, call, fence, waits, signals }) => ({
      lane: queue.label,
      call,
      text: fence ? `${call.command} with ${fence.label}` : call.command,
      waits,
      signals,
    }));
  const acquires = recentAcquires.list().map(({ call, image, semaphore }) => ({
    lane: ACQUIRES,
    call,
    text: `${call.command} of image ${image}`,
    waits: [],
    signals: semaphore ? [{ semaphore, value: undefined }] : [],
  }));
  return [...submissions, ...acquires]
    .sort((a, b) => a.call.number - b.call.number)
    .slice(-SHOWN_CALLS);
}

/** A binary wait takes the signal before it. A timeline's is met by the first signal that is high enough. */
function linksOf(
  entries: readonly Entry[],
  involved: readonly object[],
): QueueTimeline["semaphores"] {
  const signals = entries.flatMap(({ call, signals }) =>
    signals.slice(0, SHOWN_LINKS).map((use) => ({ ...use, from: call.number, isAwaited: false })),
  );
  const about = ({ semaphore, value }: SemaphoreUse): { label: string; involved: boolean } => ({
    label: describeTarget({ object: semaphore, value }),
    involved: involved.includes(semaphore),
  });
  const waits = entries.flatMap(({ call: { number: to }, waits }) =>
    waits.slice(0, SHOWN_LINKS).map((wait) => {
      const { semaphore, value } = wait;
      const own = signals.filter((signal) => signal.semaphore === semaphore);
      const signal =
        value === undefined
          ? own.findLast(({ from, isAwaited }) => from < to && !isAwaited)
          : own.find((each) => (each.value ?? 0n) >= value);
      if (signal) signal.isAwaited = true;
      return { ...about(wait), from: signal?.from, to };
    }),
  );
  const open = signals
    .filter(({ isAwaited }) => !isAwaited)
    .map((signal) => ({ ...about(signal), from: signal.from }));
  return [...waits, ...open].slice(-SHOWN_LINKS);
}

/** Undefined if no recent work has a semaphore. */
export function queueTimelineOf(
  device: TrackedDevice,
  involved: readonly object[],
): QueueTimeline | undefined {
  const entries = entriesOf(device);
  const semaphores = linksOf(entries, involved);
  if (semaphores.length === 0) return undefined;
  const queues = [...new Set(entries.map(({ lane }) => lane))].map((label) => ({
    label,
    calls: entries
      .filter(({ lane }) => lane === label)
      .map(({ call, text }) => ({ call: call.number, text })),
  }));
  return { queues, semaphores };
}
