// Turns moves into a script. A move that the oracle finds unsafe becomes a line that expects its VUID,
// which the callback refuses: the script stays legal with any of those lines taken out.
import { Gpu, isDone, type Point, type Progress, type Work } from "./gpu";
import {
  OBJECTS,
  allocation,
  option,
  present,
  showPoint,
  withoutUncertainMistakes,
  type Buffer,
} from "./lines";
import {
  BIND_QUEUE,
  POOLS,
  PRIMARIES,
  QUEUES,
  SECONDARIES,
  TIMELINES,
  type Move,
  type MoveOf,
  type Turn,
} from "./moves";

class Program {
  readonly lines: string[] = [];
  private readonly gpu = new Gpu(QUEUES + 1);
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
  /** What another thread is waiting for inside the driver. */
  private held: Point | undefined;
  private isLost = false;

  constructor() {
    this.lines.push(
      ...OBJECTS,
      ...this.buffers.flatMap((buffer) => [allocation(buffer), `record ${buffer.name}`]),
    );
  }

  take({ move, onWorker }: Turn): void {
    const first = this.lines.length;
    this.play(move);
    if (onWorker && move.kind !== "hold" && move.kind !== "release")
      this.lines.push(...this.lines.splice(first).map((line) => `worker: ${line}`));
  }

  private play(move: Move): void {
    switch (move.kind) {
      case "submit":
        return this.submit(move);
      case "bind":
        this.enqueue(move, BIND_QUEUE, `bind-sparse q${BIND_QUEUE}`);
        return;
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
        return this.signal(move.timeline, move.fails);
      case "eliminate":
        return this.eliminate(move);
      case "import-fence":
        return this.importFence(move.fence);
      case "export-fence":
        return this.exportFence(move.fence);
      case "import-binary":
        return this.importBinary(move.binary);
      case "export-binary":
        return this.exportBinary(move.binary);
      case "hold":
        return this.hold(this.point(move.point));
      case "release":
        return this.release();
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
      this.signal(timeline, false);
    }
    if (this.held) this.lines.push("release");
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
    if (this.mayBePending(buffer) && !(verb === "free" && this.isLost)) {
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
    const reads = (progress: Progress) =>
      this.gpu.counter(point.timeline, progress) === point.value;
    if (!this.gpu.teachesOnly(reads, this.reached(point))) return;
    this.gpu.observe(this.reached(point));
    this.lines.push(`poll t${point.timeline} gives=${point.value}`);
  }

  private eliminate({ signalled, missed }: MoveOf<"eliminate">): void {
    const [done, other] = [this.signalled(signalled), this.signalled(missed)];
    if (!this.gpu.teachesOnly((progress) => done(progress) && !other(progress), done)) return;
    this.gpu.observe(done);
    this.lines.push(`wait f${signalled},f${missed} any`, `poll f${missed} returns=NOT_READY`);
  }

  private hold(point: Point): void {
    if (this.held) return;
    this.held = point;
    this.lines.push(`worker: wait-value ${showPoint(point)} hold`);
  }

  private release(): void {
    if (!this.held || !this.gpu.observe(this.reached(this.held))) return;
    this.held = undefined;
    this.lines.push("release");
  }

  // Each import ends at once, since the oracle knows nothing of the world outside.
  private importFence(index: number): void {
    const fence = this.fences.get(index);
    if (fence && !this.finished(fence.signal)) return;
    this.lines.push(`import f${index} temporary sync-fd`, `wait f${index}`);
    this.resetFence(index);
  }

  private importBinary(index: number): void {
    if (this.isFree(index))
      this.lines.push(
        `import s${index} temporary sync-fd`,
        `submit aside - wait=s${index}`,
        "idle aside",
      );
  }

  // A sync fd may be awaited outside Vulkan, so the program is taken to have done that.
  private exportFence(index: number): void {
    if (!this.gpu.observe(this.signalled(index))) return;
    this.fences.delete(index);
    this.lines.push(`export f${index} sync-fd`);
  }

  private exportBinary(index: number): void {
    const binary = this.binaries.get(index);
    if (
      !binary ||
      binary.waiter ||
      !this.gpu.observe((progress) => isDone(binary.signaller, progress))
    )
      return;
    this.binaries.delete(index);
    this.lines.push(`export s${index} sync-fd`);
  }

  private isFree(index: number): boolean {
    const binary = this.binaries.get(index);
    return !binary || (binary.waiter !== undefined && this.finished(binary.waiter));
  }

  private signal(timeline: number, fails: boolean): void {
    if (!this.gpu.certainly(this.reached(this.point({ timeline, offset: 0 })))) return;
    const point = this.point({ timeline, offset: 1 });
    if (fails) {
      this.lines.push(`signal ${showPoint(point)} returns=OUT_OF_MEMORY`);
      return;
    }
    this.lastValues.set(timeline, point.value);
    this.gpu.signalFromHost(point);
    this.lines.push(`signal ${showPoint(point)}`);
  }

  /** The semaphores of the move that it is legal to use. */
  private semaphores(move: MoveOf<"submit" | "bind">) {
    const waitBinary = present(move.waitBinary).filter((index) => {
      const binary = this.binaries.get(index);
      return (
        binary &&
        !binary.waiter &&
        this.gpu.possibly((progress) => isDone(binary.signaller, progress))
      );
    });
    const signalBinary = present(move.signalBinary).filter((index) => this.isFree(index));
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
    const batch = this.enqueue(
      move,
      move.queue,
      `${call} ${carried.length > 0 ? primary.name : "-"}`,
    );
    if (batch === undefined) return;
    for (const part of carried) part.submissions.push(batch);
    if (carried.length > 0 && primary.usage === "one-time") primary.usable = false;
  }

  /** Returns the batch, unless the call fails or is left out. */
  private enqueue(move: MoveOf<"submit" | "bind">, queue: number, call: string): Work | undefined {
    const { waitBinary, signalBinary, waits, signals } = this.semaphores(move);
    const fences = present(move.fence).filter((index) => !this.fences.has(index));
    const binaryName = (index: number) => `s${index}`;
    const line =
      call +
      option("wait", [...waitBinary.map(binaryName), ...waits.map(showPoint)]) +
      option("signal", [...signalBinary.map(binaryName), ...signals.map(showPoint)]) +
      option(
        "fence",
        fences.map((index) => `f${index}`),
      );
    const awaited = waitBinary.flatMap((index) => present(this.binaries.get(index)));
    const work = { queue, after: awaited.map(({ signaller }) => signaller), waits, signals };
    if (move.fails) {
      if (this.gpu.couldFinish(work)) this.lines.push(`${line} returns=OUT_OF_MEMORY`);
      return undefined;
    }

    const batch = this.gpu.enqueue(work);
    if (batch === undefined) return undefined;
    for (const binary of awaited) binary.waiter = batch;
    for (const index of signalBinary) this.binaries.set(index, { signaller: batch });
    for (const { timeline, value } of signals) this.lastValues.set(timeline, value);
    for (const index of fences) {
      const signal = this.gpu.enqueue({ queue, after: [], waits: [], signals: [] });
      if (signal) this.fences.set(index, { batch, signal });
    }
    this.isLost ||= move.losesDevice;
    this.lines.push(move.losesDevice ? `${line} returns=DEVICE_LOST` : line);
    return batch;
  }
}

export function linesOf(turns: readonly Turn[]): string[] {
  const program = new Program();
  for (const turn of turns) program.take(turn);
  program.finish();
  return withoutUncertainMistakes(program.lines);
}
