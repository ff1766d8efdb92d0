import { defineRule, type Call, type Report } from "../../src";
import { commandIds } from "../shared/ids";
import { explainState } from "../shared/state";

const END = "VUID-vkEndCommandBuffer-commandBuffer-00059";

function check(
  id: string,
  { site, buffer }: Call<"vkCmd" | "vkEndCommandBuffer">,
  report: Report,
): void {
  if (!isNotRecording({ buffer })) return;
  const { reason, ...explanation } = explainState(buffer);
  report({
    id,
    message: `${site.command} needs a recording buffer, but ${buffer.label} ${reason}`,
    ...explanation,
  });
}

const isNotRecording = ({ buffer }: { buffer: { state: string; excused: boolean } }): boolean =>
  buffer.state !== "recording" && !buffer.excused;

export default defineRule({
  name: "not-recording",
  ids: [END, ...commandIds("commandBuffer-recording")],
  summary:
    "a command is recorded into, or vkEndCommandBuffer is called on, a buffer that is not recording",
  explanation:
    "A buffer records from vkBeginCommandBuffer to vkEndCommandBuffer, unless that ends early: with a reset, a change to a secondary that it executes, the destruction of an object that it uses, or an update of a descriptor set that it has bound. Once a command has been reported and let through, those that follow it are not.",
  help: "call vkBeginCommandBuffer first",
  when: { vkCmd: isNotRecording, vkEndCommandBuffer: isNotRecording },
  vkCmd: (call, report) =>
    check(`VUID-${call.command.promoted}-commandBuffer-recording`, call, report),
  vkEndCommandBuffer: (call, report) => check(END, call, report),
});
