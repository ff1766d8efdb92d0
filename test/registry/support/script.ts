// A script for the player, with what each of its calls should draw.
import { command, isPointer } from "./declarations";
import { featureStructures, type Feature } from "./features";
import { ARENA_SIZE, Cell, Encoder, hex, withCounts, type Members, type Unknown } from "./values";

export interface Expected {
  /** One id for each error, without `VUID-`. With none the call must reach the driver. */
  raises?: string | string[];
  /** Text that some message must contain. */
  says?: (string | RegExp)[];
  /** Any errors will do, or none. */
  mayRaiseAnything?: boolean;
  /** The callback lets errors through. Otherwise it refuses the call. */
  allow?: boolean;
}

export interface CallOptions extends Expected {
  /** Which of the player's two lines makes the call. */
  line?: 0 | 1;
  /** The arguments stay readable after the call, as a deferred operation needs. */
  keepsArguments?: boolean;
  /** These steer the test driver: see `DriverScript`. */
  result?: number;
  twin?: Unknown;
  address?: Unknown;
  keepsImages?: boolean;
}

export interface Step extends Expected {
  name: string;
  /** Absent for a call that returns no `VkResult`. */
  result?: number;
}

const TRANSIENT = ARENA_SIZE / 2;
const aligned = (size: number) => Math.ceil(size / 8) * 8;

export class Script {
  readonly lines: string[] = [];
  readonly steps: Step[] = [];
  private lasting = 8;

  private allocate(size: number): number {
    this.lasting += aligned(size);
    return this.lasting - aligned(size);
  }

  /** Cells that follow one another, and hold 0. */
  cells(count: number): Cell[] {
    const offset = this.allocate(8 * count);
    this.lines.push(`put ${hex(offset)} ${"00".repeat(8 * count)}`);
    return Array.from({ length: count }, (_, index) => new Cell(offset + 8 * index));
  }

  openDevice(gpu: number, features: readonly Feature[], extensions: readonly string[]): Cell {
    let chain = "0";
    for (const bytes of featureStructures(features)) {
      const offset = this.allocate(bytes.length);
      this.lines.push(
        `put ${hex(offset)} ${bytes.toString("hex")}`,
        `set ${hex(offset + 8)} ${chain}`,
      );
      chain = `@${hex(offset)}`;
    }
    const device = new Cell(this.allocate(8));
    this.lines.push(`open ${hex(device.offset)} ${gpu} ${chain} ${extensions.join(" ")}`);
    this.steps.push({ name: "vkCreateDevice", result: 0 });
    return device;
  }

  call(device: Cell, name: string, given: Members, options: CallOptions): Cell {
    const { parameters, result } = command(name);
    let end = TRANSIENT;
    const encoder = new Encoder(this.lines, (size) =>
      options.keepsArguments ? this.allocate(size) : (end += aligned(size)) - aligned(size),
    );
    const all: Members = { device, ...withCounts(parameters, given) };
    const words = parameters
      .filter((parameter) => parameter.scalar !== "float" || parameter.form !== "")
      .map((parameter) => encoder.argument(parameter, all[parameter.name]));
    const returned = this.callWith(device, name, words, options);
    if (result === "VkResult") this.steps.at(-1)!.result = options.result ?? 0;
    // A layer that keeps a pointer to the arguments finds garbage there.
    if (parameters.some(isPointer))
      this.lines.push(`scrub ${hex(TRANSIENT)} ${hex(end - TRANSIENT)}`);
    return returned;
  }

  /** For a command that the registry lacks, too. */
  callWith(device: Cell, name: string, words: string[], options: CallOptions = {}): Cell {
    const { result, twin, address, keepsImages, line = 0, ...expected } = options;
    if (result !== undefined) this.lines.push(`steer result ${hex(result)}`);
    if (twin) this.lines.push(`steer twin ${twin.text}`);
    if (address) this.lines.push(`steer address ${address.text}`);
    if (keepsImages) this.lines.push("steer keepsImages 1");
    const returned = new Cell(this.allocate(8));
    const head = [name, device.text, hex(returned.offset), line, expected.allow ? 1 : 0];
    this.lines.push(`call ${[...head, ...words].join(" ")}`);
    this.steps.push({ name, ...expected });
    return returned;
  }

  /** The second time the shim has learnt which steps are clean, and the driver reuses handles. */
  twice(write: () => void): void {
    const [lines, steps] = [this.lines.length, this.steps.length];
    write();
    for (const line of this.lines.slice(lines)) this.lines.push(line);
    for (const step of this.steps.slice(steps)) this.steps.push(step);
  }
}
