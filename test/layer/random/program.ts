// Turns moves into a script. A move that the oracle finds unsafe becomes a line that expects its VUID,
// which the callback refuses: the script stays legal with any of those lines taken out.
import { repeat } from "../../harness/script";
import { Gpu, isDone, type Point, type Progress, type Work } from "./gpu";
import {
  BINARIES,
  FENCES,
  POOLS,
  PRIMARIES,
  QUEUES,
  SECONDARIES,
  TIMELINES,
  type Move,
  type MoveOf,
} from "./moves";

interface Buffer {
  name: string;
  pool: number;
  isSecondary: boolean;
  /** Whether it may be submitted or executed, once any submission that is in the way has finished. */
  usable: boolean;
  usage: string;
  secondary?: Buffer;
  submissions: Work[];
}

const showPoint = ({ timeline, value }: Point) => `t${timeline}:${value}`;
const option = (key: string, items: string[]) =>
  items.length > 0 ? ` ${key}=${items.join()}` : "";
const allocation = ({ name, pool, isSecondary }: Buffer) =>
  `allocate p${pool} ${name}${isSecondary ? " level=secondary" : ""}`;
const present = <T>(item: T | undefined): T[] => (item === undefined ? [] : [item]);

class Program {
  readonly lines: string[] = [];
  private readonly gpu = new Gpu(QUEUES);
  private readonly buffers = Array.from(
    { length: PRIMARIES + SECONDARIES },
    (_, index): Buffer => ({
      name: `b${index}`,
      pool: index % POOLS,
      isSecondary: index >= PRIMARIES,
      usable: true,
      usage: "0",
      submissions: [],
    }),
  );
  /** Only fences that have been submitted since their last reset. */
  private readonly fences = new Map<number, { batch: Work; signal: Work }>();
  private readonly binaries = new Map<number, { signaller: Work; waiter?: Work }>();
  private readonly lastValues = new Map<number, number>();

  constructor() {
    this.lines.push(
      repeat(QUEUES, (index) => `queue q${index} index=${index}`),
      repeat(POOLS, (index) => `pool p${index} flags=reset`),
      repeat(FENCES, (index) => `fence f${index}`),
      repeat(BINARIES, (index) => `semaphore s${index}`),
      repeat(TIMELINES, (index) => `semaphore t${index} timeline=0`),
      ...this.buffers.flatMap((buffer) => [allocation(buffer), `record ${buffer.name}`]),
    );
  }

  play(move: Move): void {
    switch (move.kind) {
      case "submit":
        return this.submit(move);
      case "record":
        return this.record(move);
      case "reset":
      case "free":
        return this.discard(move.kind, this.buffer(move.buffer));
      case "reset-pool":
        return this.resetPool(move.pool);
      case "reset-fence":
        return this.resetFence(move.fence);
      case "wait":
        return this.wait(
          `wait ${move.fences.map((fence) => `f${fence}`).join()}`,
          move.any,
          move.fences.map((fence) => this.signalled(fence)),
        );
      case "wait-value": {
        const points = move.points.map((point) => this.point(point));
        return this.wait(
          `wait-value ${points.map(showPoint).join()}`,
          move.any,
          points.map((point) => this.reached(point)),
        );
      }
      case "poll":
        return this.poll(this.point(move.point));
      case "signal":
        return this.signal(move.timeline);
      case "idle":
        if (this.gpu.observe((progress) => this.gpu.isIdle(move.queue, progress)))
          this.lines.push(`idle q${move.queue}`);
    }
  }

  /** Signals whatever is still awaited, so that the device can become idle. */
  finish(): void {
    for (let turn = 0; turn < TIMELINES * TIMELINES; turn++) {
      const timeline = turn % TIMELINES;
      this.play({ kind: "wait-value", points: [{ timeline, offset: 0 }], any: false });
      this.signal(timeline);
    }
  }

  private buffer(index: number): Buffer {
    const buffer = this.buffers[index];
    if (buffer === undefined) throw new Error(`no buffer ${index}`);
    return buffer;
  }

  private point({ timeline, offset }: { timeline: number; offset: number }): Point {
    return { timeline, value: Math.max(0, (this.lastValues.get(timeline) ?? 0) + offset) };
  }

  private reached({ timeline, value }: Point) {
    return (progress: Progress) => this.gpu.counter(timeline, progress) >= value;
  }

  private signalled(index: number) {
    const fence = this.fences.get(index);
    return (progress: Progress) => fence !== undefined && isDone(fence.signal, progress);
  }

  private finished(work: Work): boolean {
    return this.gpu.certainly((progress) => isDone(work, progress));
  }

  private mayBePending(buffer: Buffer): boolean {
    return !buffer.submissions.every((work) => this.finished(work));
  }

  private isBusy(buffer: Buffer): boolean {
    return buffer.usage !== "simultaneous" && this.mayBePending(buffer);
  }

  private invalidatePrimariesOf(secondary: Buffer): void {
    for (const primary of this.buffers) if (primary.secondary === secondary) primary.usable = false;
  }

  private clear(buffer: Buffer): void {
    this.invalidatePrimariesOf(buffer);
    Object.assign(buffer, { usable: false, secondary: undefined, submissions: [] });
  }

  private record(move: MoveOf<"record">): void {
    const buffer = this.buffer(move.buffer);
    if (this.mayBePending(buffer)) {
      this.lines.push(`begin ${buffer.name} => vkBeginCommandBuffer-commandBuffer-00049`);
      return;
    }
    this.clear(buffer);
    const usage = buffer.isSecondary && move.usage === "one-time" ? "simultaneous" : move.usage;
    this.lines.push(`begin ${buffer.name} flags=${usage}`, `barrier ${buffer.name}`);
    if (!buffer.isSecondary && move.secondary !== undefined)
      this.execute(buffer, this.buffer(PRIMARIES + move.secondary));
    this.lines.push(`end ${buffer.name}`);
    Object.assign(buffer, { usable: true, usage });
  }

  private execute(primary: Buffer, secondary: Buffer): void {
    const call = `execute ${primary.name} ${secondary.name}`;
    if (!secondary.usable) this.lines.push(`${call} => vkCmdExecuteCommands-pCommandBuffers-00089`);
    else if (this.isBusy(secondary))
      this.lines.push(`${call} => vkCmdExecuteCommands-pCommandBuffers-00091`);
    else {
      this.lines.push(call);
      if (secondary.usage !== "simultaneous") this.invalidatePrimariesOf(secondary);
      primary.secondary = secondary;
    }
  }

  private discard(verb: "reset" | "free", buffer: Buffer): void {
    const [call, id] =
      verb === "reset"
        ? [`reset ${buffer.name}`, "vkResetCommandBuffer-commandBuffer-00045"]
        : [`free p${buffer.pool} ${buffer.name}`, "vkFreeCommandBuffers-pCommandBuffers-00047"];
    if (this.mayBePending(buffer)) {
      this.lines.push(`${call} => ${id}`);
      return;
    }
    this.lines.push(call, ...(verb === "free" ? [allocation(buffer)] : []));
    this.clear(buffer);
  }

  private resetPool(pool: number): void {
    const members = this.buffers.filter((buffer) => buffer.pool === pool);
    if (members.some((buffer) => this.mayBePending(buffer))) {
      this.lines.push(`reset-pool p${pool} => vkResetCommandPool-commandPool-00040`);
      return;
    }
    this.lines.push(`reset-pool p${pool}`);
    for (const buffer of members) this.clear(buffer);
  }

  private resetFence(index: number): void {
    const fence = this.fences.get(index);
    if (fence === undefined || this.finished(fence.signal)) {
      this.lines.push(`reset-fence f${index}`);
      this.fences.delete(index);
    } else if (!this.finished(fence.batch)) {
      // Between a batch's end and its fence's signal, either verdict can be defended.
      this.lines.push(`reset-fence f${index} => vkResetFences-pFences-01123`);
    }
  }

  private wait(call: string, any: boolean, conditions: ((progress: Progress) => boolean)[]): void {
    const returns = this.gpu.observe((progress) =>
      any
        ? conditions.some((holds) => holds(progress))
        : conditions.every((holds) => holds(progress)),
    );
    this.lines.push(`${call}${any ? " any" : ""}${returns ? "" : " returns=TIMEOUT"}`);
  }

  private poll(point: Point): void {
    if (
      !this.gpu.possibly((progress) => this.gpu.counter(point.timeline, progress) === point.value)
    )
      return;
    this.gpu.observe(this.reached(point));
    this.lines.push(`poll t${point.timeline} gives=${point.value}`);
  }

  private signal(timeline: number): void {
    if (!this.gpu.certainly(this.reached(this.point({ timeline, offset: 0 })))) return;
    const point = this.point({ timeline, offset: 1 });
    this.lastValues.set(timeline, point.value);
    this.gpu.signalFromHost(point);
    this.lines.push(`signal ${showPoint(point)}`);
  }

  /** The semaphores of the move that it is legal to use. */
  private semaphores(move: MoveOf<"submit">) {
    const waitBinary = present(move.waitBinary).filter((index) => {
      const binary = this.binaries.get(index);
      return (
        binary &&
        !binary.waiter &&
        this.gpu.possibly((progress) => isDone(binary.signaller, progress))
      );
    });
    const signalBinary = present(move.signalBinary).filter((index) => {
      const binary = this.binaries.get(index);
      return !binary || (binary.waiter && this.finished(binary.waiter));
    });
    const signals = present(move.signalTimeline).map((timeline) =>
      this.point({ timeline, offset: 1 }),
    );
    // A timeline's signals must happen in order, so each waits for the one before.
    const waits = [
      ...present(move.waitPoint).map((point) => this.point(point)),
      ...signals.map(({ timeline, value }) => ({ timeline, value: value - 1 })),
    ];
    return { waitBinary, signalBinary, waits, signals };
  }

  private submit(move: MoveOf<"submit">): void {
    const primary = this.buffer(move.buffer);
    const call = `${move.version2 ? "submit2" : "submit"} q${move.queue}`;
    if (primary.usable && this.isBusy(primary)) {
      const id = move.version2
        ? "vkQueueSubmit2-commandBuffer-03875"
        : "vkQueueSubmit-pCommandBuffers-00071";
      this.lines.push(`${call} ${primary.name} => ${id}`);
    }
    const parts = [primary, ...present(primary.secondary)];
    const carried = primary.usable && !parts.some((part) => this.isBusy(part)) ? parts : [];
    const { waitBinary, signalBinary, waits, signals } = this.semaphores(move);
    const awaited = waitBinary.flatMap((index) => present(this.binaries.get(index)));
    const batch = this.gpu.enqueue({
      queue: move.queue,
      after: awaited.map(({ signaller }) => signaller),
      waits,
      signals,
    });
    if (batch === undefined) return;

    for (const part of carried) part.submissions.push(batch);
    if (carried.length > 0 && primary.usage === "one-time") primary.usable = false;
    for (const binary of awaited) binary.waiter = batch;
    for (const index of signalBinary) this.binaries.set(index, { signaller: batch });
    for (const { timeline, value } of signals) this.lastValues.set(timeline, value);
    const fences = present(move.fence).filter((index) => !this.fences.has(index));
    for (const index of fences) {
      const signal = this.gpu.enqueue({ queue: move.queue, after: [], waits: [], signals: [] });
      if (signal) this.fences.set(index, { batch, signal });
    }
    const binaryName = (index: number) => `s${index}`;
    this.lines.push(
      `${call} ${carried.length > 0 ? primary.name : "-"}` +
        option("wait", [...waitBinary.map(binaryName), ...waits.map(showPoint)]) +
        option("signal", [...signalBinary.map(binaryName), ...signals.map(showPoint)]) +
        option(
          "fence",
          fences.map((index) => `f${index}`),
        ),
    );
  }
}

export function linesOf(moves: readonly Move[]): string[] {
  const program = new Program();
  for (const move of moves) program.play(move);
  program.finish();
  return program.lines;
}

export const isMistake = (line: string) => line.includes("=>");
