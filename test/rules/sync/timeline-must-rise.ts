import { after, forEach, type Suite } from "../../harness/suite";
import {
  BATCH_CALLS,
  BINDS,
  NOT_RISING,
  SEMAPHORES,
  SEMAPHORES_AND_QUEUES,
  SUBMITS,
} from "../../setups/signalling";

const HOST_NOT_RISING = "=> VkSemaphoreSignalInfo-value-03258";
const OVERTAKES = "=> VkSemaphoreSignalInfo-value-03259";

const rising = ({ on, notRising }: (typeof BATCH_CALLS)["vkQueueSubmit"]) => ({
  "a signal below one that has finished": `
    ${on("q")} signal=t:5
    wait-value t:5
    ${on("q")} signal=t:4 ${notRising} ~ signalled to 4 ~ already signals 5
    ${on("q")} signal=t:5 ${notRising}
    ${on("q")} signal=t:6`,
  "one batch signals it twice": `
    ${on("q")} signal=t:1,t:1 ${notRising}
    ${on("q")} signal=t:2,t:1`,
  "a signal of the initial value": `
    semaphore late timeline=7
    ${on("q")} signal=late:7 ${notRising} ~ created at 7
    ${on("q")} signal=late:8`,
  "a signal of the host's value": `
    signal t:3
    ${on("q")} signal=t:3 ${notRising}
    ${on("q")} signal=t:4`,
});

export const SCRIPTS: Suite = {
  anyDriver: after(SEMAPHORES, {
    ...forEach(SUBMITS, rising),
    ...forEach(SUBMITS, ({ on, notRising }) => ({
      "a signal below a pending one of its queue": `
        ${on("q")} signal=t:5
        ${on("q")} signal=t:4 ${notRising}
        ${on("q")} signal=t:6`,
      "the batches of one call must rise": `
        ${on("q")} signal=t:2 + - signal=t:1 ${notRising} ~ pSubmits[1] ~ this same call
        ${on("q")} signal=t:1 + - signal=t:2 + - wait=t:2 signal=t:3`,
    })),
    "a fence shows how far a timeline has got": `
      submit q - signal=t:5 fence=f
      wait f
      signal t:4 ${HOST_NOT_RISING}
      submit q - signal=t:4 ${NOT_RISING}
      signal t:6`,
    "a wait may be submitted before its signal": `
      submit q - wait=t:2 signal=t:3
      signal t:2
      wait-value t:3`,
    "a host signal must rise": `
      signal t:0 ${HOST_NOT_RISING}
      signal t:2
      signal t:2 ${HOST_NOT_RISING}
      signal t:1 khr ${HOST_NOT_RISING}
      signal t:3`,
    "a host signal may lie below a pending one": `
      submit q - wait=u:1 signal=t:5
      signal t:4
      signal t:5 ${OVERTAKES} ~ a signal to 5 is pending
      signal t:6 ${OVERTAKES}
      signal u:1
      wait-value t:5
      signal t:5 ${HOST_NOT_RISING}
      signal t:6`,
  }),
  testDriver: {
    ...after(SEMAPHORES_AND_QUEUES, {
      ...forEach(BINDS, rising),
      ...forEach(BATCH_CALLS, ({ on, notRising, belowOwnWait }) => ({
        "a signal that is not above its batch's wait": `
          ${on("q")} wait=t:2 signal=t:2 ${belowOwnWait} ~ by a batch that waits for 2
          ${on("q")} wait=t:2 signal=t:1 ${belowOwnWait}
          ${on("q")} wait=t:2 signal=t:3
          signal t:2`,
        "signals on unordered queues clash only if equal": `
          submit q1 - signal=t:5
          ${on("q")} signal=t:5 ${notRising}
          ${on("q")} signal=t:4`,
        "a binary semaphore orders two queues' signals": `
          submit q1 - signal=t:5
          submit q1 - signal=s
          ${on("q")} wait=s signal=t:4 ${notRising}
          ${on("q")} wait=s signal=t:6`,
        "another timeline orders two queues' signals": `
          submit q1 - signal=u:1
          submit q1 - signal=t:5
          submit q1 - signal=u:2
          ${on("q")} wait=u:2 signal=t:4 ${notRising}
          ${on("q")} wait=u:1 signal=t:4`,
      })),
      ...forEach(SUBMITS, ({ on, notRising }) => ({
        "a signal below an earlier wait of its queue": `
          ${on("q")} wait=t:5
          ${on("q")} signal=t:5 ${notRising} ~ already waits for 5
          ${on("q1")} signal=t:5
          ${on("q")} signal=t:6`,
      })),
      "a signal that was submitted out of order is still known": `
        bind-sparse q wait=u:1 signal=t:5
        bind-sparse q signal=t:4
        wait-value t:4
        signal u:1
        wait-value t:5
        signal t:5 ${HOST_NOT_RISING}
        signal t:6`,
      "a bind may finish before an earlier submit's signal": `
        submit q - wait=u:1 signal=t:10
        bind-sparse q fence=f
        wait f
        signal t:5
        signal u:1`,
      "beside sparse binds, what the host has seen or signalled still counts": `
        bind-sparse q signal=t:5 fence=f
        wait f
        signal t:5 ${HOST_NOT_RISING}
        poll t gives=5
        signal t:4 ${HOST_NOT_RISING}
        signal t:7
        submit q - signal=t:9
        idle q
        submit q1 - signal=t:6 ${NOT_RISING} ~ already signals 9`,
      "a wait that either of two signals may have ended": `
        submit q1 - wait=u:1 signal=t:10
        submit q2 - signal=t:2
        wait-value t:2
        signal t:5
        signal u:1`,
      "a wait for any that the other timeline ended": `
        submit q1 - wait=counted:3 signal=t:10
        submit q2 - signal=u:1
        wait-value t:10,u:1 any
        signal t:5
        signal counted:3`,
      "a host signal that fails or is refused leaves no trace": `
        signal t:5 returns=OUT_OF_MEMORY
        submit q - signal=t:3
        signal t:9 ${OVERTAKES}
        signal t:1
        submit q - signal=t:4`,
      "a poll shows that a pending signal is over": `
        submit q - signal=t:1
        poll t gives=0
        signal t:2 ${OVERTAKES}
        poll t gives=1
        signal t:2`,
      "values mean nothing once the device is lost": `
        submit q - signal=t:5
        submit q - signal=t:5 ${NOT_RISING}
        submit q - returns=DEVICE_LOST
        submit q - signal=t:5
        signal t:7
        signal t:1`,
      "nor once a wait has found it lost": `
        submit q - signal=t:5 fence=f
        wait f returns=DEVICE_LOST
        submit q - signal=t:5`,
      "vkLatencySleepNV signals out of sight": `
        latency-sleep w t:1
        submit q - wait=t:1 signal=s
        submit q1 - wait=s
        wait-value t:1`,
      "all 64 bits count": `
        submit q - signal=t:0x100000000
        submit q - signal=t:0xffffffff ${NOT_RISING}
        submit q - signal=t:0xffffffffffffffff
        submit q - signal=t:0xffffffffffffffff ${NOT_RISING} ~ 18446744073709551615`,
    }),
    ...after(
      SEMAPHORES_AND_QUEUES,
      forEach({ exported: "export", imported: "import" }, (share) => ({
        "nor is a timeline": `
          ${share} t
          submit q - signal=t:5
          submit q - signal=t:4
          signal t:6
          signal t:1
          destroy t`,
      })),
    ),
  },
};
