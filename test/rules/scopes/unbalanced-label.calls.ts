// Labels and markers, in secondaries and on queues.
import { Result } from "../../registry/support/constants";
import { casesFor, type Cases } from "../../registry/support/play";
import {
  beginAgain,
  beginLabel,
  command,
  end,
  endLabel,
  execute,
  inTurn,
  legal,
  mistake,
  primary,
  reset,
  secondary,
  submit,
  times,
  type Play,
  type Recording,
} from "../../registry/scopes/moves";

const MARKER = [command("vkCmdDebugMarkerBeginEXT"), command("vkCmdDebugMarkerEndEXT")] as const;

const KINDS = {
  label: {
    moves: [beginLabel, endLabel] as const,
    beginOther: MARKER[0],
    onQueue: "vkCmdEndDebugUtilsLabelEXT-commandBuffer-01912",
    inSecondary: "vkCmdEndDebugUtilsLabelEXT-commandBuffer-01913",
    leftOpen: "vkEndCommandBuffer-commandBuffer-01815",
  },
  marker: {
    moves: MARKER,
    beginOther: beginLabel,
    onQueue: "vkCmdDebugMarkerEndEXT-commandBuffer-01239",
    inSecondary: "vkCmdDebugMarkerEndEXT-commandBuffer-01240",
    leftOpen: "vkEndCommandBuffer-commandBuffer-00062",
  },
};

const run = (...batch: Recording[]) => submit("vkQueueSubmit", batch);
const failing =
  (play: Play): Play =>
  (vk) =>
    play(vk, { result: Result.outOfMemory });
const COMPUTE = 1;

const ON_QUEUE = "vkQueueEndDebugUtilsLabelEXT-None-01911";
const queueBegin: Play = (vk) =>
  vk.call("vkQueueBeginDebugUtilsLabelEXT", {
    queue: vk.queue(),
    pLabelInfo: { pLabelName: "frame" },
  });
const queueEndOn =
  (family?: number): Play =>
  (vk, expected) =>
    vk.call("vkQueueEndDebugUtilsLabelEXT", { queue: vk.queue(family) }, expected);
const queueEnd = queueEndOn();

/** Each case leaves its queue balanced, since the second round runs on the same one. */
export const CALLS: Cases = {
  ...casesFor(
    KINDS,
    ({ moves: [open, close], beginOther, onQueue, inSecondary, leftOpen }, kind) => {
      const [opens, closes] = [primary(open), primary(close)];
      const balanced = inTurn(run(opens), run(closes));
      return {
        "a secondary leaves one open": mistake(
          leftOpen,
          legal(secondary(open, close, end), primary(open, end)),
          secondary(open, open, close, end),
        ),
        "a secondary ends one too many": mistake(
          inSecondary,
          legal(secondary(open, open, close, close), primary(close)),
          secondary(open, close, close),
        ),
        "a secondary ends the other kind": mistake(
          inSecondary,
          secondary(open, close),
          secondary(beginOther, close),
        ),
        "a secondary ends one from before its reset": mistake(
          inSecondary,
          secondary(open, close),
          secondary(open, reset, beginAgain, close),
        ),
        "a secondary ends one too many of 300": mistake(
          inSecondary,
          secondary(...times(300, open), ...times(300, close), end),
          secondary(...times(300, open), ...times(301, close)),
        ),
        "ended with none open on the queue": mistake(
          onQueue,
          balanced,
          run(closes),
          `ends a ${kind}`,
        ),
        "ended before it is begun": mistake(
          onQueue,
          run(primary(open, close)),
          run(primary(close, open)),
        ),
        "buffers in the wrong order": mistake(
          onQueue,
          run(opens, closes),
          run(closes, opens),
          "pCommandBuffers[0]",
        ),
        "batches in the wrong order": mistake(
          onQueue,
          submit("vkQueueSubmit2", [opens], [closes]),
          submit("vkQueueSubmit2", [closes], [opens]),
        ),
        "one too many of 300 on the queue": mistake(
          onQueue,
          run(primary(...times(300, open)), primary(...times(300, close))),
          run(primary(...times(300, open)), primary(...times(301, close))),
        ),
        "begun before a reset": mistake(
          onQueue,
          run(primary(open, close)),
          run(primary(open, reset, beginAgain, close)),
        ),
        "begun in a buffer that is not submitted": mistake(
          onQueue,
          balanced,
          inTurn(primary(open, end), run(closes)),
        ),
        "begun in a submit that fails": mistake(
          onQueue,
          balanced,
          inTurn(failing(run(opens)), run(closes)),
        ),
        "ended in a submit that fails": legal(
          balanced,
          run(opens),
          failing(run(closes)),
          run(closes),
        ),
        "a failed submit leaves open only what was open before": mistake(
          onQueue,
          inTurn(run(opens), failing(run(opens)), run(closes)),
          inTurn(run(opens), failing(run(opens)), run(closes), run(closes)),
        ),
        "begun in a submit that is refused"(vk) {
          run(closes, opens)(vk, { raises: onQueue });
          run(closes)(vk, { raises: onQueue });
        },
        "a stray end that is let through leaves no debt"(vk) {
          run(closes)(vk, { raises: onQueue, allow: true });
          balanced(vk);
          run(closes)(vk, { raises: onQueue });
        },
        "a secondary's own do not count": mistake(
          onQueue,
          run(primary(open, execute(secondary(open, close)), close)),
          run(primary(execute(secondary(open, close)), close)),
        ),
        "the same buffer ends one each time"(vk) {
          const buffer = closes(vk).end();
          run(primary(open, open))(vk);
          for (const raises of [[], [], [onQueue]]) {
            buffer.submit({ raises });
            vk.idle();
          }
        },
        "begun on another queue"(vk) {
          run(opens)(vk);
          const elsewhere = vk.recording(COMPUTE);
          close(elsewhere);
          elsewhere.end().submit({ raises: onQueue });
          run(closes)(vk);
        },
      };
    },
  ),
  "a label does not end a marker"(vk) {
    run(primary(MARKER[0]))(vk);
    run(primary(endLabel))(vk, { raises: KINDS.label.onQueue });
    run(primary(MARKER[1]))(vk);
  },
  "a queue ends one too many": mistake(
    ON_QUEUE,
    inTurn(queueBegin, queueBegin, queueEnd, queueEnd),
    inTurn(queueBegin, queueEnd, queueEnd),
  ),
  "a queue ends another queue's label"(vk) {
    queueBegin(vk);
    queueEndOn(COMPUTE)(vk, { raises: ON_QUEUE });
    queueEnd(vk);
  },
  "a queue's labels and its buffers' are counted apart"(vk) {
    queueBegin(vk);
    run(primary(endLabel))(vk, { raises: KINDS.label.onQueue });
    queueEnd(vk);
    run(primary(beginLabel))(vk);
    queueEnd(vk, { raises: ON_QUEUE });
    run(primary(endLabel))(vk);
  },
};
