import { submittedAt, type Batch, type Call } from "../../src/model/api/calls";
import type { CommandBuffer } from "../../src/model/api/views";

export interface Submitted {
  readonly buffer: CommandBuffer;
  readonly at: string;
  readonly batch: Batch;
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
