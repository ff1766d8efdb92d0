import { repeat } from "../../harness/script";
import { after, forEach, type Suite } from "../../harness/suite";
import {
  ACQUIRES,
  BINDS,
  IN_USE,
  SEMAPHORES,
  SEMAPHORES_AND_QUEUES,
  SUBMITS,
} from "../../setups/signalling";
import { type Ids } from "../../setups/binary-semaphores";
import { RELEASES, presented } from "../../setups/frame-loops";

const onOneQueue = ({ on }: Ids) => ({
  "destroying one that pending work signals": `
    ${on("q")} signal=s fence=f
    destroy s ${IN_USE} ~ pending work signals it
    wait f
    destroy s`,
  "destroying one that pending work waits on": `
    ${on("q")} signal=s
    idle q
    ${on("q")} wait=s fence=f
    destroy s ${IN_USE} ~ pending work waits on it
    wait f
    destroy s`,
});

const ACQUIRE_IN_USE = ACQUIRES.vkAcquireNextImageKHR.inUse;

const ACQUIRING = forEach(ACQUIRES, ({ acquire, ...ids }) => ({
  "an acquire before the frame's fence wait": `
    name f as=frame
    ${acquire} signal=r
    submit q - wait=r signal=s fence=f
    present q w wait=s
    ${acquire} gives=1 signal=r ${ids.inUse} ~ "frame" before the acquire, not after it
      ~ keep one acquire semaphore for each frame in flight
    wait f
    ${acquire} gives=1 signal=r`,
  "a semaphore that pending work signals": `
    submit q - signal=s
    ${acquire} signal=s ${ids.inUse} ~ pending work signals it`,
  "a semaphore that a present waits on": `
    ${presented()}
    ${acquire} gives=1 signal=s ${ids.inUse} ~ a present may still be waiting
    idle q
    ${acquire} gives=1 signal=s`,
}));

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(SEMAPHORES, {
      ...forEach(SUBMITS, onOneQueue),
      "destroying one that is signalled and idle": `
        submit q - signal=s
        idle d
        destroy s`,
    }),
    ...after(SEMAPHORES, {
      "destroying a timeline that pending work signals": `
        submit q - signal=t:1
        submit q - signal=t:2
        wait-value t:1
        destroy t ${IN_USE}
        wait-value t:2
        destroy t`,
    }),
  },
  testDriver: {
    ...after(SEMAPHORES_AND_QUEUES, {
      ...forEach(BINDS, onOneQueue),
      "a use on each of two queues": `
        submit q - signal=s fence=f
        submit q1 - wait=s fence=g
        wait f
        destroy s ${IN_USE}
        wait g
        destroy s`,
    }),
    "an extension newer than the registry may signal or wait": `
      device d extensions=VK_TEST_newer_than_the_registry
      queue q
      semaphore s
      submit q - wait=s
      submit q - signal=s
      submit q - signal=s
      destroy s ${IN_USE}`,
    ...after(SEMAPHORES_AND_QUEUES, {
      ...ACQUIRING,
      "a present to a retired swapchain holds nothing": `
        acquire w gives=0 signal=r
        swapchain newer old=w
        submit q - wait=r signal=s
        present q w image=0 wait=s
        submit q - signal=s`,
      "an event shows that a batch is past its wait on the acquire's semaphore": `
        pool early
        allocate early setter
        event passed
        begin setter
        cmd-set-event setter passed stages=4096
        end setter
        acquire w gives=0 signal=r
        submit q setter wait=r
        acquire w gives=1 signal=r ${ACQUIRE_IN_USE}
        poll passed returns=3
        acquire w gives=1 signal=r`,
      "such a poll counts after any number of other calls": `
        pool early
        allocate early setter
        event passed
        begin setter
        cmd-set-event setter passed stages=4096
        end setter
        acquire w gives=0 signal=r
        submit q setter wait=r
        poll passed returns=3
        ${repeat(100, () => "submit q1 -")}
        acquire w gives=1 signal=r`,
      ...forEach(RELEASES, ([options, release]) => ({
        "a present's semaphore may be destroyed": `
          ${presented(options)}
          destroy s ${IN_USE} ~ a present may still be waiting
          ${release}
          destroy s`,
      })),
      "a later submit's fence is enough to destroy a present's semaphore": `
        ${presented()}
        submit q - fence=f
        wait f
        destroy s`,
      "and to import into it": `
        ${presented()}
        submit q - fence=f
        import s sync-fd temporary => vkImportSemaphoreFdKHR-semaphore-01142
        wait f
        import s sync-fd temporary`,
      "but not that of an earlier submit, or of one on another queue": `
        ${presented()}
        submit q1 - fence=f
        wait f
        destroy s ${IN_USE} ~ the fence of a submit before a present does not cover it`,
      "and to give it to an acquire": `
        ${presented()}
        submit q - fence=f
        acquire w gives=1 signal=s ${ACQUIRE_IN_USE}
        wait f
        acquire w gives=1 signal=s`,
      "teardown after vkDeviceWaitIdle": `
        ${presented()}
        acquire w gives=1 signal=r
        idle d
        destroy s
        destroy r
        destroy w`,
    }),
    ...after(SEMAPHORES_AND_QUEUES, {
      "no rule forbids importing a Windows handle into a semaphore in use": `
        submit q - signal=s
        import s temporary win32`,
    }),
  },
};
