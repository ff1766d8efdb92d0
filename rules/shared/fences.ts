// Parts of the rules about fences.
import type { Call, Fence, Related } from "../../src";
import { coreName } from "./ids";

export type SignallingEvent =
  "vkQueueSubmit" | "vkQueueBindSparse" | "vkAcquireNextImageKHR" | "vkQueuePresentKHR";

/** By command: the VUIDs for a fence that is signalled, and for one that is pending. */
const IDS: Record<string, readonly [signalled: string, pending: string] | undefined> = {
  vkQueueSubmit: ["vkQueueSubmit-fence-00063", "vkQueueSubmit-fence-00064"],
  vkQueueSubmit2: ["vkQueueSubmit2-fence-04894", "vkQueueSubmit2-fence-04895"],
  vkQueueBindSparse: ["vkQueueBindSparse-fence-01113", "vkQueueBindSparse-fence-01114"],
  vkAcquireNextImage: ["vkAcquireNextImageKHR-fence-01287", "vkAcquireNextImageKHR-fence-10066"],
  vkAcquireNextImage2: [
    "VkAcquireNextImageInfoKHR-fence-01289",
    "VkAcquireNextImageInfoKHR-fence-10067",
  ],
  vkQueuePresent: [
    "VkSwapchainPresentFenceInfoKHR-pFences-07758",
    "VkSwapchainPresentFenceInfoKHR-pFences-07759",
  ],
};

type Status = "signalled" | "pending";

const idIn = (ids: readonly string[] | undefined, status: Status): string =>
  `VUID-${ids?.[status === "signalled" ? 0 : 1] ?? ""}`;

export const signallingIds = (status: Status): string[] =>
  Object.values(IDS).map((ids) => idIn(ids, status));

/** The fences that the call is to signal, and that have that status already. */
export function fencesToSignal(
  call: Call<SignallingEvent>,
  status: Status,
): { fence: Fence; at: string; id: string }[] {
  const command = coreName(call.site);
  const given =
    call.event === "vkQueuePresentKHR"
      ? call.images.map(({ fence }, index) => ({
          fence,
          at: `pPresentInfo->pNext<VkSwapchainPresentFenceInfoKHR>.pFences[${index}]`,
        }))
      : [
          {
            fence: call.fence,
            at: command === "vkAcquireNextImage2" ? "pAcquireInfo->fence" : "fence",
          },
        ];
  return given.flatMap(({ fence, at }) =>
    fence?.status === status ? { fence, at, id: idIn(IDS[command], status) } : [],
  );
}

export const unsignalling = ({ resetBy, createdBy }: Fence): Related =>
  resetBy ? { label: "reset", call: resetBy } : { label: "fence created", call: createdBy };
