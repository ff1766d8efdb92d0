// What a random program's objects hold, worked out the slow and obvious way.

export type Kind =
  "memory" | "buffer" | "image" | "imageView" | "sampler" | "pipeline" | "descriptorPool" | "set";

export interface Thing {
  name: string;
  kind: Kind;
  holds: Thing[];
  alive: boolean;
  /** It is dead, and a newer object may have its handle. */
  superseded: boolean;
  /** Of a set: the objects of each descriptor that has been written. */
  descriptors: (Thing[] | undefined)[];
  /** Of a pipeline: the bindings that its shader uses. */
  uses: number[];
}

export interface Recording {
  name: string;
  isSecondary: boolean;
  state: "initial" | "recording" | "executable" | "invalid";
  held: Set<Thing>;
  executes: Set<Recording>;
  pipeline?: Thing;
  set?: Thing;
}

export interface Submission {
  queue: string;
  fence: string;
  buffer: Recording;
}

export const reach = (thing: Thing): Thing[] => [thing, ...thing.holds.flatMap(reach)];
export const isWhole = (thing: Thing): boolean => reach(thing).every(({ alive }) => alive);

const recording = (name: string): Recording => ({
  name,
  isSecondary: name.startsWith("inner"),
  state: "initial",
  held: new Set(),
  executes: new Set(),
});

export class World {
  readonly lines: string[] = [];
  readonly things: Thing[] = [];
  readonly buffers = ["c0", "c1", "c2", "inner0", "inner1"].map(recording);
  /** Not yet proven, oldest first. */
  submissions: Submission[] = [];

  add(kind: Kind, name: string, holds: Thing[] = []): Thing {
    for (const old of this.things) old.superseded ||= old.kind === kind && !old.alive;
    const thing = { name, kind, holds, alive: true, superseded: false, descriptors: [], uses: [] };
    this.things.push(thing);
    return thing;
  }

  newName(stem: string): string {
    return `${stem}${this.lines.length}`;
  }

  isPending(buffer: Recording): boolean {
    return this.submissions.some(
      (work) => work.buffer === buffer || work.buffer.executes.has(buffer),
    );
  }

  holders(things: Thing[]): Recording[] {
    return this.buffers.filter(({ held }) => things.some((thing) => held.has(thing)));
  }

  hold(buffer: Recording, things: Thing[]): void {
    for (const thing of things.flatMap(reach)) buffer.held.add(thing);
  }

  spoilPrimariesOf(secondary: Recording): void {
    for (const primary of this.buffers)
      if (primary.executes.has(secondary)) primary.state = "invalid";
  }

  /** Writes a line that destroys or rewrites `things`, and says whether it was legal. */
  change(line: string, things: Thing[], inUse: string): boolean {
    const holders = this.holders(things);
    if (holders.some((holder) => this.isPending(holder))) {
      this.lines.push(`${line} => ${inUse}`);
      return false;
    }
    this.lines.push(line);
    for (const holder of holders) {
      holder.state = "invalid";
      this.spoilPrimariesOf(holder);
    }
    return true;
  }

  end(line: string, things: Thing[], inUse: string): void {
    if (this.change(line, things, inUse)) for (const thing of things) thing.alive = false;
  }

  /** A fence proves its submission, and the earlier ones on its queue. */
  wait(awaited: Submission): void {
    this.lines.push(`wait ${awaited.fence}`);
    const position = this.submissions.indexOf(awaited);
    this.submissions = this.submissions.filter(
      ({ queue }, index) => queue !== awaited.queue || index > position,
    );
  }
}
