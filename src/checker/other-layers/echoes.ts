// Which of another layer's messages only echo a mistake that vkpool's rules have found. vkpool
// stands above that layer, and so has always judged a call first.
import { BUILT_IN_RULES } from "../../../rules";
import type { LayerMessage } from "../../bridge/decode/layers";
import type { Violation } from "../../engine/engine";
import type { CallSite } from "../../model/api/views";
import { Recent } from "../../model/basics/collections";

const REMEMBERED_CALLS = 64;
/** Messages about unrelated mistakes share these, so they link no two. */
const COMMON_KINDS = ["device", "queue", "descriptor set", "pipeline"];
const COMMAND_BUFFER_TYPE = 6;

/** What versions of the Khronos layer call mistakes that vkpool has other ids for. */
const OTHER_NAMES = [
  /-DrawState-(InvalidCommandBuffer-|CommandBufferSingleSubmit|NoEndCommandBuffer)/,
  /-DrawState-(NoActiveRenderpass|QueueForwardProgress)/,
  /^UNASSIGNED-(Threading-MultipleThreads|CoreChecks-unhandled-submit-error)/,
  /^VUID-VkSubmitInfo2KHR-commandBuffer-/,
  /^VUID-vkCmdExecuteCommands-bufferlevel$/,
  // Since renumbered as 05137, 05149, 08114 and 09553.
  /^VUID-.*-(00378|01137|02699|06191)$/,
];

interface Judged {
  readonly site: CallSite;
  readonly ids: readonly string[];
  readonly handles: readonly bigint[];
}

export class Echoes {
  private readonly judged = new Recent<Judged>(REMEMBERED_CALLS);
  private ownIds: ReadonlySet<string> | undefined;

  /** For every call with violations, also those that are muted or repeat an earlier one. */
  note(site: CallSite, violations: readonly Violation[]): void {
    const objects = violations.flatMap((violation) => violation.objects);
    this.judged.add({
      site,
      ids: violations.map(({ id }) => id),
      handles: objects.flatMap(({ kind, handle }) => (COMMON_KINDS.includes(kind) ? [] : handle)),
    });
  }

  /** `site` is where the message was heard, and `lastCall` the number of that thread's last. */
  has({ id, objects }: LayerMessage, site: CallSite, lastCall: number | undefined): boolean {
    const judged = this.judged.list();
    const latest = judged.findLast((each) => each.site.number === lastCall);
    const isSameCall = latest !== undefined && latest.site.address === site.stack?.[0];
    // Whatever else is said of a call with a bad handle or pointer follows from that.
    if (isSameCall && latest.ids.some((own) => own === id || own.endsWith("-parameter")))
      return true;
    this.ownIds ??= new Set(BUILT_IN_RULES.flatMap(({ ids }) => ids));
    if (!this.ownIds.has(id) && !OTHER_NAMES.some((name) => name.test(id))) return false;
    // The rules say nothing of what follows from a mistake that they have reported.
    const buffers = objects.filter(({ type }) => type === COMMAND_BUFFER_TYPE);
    const links = buffers.length > 0 ? buffers : objects;
    return (
      isSameCall ||
      judged.some(({ handles }) => links.some(({ handle }) => handles.includes(handle)))
    );
  }
}
