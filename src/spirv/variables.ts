// What a descriptor variable's type says of its binding.
import { Op } from "./opcodes";

export interface VariableType {
  /** For an array: how many of its binding's descriptors it certainly has. */
  readonly length?: number;
  /** It takes only a descriptor's sampler. */
  readonly isSampler?: true;
}

export class VariableTypes {
  private readonly types = new Map<number, VariableType>();
  private readonly constants = new Map<number, number>();

  /** For any instruction outside a function. `word` gives its words. */
  note(opcode: number, word: (index: number) => number): void {
    if (opcode === Op.Constant) this.constants.set(word(2), word(3));
    else if (opcode === Op.TypeSampler) this.types.set(word(1), { isSampler: true });
    else if (opcode === Op.TypePointer) this.types.set(word(1), this.of(word(3)));
    else if (opcode === Op.TypeRuntimeArray)
      this.types.set(word(1), { ...this.of(word(2)), length: Infinity });
    // A specialisation constant may shorten it to one element.
    else if (opcode === Op.TypeArray)
      this.types.set(word(1), { ...this.of(word(2)), length: this.constants.get(word(3)) ?? 1 });
  }

  of(type: number): VariableType {
    return this.types.get(type) ?? {};
  }
}
