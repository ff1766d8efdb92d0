import { repeat } from "../../harness/script";
import { after, forEach, type Suite } from "../../harness/suite";
import {
  ACQUIRES,
  BATCH_CALLS,
  BINDS,
  SEMAPHORES,
  SEMAPHORES_AND_QUEUES,
  SIGNALLED,
  SUBMITS,
} from "../../setups/signalling";
import { type Ids } from "../../setups/binary-semaphores";
import { RELEASES, presented } from "../../setups/frame-loops";

const onOneQueue = ({ on, signalled }: Ids) => ({
  "a second signal, though the first has finished": `
    ${on("q")} signal=s
    idle q
    ${on("q")} signal=s ${signalled} ~ nothing has waited on its last signal
    ${on("q")} wait=s
    ${on("q")} signal=s`,
  "signal, wait and signal with no wait on the host": `
    ${on("q")} signal=s
    ${on("q")} wait=s
    ${on("q")} signal=s
    ${on("q")} wait=s`,
  "one batch waits on it and signals it": `
    ${on("q")} signal=s
    ${on("q")} wait=s signal=s
    ${on("q")} wait=s signal=s
    ${on("q")} signal=s ${signalled}`,
});
const PER_IMAGE =
  "keep one present semaphore for each swapchain image, not for each frame in flight";

const NO_RELEASES: Record<string, readonly [options: string, lines: string]> = {
  "another image is acquired": ["", "acquire w gives=1 signal=r"],
  "an acquire times out": ["", "acquire w gives=0 signal=r returns=TIMEOUT"],
  "another queue is idle": ["", "idle q1"],
  "a later submit's fence is seen": ["", "submit q - fence=f\nwait f"],
  "a wait on its fence times out": ["fence=g", "wait g returns=TIMEOUT"],
  "it is suboptimal": ["returns=SUBOPTIMAL", ""],
};

const ACQUIRING = forEach(ACQUIRES, ({ acquire, ...ids }) => ({
  "a semaphore that is signalled": `
    submit q - signal=s
    idle q
    ${acquire} signal=s ${ids.signalled}
    submit q - wait=s
    idle q
    ${acquire} signal=s`,
  "the semaphore of a suboptimal acquire is signalled": `
    ${acquire} signal=s returns=SUBOPTIMAL
    ${acquire} gives=1 signal=s ${ids.signalled} ~ even with VK_SUBOPTIMAL_KHR`,
}));

export const SCRIPTS: Suite = {
  anyDriver: after(SEMAPHORES, forEach(SUBMITS, onOneQueue)),
  testDriver: {
    ...after(SEMAPHORES_AND_QUEUES, {
      ...forEach(BINDS, onOneQueue),
      ...forEach(BATCH_CALLS, ({ on, signalled }) => ({
        "a failed call that names one several times leaves no trace": `
          ${on("q")} signal=s
          idle q
          ${on("q")} wait=s signal=s,t:1,t:2 returns=OUT_OF_MEMORY
          ${on("q")} signal=s ${signalled}
          destroy s
          signal t:1`,
      })),
    }),
    ...after(SEMAPHORES_AND_QUEUES, {
      ...ACQUIRING,
      "a timeline puts a wait between two signals": `
        semaphore gate timeline=0
        submit q - signal=s
        submit q - wait=gate:1 signal=s
        submit q1 - wait=s signal=gate:1
        submit q1 - wait=s`,
      ...forEach(BATCH_CALLS, ({ on, signalled }) => ({
        "a present semaphore for each frame in flight": `
          ${presented()}
          acquire w gives=1 signal=r
          ${on("q")} wait=r signal=s ${signalled} ~ ${PER_IMAGE} ~ image 0 has not been acquired again
          semaphore second
          ${on("q")} wait=r signal=second`,
      })),
      ...forEach(RELEASES, ([options, release]) => ({
        "a present's semaphore may be signalled": `
          ${presented(options)}
          submit q - signal=s ${SIGNALLED}
          submit q - signal=t:1
          ${release}
          submit q - signal=s`,
      })),
      ...forEach(NO_RELEASES, ([options, lines]) => ({
        "a present still holds its semaphore": `
          ${presented(options)}
          ${lines}
          submit q - signal=s ${SIGNALLED}`,
      })),
      "the same image of another swapchain releases nothing": `
        swapchain other
        ${presented()}
        acquire other gives=0 signal=r
        submit q - signal=s ${SIGNALLED}`,
      "the fence of an earlier present releases nothing": `
        acquire w gives=1 fence=f
        wait f
        reset-fence f
        present q w image=1 fence=g
        ${presented()}
        wait g
        submit q - signal=s ${SIGNALLED}`,
      "a present that runs out of memory leaves the signal": `
        ${presented("returns=OUT_OF_MEMORY")}
        submit q - signal=s ${SIGNALLED} ~ nothing has waited
        present q w image=0 wait=s`,
      ...forEach({ "on demand": "shared-demand", continuous: "shared-continuous" }, (mode) => ({
        "a shared present mode holds nothing": `
          swapchain front mode=${mode}
          ${presented("", "front")}
          ${repeat(3, () => "submit q - signal=s\npresent q front wait=s")}`,
      })),
      "a mailbox holds like any other": `
        swapchain box mode=mailbox
        ${presented("", "box")}
        submit q - signal=s ${SIGNALLED}`,
    }),
    ...after(SEMAPHORES_AND_QUEUES, {
      "the semaphore's own signal outlasts a temporary import": `
        submit q - signal=s
        idle q
        import s temporary sync-fd
        submit q - wait=s
        submit q - signal=s ${SIGNALLED}
        submit q - wait=s`,
      "an acquire after a sync fd has taken the last signal": `
        submit q - signal=s
        export s sync-fd
        acquire w signal=s
        acquire w gives=1 signal=s ${ACQUIRES.vkAcquireNextImageKHR.signalled}`,
    }),
  },
};
