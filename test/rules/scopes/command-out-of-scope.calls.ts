// Every vkCmd* command in every scope.
import { RECORDED_COMMANDS, type RecordedCommand } from "../../../src/vulkan/registry";
import { usualArguments } from "../../registry/support/arguments";
import { beginFor, recordPartner } from "../../registry/support/in-scope";
import type { Case, Cases } from "../../registry/support/play";
import {
  beginVideo,
  command,
  continuing,
  enabling,
  execute,
  primary,
  secondary,
  type Recording,
} from "../../registry/scopes/moves";
import {
  Contents,
  Flag,
  beginPass,
  beginRendering,
  ofPass,
  ofRendering,
  subpasses,
  suspend,
} from "../../registry/scopes/passes";

interface Scope {
  open(name: string): Recording;
  /** What vkCmdExecuteCommands may execute there. */
  executes: Recording;
  pass?: "object" | "dynamic";
  isInherited?: boolean;
  isVideo?: boolean;
  isSuspended?: boolean;
}

/** Legal everywhere. A recording's first action takes another way through the shim than the rest. */
const action = command("vkCmdWriteTimestamp");
const executing = (name: string) => name === "vkCmdExecuteCommands";

const SCOPES: Scope[] = [
  { open: () => primary(action), executes: secondary() },
  {
    open: (name) =>
      primary(
        beginPass(subpasses(name.includes("NextSubpass") ? 2 : 1), {
          contents: executing(name) ? Contents.secondaries : Contents.inline,
        }),
      ),
    executes: continuing(ofPass()),
    pass: "object",
  },
  {
    open: (name) => primary(beginRendering({ flags: executing(name) ? Flag.secondaries : 0 })),
    executes: continuing(ofRendering()),
    pass: "dynamic",
  },
  {
    open: () => continuing(ofPass(), action),
    executes: continuing(ofPass()),
    pass: "object",
    isInherited: true,
  },
  {
    open: () => continuing(ofRendering(), action),
    executes: continuing(ofRendering()),
    pass: "dynamic",
    isInherited: true,
  },
  { open: () => primary(...suspend), executes: secondary(), isSuspended: true },
  { open: () => primary(beginVideo), executes: secondary(), isVideo: true },
];

/** In a pass of the right side, these have ids of their own. */
const WRONG_PASS: Record<string, Record<string, string>> = {
  object: { vkCmdEndRendering: "None-06161", vkCmdEndRendering2KHR: "None-10610" },
  "inherited object": { vkCmdEndRendering: "None-06161", vkCmdEndRendering2KHR: "None-10610" },
  dynamic: {
    vkCmdNextSubpass: "None-00909",
    vkCmdNextSubpass2: "None-03102",
    vkCmdEndRenderPass: "None-06170",
    vkCmdEndRenderPass2: "None-06171",
  },
  "inherited dynamic": {
    vkCmdEndRendering: "commandBuffer-06162",
    vkCmdEndRendering2KHR: "commandBuffer-10611",
  },
};

/** These need more of a pass than any here has. */
function unsuitedPass({ pass, isInherited }: Scope, promoted: string): string | undefined {
  const isOwnRendering = pass === "dynamic" && !isInherited;
  return {
    vkCmdDispatch: "None-10672",
    vkCmdDispatchBase: "None-10672",
    vkCmdDispatchIndirect: "None-10672",
    vkCmdDispatchTileQCOM: "None-10668",
    vkCmdBeginPerTileExecutionQCOM: "None-10664",
    vkCmdEndPerTileExecutionQCOM: "None-10667",
    vkCmdBeginCustomResolveEXT: isOwnRendering ? "None-11519" : "commandBuffer-11517",
    ...(pass === "object" && {
      vkCmdPipelineBarrier: "None-07889",
      vkCmdPipelineBarrier2: "None-07889",
    }),
    ...(!isOwnRendering && {
      vkCmdSetRenderingAttachmentLocations: "commandBuffer-09511",
      vkCmdSetRenderingInputAttachmentIndices: "commandBuffer-09518",
    }),
  }[promoted];
}

function endingsIn(scope: Scope, recorded: RecordedCommand): string[] {
  const { promoted, renderPass, videoCoding, isAction, primaryOnly } = recorded;
  if (scope.isInherited && promoted === "vkCmdBeginRendering") return ["commandBuffer-10914"];
  const endings = [
    scope.isInherited && primaryOnly && "bufferlevel",
    renderPass === (scope.pass ? "outside" : "inside") && "renderpass",
    videoCoding === (scope.isVideo ? "outside" : "inside") && "videocoding",
    scope.isSuspended && isAction && "suspended",
    scope.pass && unsuitedPass(scope, promoted),
  ].filter((ending) => typeof ending === "string");
  const own = WRONG_PASS[`${scope.isInherited ? "inherited " : ""}${scope.pass}`]?.[promoted];
  return endings.length === 0 && own ? [own] : endings;
}

const caseOf =
  (recorded: RecordedCommand): Case =>
  (vk) => {
    const { name, promoted } = recorded;
    const endsTheScope = /EndRender|EndVideo/.test(name);
    // Legal scopes first, so that the shim has let the command through before.
    const rows = SCOPES.map((scope) => ({ scope, endings: endingsIn(scope, recorded) }));
    for (const { scope, endings } of rows.sort((a, b) => a.endings.length - b.endings.length)) {
      const buffer = scope.open(name)(vk);
      const expected = { raises: endings.map((ending) => `${promoted}-${ending}`) };
      if (executing(name)) {
        execute(scope.executes)(buffer, expected);
        continue;
      }
      const given = usualArguments(vk, buffer, name);
      const begin = beginFor(name);
      if (begin && !endsTheScope && endings.length === 0) recordPartner(buffer, begin, given);
      buffer.call(name, given, expected);
    }
  };

export const CALLS: Cases = Object.fromEntries(
  RECORDED_COMMANDS.map((recorded) => [
    recorded.name,
    enabling("dynamicRenderingLocalRead", caseOf(recorded)),
  ]),
);
