// Which descriptors a shader statically uses. A false use would make a false error, so whatever
// cannot be read uses nothing.
import { type Body, type Outline, readOutline, type SetBinding } from "./outline";

export type { SetBinding };

export interface ShaderUses {
  /**
   * The bindings that an entry point's call tree refers to, each once, by set and then binding.
   * `stage` is a VkShaderStageFlagBits value.
   */
  of(entryPoint: string, stage: number): readonly SetBinding[];
}

const COMPUTE = 0x20;
/** Subpass shading and cluster culling, which have no execution model of their own. */
const STAGES_LIKE_COMPUTE = 0x4000 | 0x80000;

const NO_USES: ShaderUses = { of: () => [] };

/** Takes any words, in either byte order, and keeps no reference to them. */
export function readShader(words: Uint32Array): ShaderUses {
  const outline = readOutline(words);
  return outline ? new ModuleUses(outline) : NO_USES;
}

const keyOf = (entryPoint: string, stage: number): string => `${stage} ${entryPoint}`;

class ModuleUses implements ShaderUses {
  private readonly functions: Outline["functions"];
  /** Entry points may share one large call tree, so only those that are asked for are walked. */
  private readonly entries = new Map<string, { functionId: number; uses?: SetBinding[] }>();

  constructor({ entryPoints, functions }: Outline) {
    this.functions = functions;
    for (const { name, stage, functionId } of entryPoints) {
      const key = keyOf(name, stage);
      // There is no telling which of two namesakes the driver takes.
      this.entries.set(key, this.entries.has(key) ? { functionId, uses: [] } : { functionId });
    }
  }

  of(entryPoint: string, stage: number): readonly SetBinding[] {
    const entry = this.entries.get(
      keyOf(entryPoint, stage & STAGES_LIKE_COMPUTE ? COMPUTE : stage),
    );
    if (!entry) return [];
    return (entry.uses ??= mergeUses(
      this.callTree(entry.functionId).flatMap((body) => [...body.descriptors]),
    ));
  }

  /** Empty if a function is missing, as in a module that was cut short. */
  private callTree(root: number): Body[] {
    const tree: Body[] = [];
    // A set's iterator also visits what is added meanwhile, so this needs no stack.
    const reached = new Set([root]);
    for (const id of reached) {
      const body = this.functions.get(id);
      if (!body) return [];
      tree.push(body);
      for (const callee of body.callees) reached.add(callee);
    }
    return tree;
  }
}

const compare = (a: SetBinding, b: SetBinding): number => a.set - b.set || a.binding - b.binding;

/** Several variables may alias one binding, and together use what any of them does. */
export function mergeUses(uses: readonly SetBinding[]): SetBinding[] {
  const distinct: SetBinding[] = [];
  for (const use of uses.toSorted(compare)) {
    const last = distinct.at(-1);
    if (!last || compare(last, use) !== 0) distinct.push(use);
    else if (reachesFurther(use, last)) distinct[distinct.length - 1] = use;
  }
  return distinct;
}

const reachesFurther = (a: SetBinding, b: SetBinding): boolean =>
  a.isSampler === b.isSampler ? (a.length ?? 1) > (b.length ?? 1) : !a.isSampler;
