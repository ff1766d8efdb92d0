// Frame loops that are legal by construction, but for the lines that expect a VUID. The callback refuses
// those, so any of them can be left out. The first turn picks the loop's style, and each other is a frame.
import fc from "fast-check";
import { repeat } from "../../../harness/script";
import {
  ACQUIRES,
  BATCH_CALLS,
  IN_USE,
  PRESENT_WITHOUT_SIGNAL,
  SUBMITS,
} from "../../../setups/signalling";
import { Dice } from "../dice";

export type Turn = number[];

export const turns = fc.array(fc.array(fc.nat(9999), { minLength: 41, maxLength: 41 }), {
  minLength: 6,
  maxLength: 20,
});

/** What the host waits for before it uses a slot again. */
const PACINGS = ["fence", "timeline", "present fence", "present wait"] as const;
const MOST = 4;

class Loop {
  readonly lines = [
    "queue upload index=1\nqueue async index=2\nqueue display index=3",
    "swapchain w0\npool p flags=reset\nsemaphore frames,results timeline=0",
    repeat(
      MOST,
      (n) => `allocate p c${n}\nfence f${n}\nsemaphore acquired${n},drawn${n},ready${n}`,
    ),
  ];
  private readonly inFlight: number;
  private readonly imageCount: number;
  private readonly pacing: (typeof PACINGS)[number];
  private readonly presentQueue: string;
  /** Frames count from 1. */
  private submitted = 0;
  /** The last frame whose submit the host has seen finish. */
  private finished = 0;
  private lastResult = 0;
  private swapchain = 0;
  /** By slot: its frame, until the host has waited for that. */
  private readonly unfinished = new Map<number, number>();
  /** By present semaphore: the present that certainly still holds it. */
  private readonly held = new Map<string, { image: number; frame: number }>();

  constructor(private dice: Dice) {
    this.inFlight = 1 + dice.below(3);
    this.imageCount = 2 + dice.below(MOST - 1);
    this.pacing = dice.among(PACINGS) ?? "fence";
    this.presentQueue = dice.oneIn(3) ? "display" : "q";
  }

  frame(dice: Dice): void {
    this.dice = dice;
    const slot = this.submitted % this.inFlight;
    const image = dice.below(this.imageCount);
    const ids = dice.oneIn(2) ? ACQUIRES.vkAcquireNextImageKHR : ACQUIRES.vkAcquireNextImage2KHR;
    const acquire = `${ids.acquire.replace("w", `w${this.swapchain}`)} gives=${image} signal=acquired${slot}`;
    if ((this.unfinished.get(slot) ?? 0) > this.finished) {
      this.mistake(`${acquire} ${ids.inUse}`);
      this.mistake(`destroy acquired${slot} ${IN_USE}`);
    }
    this.waitFor(slot);
    if (dice.oneIn(10)) {
      this.lines.push(`${acquire} returns=OUT_OF_DATE`);
      this.mistake(`submit q - wait=acquired${slot} ${SUBMITS.vkQueueSubmit.noSignal}`);
      this.recreate();
      return;
    }
    this.lines.push(dice.oneIn(8) ? `${acquire} returns=SUBOPTIMAL` : acquire);
    this.release((present) => present.image === image);
    this.mistake(`${acquire} ${ids.signalled}`);
    this.draw(slot, image);
  }

  tearDown(): void {
    this.lines.push(
      "idle d",
      repeat(MOST, (n) => `destroy acquired${n}\ndestroy drawn${n}`),
      `destroy w${this.swapchain}`,
    );
  }

  private get seesPresents(): boolean {
    return this.pacing.startsWith("present");
  }

  private mistake(line: string): void {
    if (this.dice.oneIn(5)) this.lines.push(line);
  }

  private release(isOver: (present: { image: number; frame: number }) => boolean): void {
    for (const [name, present] of this.held) if (isOver(present)) this.held.delete(name);
  }

  private waitFor(slot: number): void {
    const frame = this.unfinished.get(slot);
    if (frame === undefined) return;
    if (this.pacing === "timeline") this.lines.push(`wait-value frames:${frame}`);
    else if (this.pacing === "present wait")
      this.lines.push(`wait-present w${this.swapchain} id=${frame}`);
    else this.lines.push(`wait f${slot}`, `reset-fence f${slot}`);
    this.unfinished.delete(slot);
    this.finished = Math.max(this.finished, frame);
    if (this.seesPresents) this.release((present) => present.frame <= frame);
  }

  /** Work on other queues for the frame to wait on. Returns those waits. */
  private prepare(slot: number): string[] {
    const { dice, lines } = this;
    const waits = [];
    const ids = dice.among(Object.values(BATCH_CALLS)) ?? BATCH_CALLS.vkQueueSubmit;
    if (dice.oneIn(2)) {
      this.mistake(`${ids.on("upload")} wait=ready${slot} ${ids.noSignal}`);
      lines.push(`${ids.on("upload")} signal=ready${slot}`);
      this.mistake(`${ids.on("async")} signal=ready${slot} ${ids.signalled}`);
      waits.push(`ready${slot}`);
    }
    if (dice.oneIn(2)) {
      const result = `results:${++this.lastResult}`;
      lines.push(`submit async - wait=frames:${this.submitted} signal=${result}`);
      this.mistake(`${ids.on("upload")} signal=${result} ${ids.notRising}`);
      this.mistake(`signal ${result} => VkSemaphoreSignalInfo-value-03259`);
      waits.push(result);
    }
    return waits;
  }

  private draw(slot: number, image: number): void {
    const { dice, lines, pacing } = this;
    const ids = dice.oneIn(2) ? SUBMITS.vkQueueSubmit : SUBMITS.vkQueueSubmit2;
    const waits = [`acquired${slot}`, ...this.prepare(slot)].join();
    const frame = ++this.submitted;
    const drawn = `drawn${this.seesPresents ? slot : image}`;
    const present = `present ${this.presentQueue} w${this.swapchain} image=${image} wait=${drawn}`;
    const submit = `${ids.on("q").replace("-", `c${slot}`)} wait=${waits}`;
    const whole = `${submit} signal=${drawn},frames:${frame}${pacing === "fence" ? ` fence=f${slot}` : ""}`;

    lines.push(`record c${slot}`);
    const wrong = dice.among([...this.held.keys()]);
    if (wrong) this.mistake(`${submit} signal=${wrong} ${ids.signalled}`);
    if (dice.oneIn(8)) lines.push(`${whole} returns=OUT_OF_MEMORY`);
    this.mistake(`${present} ${PRESENT_WITHOUT_SIGNAL}`);
    lines.push(whole);
    this.unfinished.set(slot, frame);
    this.mistake(`${ids.on("q")} signal=frames:${frame - dice.below(2)} ${ids.notRising}`);
    this.mistake(`${ids.on("q")} wait=acquired${slot} ${ids.noSignal}`);
    this.mistake(`${ids.on("async")} wait=acquired${slot} ${ids.twoQueues}`);

    const watch = { "present fence": ` fence=f${slot}`, "present wait": ` id=${frame}` };
    const shown = present + (pacing === "fence" || pacing === "timeline" ? "" : watch[pacing]);
    const isOutOfDate = dice.oneIn(10);
    lines.push(isOutOfDate ? `${shown} returns=OUT_OF_DATE` : shown);
    if (isOutOfDate) this.recreate();
    else this.held.set(drawn, { image, frame });
  }

  /** Without an idle wait the old swapchain lives on, and the new one takes over its semaphores. */
  private recreate(): void {
    const old = `w${this.swapchain++}`;
    const isIdle = this.pacing === "present wait" || this.dice.oneIn(2);
    if (isIdle) this.lines.push("idle d");
    this.lines.push(`swapchain w${this.swapchain}`);
    this.held.clear();
    if (!isIdle) return;
    this.finished = this.submitted;
    if (this.pacing === "present wait") this.unfinished.clear();
    this.lines.push(
      `destroy ${old}`,
      repeat(MOST, (n) => `destroy drawn${n}\nsemaphore drawn${n}`),
    );
  }
}

export function linesOf([style = [], ...frames]: readonly Turn[]): string[] {
  const loop = new Loop(new Dice(style));
  for (const frame of frames) loop.frame(new Dice(frame));
  loop.tearDown();
  return loop.lines.flatMap((lines) => lines.split("\n"));
}
