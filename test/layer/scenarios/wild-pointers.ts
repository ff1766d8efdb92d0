// Bad pointers that no rule judges. The test driver survives them, so the layer must too.
import { after, type Suite } from "../../harness/suite";
import { STILL_PENDING } from "../../setups/pending";

const SETUP = `
  device d extensions=VK_KHR_swapchain,VK_KHR_external_fence_fd,VK_KHR_external_semaphore_fd,VK_KHR_timeline_semaphore,VK_KHR_synchronization2,VK_KHR_present_id,VK_KHR_present_wait2,VK_EXT_swapchain_maintenance1,VK_EXT_debug_marker
  queue q
  pool p flags=reset
  allocate p a,b,probe
  fence f
  semaphore s
  semaphore t timeline=0
  event e
  swapchain w
  record a,probe flags=simultaneous
  submit q a fence=f
  wait f
  reset-fence f
  begin b`;

const STILL_CHECKED = `
  submit q probe
  reset probe ${STILL_PENDING}`;

const SEMAPHORE_ARRAYS = ["wait=s waits", "signal=s signals"];

/** Each ends in the key of a pointer that the test driver reads or writes if it can. */
const USED_BY_THE_DRIVER = [
  "queue x v2 info",
  "fence x returns=SUCCESS out",
  "semaphore x returns=SUCCESS out",
  "event x returns=SUCCESS out",
  "swapchain x returns=SUCCESS out",
  "poll t out",
  "poll t khr out",
  "acquire w fence=f out",
  "acquire w fence=f v2 out",
  "export f out",
  "export s out",
  "import f info",
  "import s info",
];

/** The same, for pointers that it never follows. */
const IGNORED_BY_THE_DRIVER = [
  "device x array",
  "device x count=1 array",
  "device x pEnabledFeatures",
  "fence x returns=SUCCESS info",
  "semaphore x returns=SUCCESS info",
  "event x returns=SUCCESS info",
  "wait f,f array",
  "wait f,f any array",
  "reset-fence f,f array",
  "wait-value t:0 info",
  "wait-value t:0,t:0 array",
  "wait-value t:0,t:0 values",
  "signal t:1 info",
  "signal t:1 khr info",
  "export f info",
  "export s info",
  ...["submit q a", "submit2 q a", "bind-sparse q"].flatMap((call) =>
    SEMAPHORE_ARRAYS.map((array) => `${call} ${array}`),
  ),
  "submit q a wait=t:0,t:0 values",
  "submit q a signal=t:1 values",
  "bind-sparse q signal=t:1 values",
  "bind-sparse q fence=f info",
  "acquire w v2 info",
  "present q w info",
  "present q w array",
  "present q w indices",
  "present q w wait=s waits",
  "present q w id=1 values",
  "present q w fence=f fences",
  "wait-present w id=1 v2 info",
  "cmd-set-event b e v2 array",
  "name p text",
  "name p marker text",
  ...["q", "b"].flatMap((object) =>
    ["begin", "insert"].flatMap((action) => [
      `label ${object} ${action}=x info`,
      `label ${object} ${action}=x text`,
    ]),
  ),
];

const OTHERS = [
  ...[
    "fence x",
    "semaphore x",
    "semaphore x timeline=0",
    "bind-sparse q",
    "present q w",
    "submit q a",
    "submit2 q a",
  ].flatMap((call) => [`${call} chain=garbage`, `${call} chain=unknown,cycle`]),
  "device x count=0xffffffff",
  "wait f count=0xffffffff",
  "reset-fence f count=0xffffffff",
  "wait-value t:0 count=0xffffffff",
];

/** The call may have taken the fence, which the next one needs. */
const FENCE_FREED = `
  idle d
  reset-fence f`;

const withEach = (calls: string[], pointers: string[]) =>
  calls.map((call) => [
    call,
    pointers
      .map(
        (pointer) =>
          `${call}=${pointer}\n${STILL_CHECKED}${call.includes("fence=f") ? FENCE_FREED : ""}`,
      )
      .join("\n"),
  ]);

export const WILD_POINTERS: Suite = {
  testDriver: after(
    SETUP,
    Object.fromEntries([
      ...withEach(USED_BY_THE_DRIVER, ["null", "garbage"]),
      ...withEach(IGNORED_BY_THE_DRIVER, ["null", "garbage", "edge"]),
      ...withEach(
        ["cmd-set-event b e v2 info", "cmd-set-event b e v2 khr info"],
        ["null", "garbage", "edge"].map(
          (bad) => `${bad} allow => vkCmdSetEvent2-pDependencyInfo-parameter`,
        ),
      ),
      ...OTHERS.map((call) => [call, `${call}\n${STILL_CHECKED}`]),
    ]),
  ),
};
