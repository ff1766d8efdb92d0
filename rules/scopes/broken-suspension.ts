import { analysis, defineRule, type ChainFault, type CommandBuffer, type Problem } from "../../src";
import { hasFault } from "../shared/preconditions";
import { scopesOf } from "../shared/scopes";
import { idFor, submittedAt, type SubmitIds } from "../shared/submit";

const inBatch = (first: string, second: string): SubmitIds => [
  `VUID-VkSubmitInfo-pCommandBuffers-${first}`,
  `VUID-VkSubmitInfo2-commandBuffer-${second}`,
];
const SUBMIT = {
  "never resumed": inBatch("06014", "06010"),
  "never suspended": inBatch("06193", "06192"),
  action: inBatch("06015", "06011"),
  pass: inBatch("06016", "06012"),
};
const EXECUTE = {
  action: "VUID-vkCmdExecuteCommands-pCommandBuffers-06021",
  pass: "VUID-vkCmdExecuteCommands-pCommandBuffers-06022",
};

const intruderIn = ({ work }: ChainFault & { kind: "interrupted" }): "action" | "pass" =>
  work.command.startsWith("vkCmdBeginRender") ? "pass" : "action";

function describe(fault: ChainFault, buffer: CommandBuffer | undefined): Problem {
  const label = buffer?.label ?? "";
  if (fault.kind === "never suspended") {
    return {
      message: `${label} resumes a pass, but none is suspended just before it in the batch`,
      related: [{ label: "begun with RESUMING", call: fault.resume }],
      help: "put the buffer that suspends the pass before it, in the same batch",
    };
  }
  const suspended = { label: "begun with SUSPENDING", call: fault.suspension };
  return fault.kind === "never resumed"
    ? {
        message: `${label} suspends a pass that nothing in the batch resumes`,
        related: [suspended],
        help: "put the buffer that resumes the pass after it, in the same batch",
      }
    : {
        message: `${label} has ${fault.work.command} between a suspended pass and its resumption`,
        related: [suspended, { label: "in between", call: fault.work }],
      };
}

export default defineRule({
  name: "broken-suspension",
  ids: [...Object.values(SUBMIT).flat(), ...Object.values(EXECUTE)],
  summary: "a suspended pass is not resumed at once, or a pass is resumed that is not suspended",
  explanation:
    "Suspend and resume chain across secondaries and across the buffers of one batch. Only state commands and labels may stand in between.",
  help: "move the work before the pass is suspended, or after it has ended for good",
  when: { vkQueueSubmit: hasFault, vkCmdExecuteCommands: hasFault },
  vkQueueSubmit(call, report) {
    if (!call.queue) return;
    call.batches.forEach(({ buffers }, batch) => {
      const fault = analysis.firstChainFault(buffers.map(analysis.chainOf));
      if (!fault) return;
      report({
        id: idFor(call, SUBMIT[fault.kind === "interrupted" ? intruderIn(fault) : fault.kind]),
        at: submittedAt(call.version, batch, fault.index),
        objects: [buffers[fault.index], call.queue],
        ...describe(fault, buffers[fault.index]),
      });
    });
  },
  vkCmdExecuteCommands({ buffer, secondaries }, report) {
    const fault = scopesOf(buffer) && analysis.interruptionIn(buffer, secondaries);
    if (!fault) return;
    report({
      id: EXECUTE[intruderIn(fault)],
      at: `pCommandBuffers[${fault.index}]`,
      objects: [secondaries[fault.index], buffer],
      ...describe(fault, secondaries[fault.index]),
    });
  },
});
