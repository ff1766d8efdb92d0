// A driver may give two live objects one handle. The layer cannot tell them apart, so it accuses neither.
import { after, type Suite } from "../../harness/suite";
import { FENCE_PENDING, QUEUES, STILL_PENDING } from "../../setups/pending";

const SETS_E = `
  begin b
  cmd-set-event b e
  end b`;

export const TWIN_HANDLES: Suite = {
  testDriver: after(QUEUES, {
    "binary semaphores": `
      semaphore x twin=s
      submit q a signal=s
      submit q1 b signal=x
      submit q2 - wait=s fence=f
      wait f
      reset a
      submit q2 - wait=x fence=g
      wait g
      reset b`,
    "timelines with different values": `
      semaphore x timeline=5 twin=t
      submit q a signal=t:1
      submit q1 b
      wait-value t:1
      reset a
      reset b ${STILL_PENDING}`,
    "a timeline whose twin comes after the submission": `
      submit q a signal=t:1
      semaphore x timeline=0 twin=t
      wait-value t:1
      reset a`,
    "a semaphore outlives its twins, and the handle is checked after the last": `
      semaphore x timeline=0 twin=t
      semaphore z timeline=5 twin=t
      destroy x
      destroy z
      submit q a signal=t:1
      wait-value t:1
      reset a
      destroy t
      semaphore next timeline=0
      submit q b signal=next:1
      reset b ${STILL_PENDING}
      wait-value next:1
      reset b`,

    "fences in flight together": `
      fence x twin=f
      submit q a fence=f
      submit q1 b fence=x
      wait f
      reset a
      reset-fence f
      wait x
      reset b`,
    "a signalled fence beside an unsignalled one": `
      fence x signaled twin=f
      submit q a fence=f
      reset-fence x
      wait f
      reset a`,
    "a fence whose twin comes after the submission": `
      submit q a fence=f
      fence x twin=f
      destroy x
      wait f
      reset a`,
    "a fence outlives its twin, and the handle is checked after the last": `
      fence x twin=f
      submit q a fence=f
      destroy x
      wait f
      reset a
      destroy f
      fence next
      submit q b fence=next
      reset b ${STILL_PENDING}
      reset-fence next ${FENCE_PENDING}`,

    "an event whose twin the host has set": `
      event e
      event x twin=e
      set-event x
      ${SETS_E}
      submit q a,b,c
      poll e
      reset a
      reset b`,
    "an event outlives its twin, and the handle is checked after the last": `
      event e
      event x twin=e
      ${SETS_E}
      submit q a,b
      destroy x
      poll e
      reset a
      reset b
      destroy e
      event e
      ${SETS_E}
      submit q b
      reset b ${STILL_PENDING}
      poll e
      reset b`,

    "pools with different flags, families and allocators": `
      queue uploads family=transfer
      pool x family=transfer allocator=host twin=p
      allocate x upload
      allocate p draw
      record upload
      submit uploads upload
      begin draw
      cmd draw vkCmdSetLineWidth
      end draw
      submit q draw
      idle d
      reset draw
      reset a
      destroy p
      destroy x allocator=host`,
    "resetting a pool leaves its twin's buffers alone": `
      pool x twin=p
      allocate x other
      record other
      submit q a fence=f
      begin b
      reset-pool x
      record other
      barrier b
      end b
      submit q b,c`,
    "two threads in twin pools": `
      pool x twin=p
      allocate x other
      begin a
      begin other
      worker: barrier a hold
      barrier other
      reset-pool x
      release`,
    "a pool outlives its twin, and the handle is checked after the last": `
      pool x twin=p
      submit q a fence=f
      destroy x
      wait f
      record a
      allocate p more
      free p b,more
      reset-pool p
      destroy p
      trim p => vkTrimCommandPool-commandPool-parameter
      pool next
      allocate next fresh
      reset fresh => vkResetCommandBuffer-commandBuffer-00046
      record fresh
      submit q fresh
      reset-pool next => vkResetCommandPool-commandPool-00040`,

    "swapchains that present the same index": `
      swapchain w
      swapchain x twin=w
      submit q a signal=s
      submit q1 b signal=r
      present q w image=0 wait=s
      present q1 x image=0 wait=r
      acquire w gives=0 fence=f
      wait f
      reset a
      acquire x gives=0 fence=g
      wait g
      reset b`,
    "swapchains with present ids of their own": `
      swapchain w
      swapchain x twin=w
      submit q a signal=s
      present q1 x image=1 id=7
      present q w image=0 wait=s id=1
      wait-present w id=1
      reset a`,
    "a swapchain outlives its twin, and the handle is checked after the last": `
      swapchain w
      swapchain x twin=w
      submit q a signal=s
      present q w image=0 wait=s
      destroy x
      acquire w gives=0 fence=f
      wait f
      reset a
      destroy w
      swapchain next
      submit q b signal=r
      present q next image=0 wait=r
      reset b ${STILL_PENDING}
      acquire next gives=0 fence=g
      wait g
      reset b`,
  }),
};
