import { defineRule, type BufferFacts, type Call, type InnerState, type Report } from "../../src";
import { idAmong, opening, scopesOf, vuids } from "../shared/scopes";

const PASS_AT_END = "VUID-vkEndCommandBuffer-commandBuffer-00060";

const isA =
  (kind: InnerState["kind"]) =>
  (scope: InnerState): boolean =>
    scope.kind === kind && scope.place !== "reported";

/** The calls that each kind of scope must not reach. */
const CHECKS: readonly { ids: string[]; forbids: (scope: InnerState) => boolean }[] = [
  {
    ids: vuids(`vkEndCommandBuffer-commandBuffer-00061 vkCmdBeginVideoCodingKHR-None-07232
      vkCmdEndVideoCodingKHR-None-07251`),
    forbids: isA("query"),
  },
  {
    ids: vuids(`vkCmdEndRenderPass-None-07004 vkCmdEndRenderPass2-None-07005
      vkCmdEndRendering-None-06999 vkCmdEndRendering2KHR-None-10613`),
    forbids: (scope) => isA("query")(scope) && scope.place !== "outside",
  },
  {
    ids: vuids(`vkCmdNextSubpass-None-02349 vkCmdNextSubpass2-None-02350 vkCmdEndRenderPass-None-02351
      vkCmdEndRenderPass2-None-02352 vkCmdEndRendering-None-06781 vkCmdEndRendering2KHR-None-10612
      vkCmdExecuteCommands-None-02286`),
    forbids: isA("transform feedback"),
  },
  { ids: vuids("vkEndCommandBuffer-None-01978"), forbids: isA("conditional rendering") },
  { ids: vuids("vkEndCommandBuffer-None-06991"), forbids: isA("video coding") },
  {
    ids: vuids("vkEndCommandBuffer-commandBuffer-12372 vkCmdExecuteCommands-commandBuffer-12373"),
    forbids: isA("shader instrumentation"),
  },
];

const isOpenAt = (command: string, buffer: BufferFacts): boolean =>
  CHECKS.some(
    ({ ids, forbids }) =>
      scopesOf(buffer)?.inner.some(forbids) && idAmong(ids, command) !== undefined,
  );

function check(
  command: string,
  { site, buffer }: Call<"vkEndCommandBuffer" | "vkCmdExecuteCommands" | "scopeCommand">,
  report: Report,
): void {
  for (const { ids, forbids } of CHECKS) {
    const id = idAmong(ids, command);
    const scope = scopesOf(buffer)?.inner.find(forbids);
    if (id === undefined || !scope) continue;
    report({
      id,
      message: `${site.command} is called while ${scope.label} is still active in ${buffer.label}`,
      related: [opening(scope)],
      help: `end ${scope.label} first`,
      oncePer: scope.openedBy,
    });
  }
}

export default defineRule({
  name: "scope-left-open",
  ids: [PASS_AT_END, ...CHECKS.flatMap(({ ids }) => ids)],
  summary: "a buffer, a pass or a subpass ends while a scope inside it is still open",
  explanation:
    "A render pass, a query, conditional rendering, video coding and shader instrumentation must end in the buffer that began them. A query that begins in a pass must end there, and transform feedback within its subpass.",
  help: "end the scope first",
  when: {
    vkEndCommandBuffer: ({ buffer }) =>
      (buffer.level === "primary" && scopesOf(buffer)?.pass !== undefined) ||
      isOpenAt("vkEndCommandBuffer", buffer),
    vkCmdExecuteCommands: ({ buffer }) => isOpenAt("vkCmdExecuteCommands", buffer),
    scopeCommand: ({ buffer, name }) => isOpenAt(name, buffer),
  },
  vkEndCommandBuffer(call, report) {
    const { buffer } = call;
    const pass = scopesOf(buffer)?.pass;
    if (pass && buffer.level === "primary") {
      report({
        id: PASS_AT_END,
        message: `${buffer.label} is ended inside ${pass.label}`,
        related: [opening(pass)],
        help: `call ${pass.kind === "rendering" ? "vkCmdEndRendering" : "vkCmdEndRenderPass"} first`,
        repeats: buffer.scopes.misplaced.renderpass,
      });
    }
    check("vkEndCommandBuffer", call, report);
  },
  vkCmdExecuteCommands: (call, report) => check("vkCmdExecuteCommands", call, report),
  scopeCommand: (call, report) => check(call.name, call, report),
});
