// Which descriptors a pipeline or a shader object uses. Most SPIR-V is never asked, so it is read late.
import { mergeUses, readShader, type SetBinding, type ShaderUses } from "../../spirv/static-use";
import { ShaderStage } from "../../vulkan/constants";
import { Deque } from "../basics/collections";
import type { PushSet } from "./layouts";
import { SetUses } from "./manners";

/** Past this the oldest code is read, which leaves little of it. */
const MOST_UNREAD_BYTES = 32 << 20;

/** The details of a shader module. */
export class Code {
  private static readonly unread = new Deque<Code>();
  private static unreadBytes = 0;
  private contents: Uint32Array | ShaderUses;
  private readonly weight: number;

  constructor(words: Uint32Array) {
    this.contents = words;
    // Even code that is empty takes room in the queue.
    this.weight = words.byteLength + 256;
    Code.unread.push(this);
    Code.unreadBytes += this.weight;
    while (Code.unreadBytes > MOST_UNREAD_BYTES) {
      const oldest = Code.unread.shift();
      oldest?.read();
      Code.unreadBytes -= oldest?.weight ?? 0;
    }
  }

  read(): ShaderUses {
    if (this.contents instanceof Uint32Array) this.contents = readShader(this.contents);
    return this.contents;
  }
}

export interface Stage {
  readonly code: Code;
  readonly entryPoint: string;
  /** A `VkShaderStageFlagBits`. */
  readonly stage: number;
}

/** The details of a pipeline or a shader object. */
export class ShaderSet {
  readonly push: PushSet | undefined;
  private readonly stages: readonly Stage[];
  /** It discards every primitive, so that no fragment shader runs. */
  private readonly discards: boolean;
  private knownUses: readonly SetBinding[] | undefined = undefined;
  private usesBySet: Map<number, SetUses | undefined> | undefined = undefined;

  constructor(
    stages: readonly Stage[],
    discards: boolean,
    libraries: readonly ShaderSet[],
    push?: PushSet,
  ) {
    this.push = push ?? libraries.find((library) => library.push)?.push;
    this.discards = discards || libraries.some((library) => library.discards);
    this.stages = [...new Set([...stages, ...libraries.flatMap((library) => library.stages)])];
  }

  /** Each once. */
  get uses(): readonly SetBinding[] {
    if (this.knownUses) return this.knownUses;
    const all = this.stages
      .filter(({ stage }) => !(this.discards && stage === ShaderStage.Fragment))
      .flatMap(({ code, entryPoint, stage }) => code.read().of(entryPoint, stage));
    return (this.knownUses = mergeUses(all));
  }

  /** Undefined if it uses nothing of that set. */
  usesIn(set: number): SetUses | undefined {
    this.usesBySet ??= new Map();
    if (!this.usesBySet.has(set)) {
      const uses = this.uses.filter((use) => use.set === set);
      this.usesBySet.set(set, uses.length > 0 ? new SetUses(uses) : undefined);
    }
    return this.usesBySet.get(set);
  }
}
