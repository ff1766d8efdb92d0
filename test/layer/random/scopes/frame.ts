// One frame of a random program: a batch of primaries, and the secondaries that they execute.
import {
  FOR_RENDERING,
  NEVER_RESUMED,
  NEVER_SUSPENDED,
  STRAY_LABEL_END,
  executing,
} from "../../../setups/scoping";
import type { Dice } from "../dice";
import {
  CONDITIONAL,
  QUERY_POOLS,
  closing,
  lastSubpass,
  mistakesAt,
  opening,
  type Pass,
  type Place,
  type Recording,
} from "./place";

export const PRIMARIES = ["a", "b", "c"];
export const SECONDARIES = Array.from({ length: 12 }, (_, index) => `s${index}`);

const ALL_QUERIES = "occlusion=1 statistics=3";
const FRAMEBUFFERS = { pass: "frame", twice: "frame2" };

const recording = (name: string, isSecondary: boolean): Recording => ({
  name,
  isSecondary,
  labels: 0,
  hasSuspended: false,
});

const inheriting = ({ object, subpass, flags }: Pass): string =>
  object
    ? `flags=continue pass=${object} subpass=${subpass}`
    : `${FOR_RENDERING} renderingFlags=${flags}`;

/** Options for a secondary's begin that do not suit the place, each with its finding. */
function misfits({ pass, inner }: Place): [options: string, id: string][] {
  const suitable = pass ? inheriting(pass) : "";
  const all: [string, string][] = [];
  const add = (options: string, id: string) => all.push([`${options} ${ALL_QUERIES}`, id]);
  if (pass && !pass.takesSecondaries) {
    const inline = pass.subpass > 0 ? "None-09681" : "contents-09680";
    add(suitable, pass.object ? inline : "flags-06024");
    return all;
  }
  if (inner.some(({ name }) => name === "seen"))
    all.push([`${suitable} statistics=3`, "commandBuffer-00102"]);
  if (inner.some(({ name }) => name === "counted"))
    all.push([`${suitable} occlusion=1 statistics=1`, "commandBuffer-00104"]);
  if (!pass) add(FOR_RENDERING, "pCommandBuffers-00100");
  else add("", "pCommandBuffers-00096");
  if (pass?.object) {
    add(FOR_RENDERING, "pBeginInfo-06020");
    if (pass.object === "twice")
      add(inheriting({ ...pass, subpass: 1 - pass.subpass }), "pCommandBuffers-06019");
    else add(`${suitable} framebuffer=alike`, "pCommandBuffers-00099");
  } else if (pass) {
    add("flags=continue pass=pass", "pBeginInfo-06025");
    add(suitable.replace("rgba", "bgra"), "imageView-06028");
    add(inheriting({ ...pass, flags: pass.flags === "0" ? "resuming" : "0" }), "flags-06026");
  }
  return all;
}

export class Frame {
  readonly lines: string[] = [];
  private readonly unused = [...SECONDARIES];
  /** In the order of execution, whichever buffer did it. */
  private isSuspended = false;

  constructor(
    private readonly dice: Dice,
    /** Labels that primaries have left open on the queue. */
    public openLabels: number,
  ) {}

  write(): void {
    const { dice, lines } = this;
    const batch = PRIMARIES.slice(dice.below(PRIMARIES.length));
    const wrongBatches: string[] = [];
    for (const [index, name] of batch.entries()) {
      const place = { buffer: recording(name, false), inner: [], inherited: [] };
      lines.push(`begin ${name}`);
      this.fill(place, 2);
      if (index === batch.length - 1) this.settle(place);
      lines.push(`end ${name}`);
      if (!this.isSuspended) continue;
      const [before, behind] = [batch.slice(0, index + 1), batch.slice(index + 1)];
      wrongBatches.push(
        `submit q ${before.join()} => ${NEVER_RESUMED}`,
        `submit q ${before.join()} + ${behind.join()} => ${NEVER_RESUMED} ${NEVER_SUSPENDED}`,
        `submit q ${[...before, "busy", ...behind].join()} => VkSubmitInfo-pCommandBuffers-06015`,
      );
    }
    const closers = Array<string>(this.openLabels + 1).fill("closer");
    wrongBatches.push(`submit q ${[...batch, ...closers].join()} => ${STRAY_LABEL_END}`);
    if (dice.oneIn(2)) lines.push(dice.among(wrongBatches) ?? "");
    lines.push(`${dice.oneIn(2) ? "submit" : "submit2"} q ${batch.join()}`, "idle q");
    if (dice.oneIn(3)) lines.push("reset-pool p");
  }

  /** `depth` bounds the nesting. */
  private fill(place: Place, depth: number): void {
    const { dice } = this;
    for (let left = 1 + dice.below(4); left > 0; left--) {
      if (dice.oneIn(4)) this.err(place);
      const moves = [() => this.label(place), () => this.command(place)];
      if (depth > 0) moves.push(() => this.enclose(place, depth - 1));
      if (!place.pass) moves.push(...Array(2).fill(() => this.pass(place, depth)));
      if (!place.pass) moves.push(() => this.execute(place, depth));
      dice.among(moves)?.();
    }
  }

  private err(place: Place): void {
    const { dice, lines } = this;
    const secondary = !place.buffer.isSecondary && dice.oneIn(3) && this.unused.pop();
    const misfit = secondary && dice.among(misfits(place));
    if (!misfit) lines.push(dice.among(mistakesAt(place)) ?? "");
    else
      lines.push(
        `record ${secondary} ${misfit[0]}`,
        `execute ${place.buffer.name} ${secondary} => ${executing(misfit[1])}`,
      );
  }

  private command({ buffer: { name }, pass }: Place): void {
    const actions = pass ? [`draw ${name}`] : [`copy ${name} x y`, `barrier ${name}`];
    const isState = this.isSuspended || this.dice.oneIn(4);
    this.lines.push(isState ? `bind-vertices ${name} x` : (this.dice.among(actions) ?? ""));
  }

  private label({ buffer }: Place): void {
    const open = buffer.isSecondary ? buffer.labels : this.openLabels;
    const change = open > 3 || (open > 0 && this.dice.oneIn(2)) ? -1 : 1;
    this.lines.push(`label ${buffer.name} ${change > 0 ? "begin=part" : "end"}`);
    if (buffer.isSecondary) buffer.labels += change;
    else this.openLabels += change;
  }

  /** A query or conditional rendering. Their begins and ends are actions, which no gap may hold. */
  private enclose(place: Place, depth: number): void {
    const { buffer, inner, inherited, pass } = place;
    const taken = [...inherited, ...inner.map(({ name }) => name)];
    const name = this.dice.among([...QUERY_POOLS, CONDITIONAL].filter((n) => !taken.includes(n)));
    if (name === undefined) return;
    this.settle(place);
    this.lines.push(opening(buffer.name, name));
    const within = { ...place, inner: [...inner, { name, isInPass: pass !== undefined }] };
    this.fill(within, depth);
    this.settle(within);
    this.lines.push(closing(buffer.name, name));
  }

  private settle(place: Place): void {
    if (this.isSuspended) this.render(place, 0, false);
  }

  private pass(place: Place, depth: number): void {
    const { dice, lines } = this;
    const { name, isSecondary } = place.buffer;
    if (this.isSuspended || isSecondary || dice.oneIn(2)) {
      this.render(place, depth, dice.oneIn(2));
      return;
    }
    const object = dice.oneIn(2) ? "pass" : "twice";
    const version = dice.oneIn(2) ? "v2" : "";
    const first: Pass = {
      object,
      subpass: 0,
      flags: "0",
      takesSecondaries: false,
      isInherited: false,
    };
    for (let subpass = 0; subpass <= lastSubpass(first); subpass++) {
      const takesSecondaries = dice.oneIn(2);
      const verb =
        subpass > 0
          ? `next-subpass ${name}`
          : `begin-pass ${name} ${object} ${FRAMEBUFFERS[object]}`;
      lines.push(`${verb} contents=${takesSecondaries ? "secondaries" : 0} ${version}`);
      this.subpass({ ...place, pass: { ...first, subpass, takesSecondaries } }, depth);
    }
    lines.push(`end-pass ${name} ${version}`);
  }

  private render(place: Place, depth: number, suspends: boolean): void {
    const { buffer } = place;
    const flags =
      [this.isSuspended && "resuming", suspends && "suspending"].filter(Boolean).join("|") || "0";
    const takesSecondaries = !buffer.isSecondary && this.dice.oneIn(2);
    this.lines.push(
      `begin-rendering ${buffer.name} target.view flags=${flags}${takesSecondaries ? "|secondaries" : ""}`,
    );
    this.isSuspended = buffer.hasSuspended = false;
    this.subpass(
      { ...place, pass: { subpass: 0, flags, takesSecondaries, isInherited: false } },
      depth,
    );
    this.lines.push(`end-rendering ${buffer.name}`);
    this.isSuspended = buffer.hasSuspended = suspends;
  }

  private subpass(place: Place, depth: number): void {
    if (!place.pass?.takesSecondaries) {
      this.fill(place, depth);
      return;
    }
    for (let left = this.dice.below(3); left > 0; left--) {
      if (this.dice.oneIn(3)) this.err(place);
      this.execute(place, depth);
    }
  }

  private execute({ buffer, pass, inner }: Place, depth: number): void {
    const name = buffer.isSecondary ? undefined : this.unused.pop();
    if (name === undefined) return;
    const secondary = recording(name, true);
    const framebuffer = pass?.object && this.dice.oneIn(2) ? FRAMEBUFFERS[pass.object] : "null";
    this.lines.push(
      `begin ${name} ${pass ? inheriting(pass) : ""} framebuffer=${framebuffer} ${ALL_QUERIES}`,
    );
    const inherited = inner.map((scope) => scope.name);
    this.fill(
      { buffer: secondary, pass: pass && { ...pass, isInherited: true }, inner: [], inherited },
      Math.min(depth, 1),
    );
    for (; secondary.labels > 0; secondary.labels--) this.lines.push(`label ${name} end`);
    this.lines.push(`end ${name}`, `execute ${buffer.name} ${name}`);
    buffer.hasSuspended = this.isSuspended && (buffer.hasSuspended || secondary.hasSuspended);
  }
}
