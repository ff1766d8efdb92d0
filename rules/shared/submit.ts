import type { Batch, Call, CommandBuffer } from "../../src";

export interface Submitted {
  readonly buffer: CommandBuffer;
  readonly at: string;
  readonly batch: Batch;
}

/** The path of a submitted buffer, as the specification names it. */
export function submittedAt(version: 1 | 2, batch: number, index: number): string {
  return version === 1
    ? `pSubmits[${batch}].pCommandBuffers[${index}]`
    : `pSubmits[${batch}].pCommandBufferInfos[${index}].commandBuffer`;
}

/** The live buffers of a submit, in order. */
export function* submitted({ batches, version }: Call<"vkQueueSubmit">): Generator<Submitted> {
  for (const [batchIndex, batch] of batches.entries()) {
    for (const [index, buffer] of batch.buffers.entries()) {
      if (buffer) yield { buffer, batch, at: submittedAt(version, batchIndex, index) };
    }
  }
}

/** The live buffers of a vkCmdExecuteCommands, in order. */
export function* executed({
  secondaries,
}: Call<"vkCmdExecuteCommands">): Generator<Omit<Submitted, "batch">> {
  for (const [index, buffer] of secondaries.entries()) {
    if (buffer) yield { buffer, at: `pCommandBuffers[${index}]` };
  }
}

/** The VUIDs of one condition, for vkQueueSubmit and for vkQueueSubmit2. */
export type SubmitIds = readonly [string, string];

export const idFor = (call: Call<"vkQueueSubmit">, ids: SubmitIds): string =>
  ids[call.version === 1 ? 0 : 1];
